using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Markets;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>An instance as the tables that read back to the same instance.</summary>
internal static class InstanceSheets
{
    /// <param name="instance">The instance.</param>
    /// <param name="labels">What its reports need.</param>
    /// <param name="answers">Further settings, which settle what a reader would ask.</param>
    public static IEnumerable<Sheet> Of(Instance instance, MarketLabels labels, Remedy[] answers)
    {
        SheetColumn<Site>[] weights =
        [
            .. from rule in instance.StoreRules.Index()
            let header = WeightHeader(rule.Item, rule.Index)
            where header is not null
            select new SheetColumn<Site>(
                header,
                (site, _) => rule.Item.Weights?.TryGetValue(site.Id, out var weight) == true ? weight : null,
                IsKept: true
            ),
        ];

        var attributes = WeightSettings.NamesOf(instance.Parts);
        SheetColumn<T>[] ByName<T>(
            string prefix,
            Func<T, ImmutableDictionary<string, double>> of,
            bool isKept = false
        ) =>
            Array.ConvertAll(attributes, name => new SheetColumn<T>(
                prefix + name,
                (record, _) => of(record).TryGetValue(name, out var value) ? value : null,
                isKept
            ));

        // A weight needs a column somewhere, so the levels have all of them.
        yield return SheetOf(
            instance,
            "levels",
            InstanceFields.Levels,
            instance.Levels,
            ByName<Level>(AttributeRows.ValuePrefix, level => level.Attributes, isKept: true)
        );
        if (!instance.Designs.IsEmpty)
        {
            yield return SheetOf(
                instance,
                "designs",
                InstanceFields.Designs,
                instance.Designs,
                ByName<Design>(AttributeRows.ValuePrefix, design => design.Attributes)
            );
        }

        if (!instance.Futures.IsEmpty)
        {
            yield return SheetOf(instance, "futures", InstanceFields.Futures, instance.Futures);
        }

        if (instance.Horizon is { Phases: [_, ..] phases })
        {
            yield return SheetOf(
                instance,
                "phases",
                InstanceFields.Phases,
                phases,
                new SheetColumn<Phase>("year", (_, index) => index + 1)
            );
        }

        yield return SheetOf(
            instance,
            "customers",
            InstanceFields.Customers,
            instance.Customers,
            [
                new("district", (_, index) => labels.Districts.ElementAtOrDefault(index)),
                new("label", (customer, _) => labels.NameOf("customers", customer.Id)),
                .. ByName<Customer>(AttributeRows.WeightPrefix, customer => customer.AttributeWeights),
            ]
        );
        if (instance.Parts.Sites is not null || weights.Length > 0)
        {
            yield return SheetOf(
                instance,
                "sites",
                InstanceFields.Sites,
                InstanceFields.SitesToWrite(instance),
                [
                    new("label", (site, _) => labels.NameOf("sites", site.Id)),
                    .. weights,
                    .. ByName<Site>(AttributeRows.ValuePrefix, site => site.Attributes),
                ]
            );
        }

        yield return SheetOf(
            instance,
            "competitors",
            InstanceFields.Competitors,
            instance.Competitors,
            [
                new("brand", (rival, _) => labels.Brands.GetValueOrDefault(rival.Id)),
                new("label", (rival, _) => labels.NameOf("competitors", rival.Id)),
                .. ByName<Competitor>(AttributeRows.ValuePrefix, rival => rival.Attributes),
            ]
        );
        if (instance.Distances.Metric == Metric.Matrix)
        {
            yield return DistanceSheet(instance);
        }

        if (!instance.StoreRules.IsEmpty)
        {
            yield return SheetOf(
                instance,
                "rules",
                InstanceFields.Rules,
                instance.StoreRules,
                new SheetColumn<StoreRule>("weights", WeightHeader, IsKept: true)
            );
        }

        var others = labels.Settings.Concat(answers.Select(answer => (answer.Key, answer.Value)));
        yield return new Sheet(
            "settings",
            ["key", "value"],
            Settings(instance)
                .Concat(labels.Range?.Settings ?? [])
                .Concat(others.Select(setting => new object?[] { setting.Key, setting.Value }))
        );
    }

    // A further column takes the place of a field's column of the same name.
    private static Sheet SheetOf<T>(
        Instance instance,
        string name,
        FieldTable<T> fields,
        ImmutableArray<T> records,
        params SheetColumn<T>[] more
    )
    {
        var levels = instance.Levels.Length;
        string HeaderOf(string column) =>
            (column, instance.Distances.IsGeographic) switch
            {
                ("x", true) => "longitude",
                ("y", true) => "latitude",
                _ => column,
            };

        // A column of a later version is written only where some row has a value, so as not to clutter a plain market.
        var ofFields =
            from field in fields
            from column in field.Columns(levels).Index()
            select new SheetColumn<T>(
                HeaderOf(column.Item),
                (record, _) => field.Cells(record, levels).ElementAt(column.Index),
                IsKept: field.Since == 1
            );
        SheetColumn<T>[] columns =
        [
            .. ofFields
                .ExceptBy(more.Select(column => column.Header), column => column.Header)
                .Concat(more)
                .Where(column => column.IsKept || records.Select(column.Cell).Any(cell => cell is not null)),
        ];
        return new Sheet(
            name,
            Array.ConvertAll(columns, column => column.Header),
            records.Select((record, index) => Array.ConvertAll(columns, column => column.Cell(record, index)))
        );
    }

    // A rule's weights are a column of the sites, which its own cell names.
    private static string? WeightHeader(StoreRule rule, int index) =>
        rule.Weights is null ? null : Invariant($"weight_in_rule_{index + 1}");

    private static List<object?[]> Settings(Instance instance)
    {
        List<object?[]> rows =
        [
            .. from field in InstanceFields.Whole
            where field.Kind.FromSetting is not null && field.Get(instance.Parts) is not null
            select (object?[])[field.Key, .. field.Cells(instance.Parts, levels: 1)],
            .. WeightSettings
                .NamesOf(instance.Parts)
                .Select(name =>
                    (object?[])[WeightSettings.Prefix + name, instance.AttributeWeights.GetValueOrDefault(name)]
                ),
            ["metric", Spelling.Of(instance.Distances.Metric)],
        ];
        if (instance.Distances is { Metric: Metric.Matrix, Unit: { } unit })
        {
            rows.Add(["distances.unit", unit]);
        }

        // The columns of years are read only where some setting speaks of a horizon.
        var hasYears =
            instance.Customers.Any(customer => customer is not { Opens: 1, Growth: null })
            || instance.Competitors.Any(rival => rival.Opens > 1)
            || instance.Sites.Any(site => site.Years is not null);
        if (instance.Horizon is null && hasYears)
        {
            rows.Add(["horizon", "none"]);
        }

        string?[] texts =
        [
            .. instance.Futures.Select(future => future.Name),
            instance.Name,
            .. instance.Levels.Select(l => l.Name),
            .. instance.Designs.Select(design => design.Name),
            .. instance.Customers.Select(c => c.Id),
            .. instance.Sites.Select(s => s.Id),
            .. instance.Competitors.Select(c => c.Id),
            .. instance.StoreRules.SelectMany(rule => new[] { rule.Name, rule.Group }),
        ];
        return texts.OfType<string>().Any(text => text.Length != ReadingSettings.Trimmed(text).Length)
            ? [.. rows, ["spaces", "keep"]]
            : rows;
    }

    // Wide, unless an id could be taken for one of the long form's headers.
    private static Sheet DistanceSheet(Instance instance)
    {
        var toSites = instance.Distances.ToSites;
        var toCompetitors = instance.Distances.ToCompetitors;
        var ids = PairTable.FacilityIds(instance);
        IEnumerable<object?> Row(int j) =>
            toSites[j]
                .Concat(toCompetitors.IsEmpty ? [] : toCompetitors[j])
                .Select(distance => double.IsFinite(distance) ? distance : (object?)null);
        var header = Columns.ByTable["distances"];
        return ids.Length == 0 || ids.Any(id => header.Contains(Spelling.Key(id)))
            ? new Sheet(
                "distances",
                header,
                instance.Customers.SelectMany(
                    (customer, j) => Row(j).Select((distance, n) => new[] { customer.Id, ids[n], distance })
                )
            )
            : new Sheet(
                "distances",
                ["customer", .. ids],
                instance.Customers.Select((customer, j) => (object?[])[customer.Id, .. Row(j)])
            );
    }

    private sealed record SheetColumn<T>(string Header, Func<T, int, object?> Cell, bool IsKept = false);
}
