using Cohilp.Formats.Tables.Cells;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>An instance as the tables that read back to the same instance.</summary>
internal static class InstanceSheets
{
    // Written only where some row has a value, so that a market which has no use for them is not cluttered.
    private static readonly string[] Optional =
    [
        "attractiveness_investment",
        "investment",
        "ours",
        "theirs",
        "outside",
        "together",
        "max_distance",
        "decay_exponent",
        "attractiveness",
        "appeal",
        .. Columns.PerLevel("investment", Limits.Levels),
        "may_close",
        "closing_cost",
        "replaces",
        "groups",
        "brand",
        "district",
        "label",
    ];

    /// <param name="instance">The instance.</param>
    /// <param name="labels">What its reports need.</param>
    /// <param name="answers">Further settings, which settle what a reader would ask.</param>
    public static IEnumerable<Sheet> Of(Instance instance, MarketLabels labels, Remedy[] answers)
    {
        string[] place = ["id", .. instance.Distances.IsGeographic ? (string[])["longitude", "latitude"] : ["x", "y"]];
        var count = instance.Levels.Length;
        yield return Trimmed("levels", Columns.ByTable["levels"], instance.Levels.Select(LevelRow));

        string[] ofCustomers =
        [
            .. place,
            .. Columns.PerLevel("demand", count),
            .. Columns.OwnChoice,
            "district",
            "label",
        ];
        yield return Trimmed(
            "customers",
            ofCustomers,
            instance.Customers.Select(
                (customer, n) =>
                    (object?[])
                        [
                            .. CustomerRow(customer),
                            labels.Districts.ElementAtOrDefault(n),
                            labels.NameOf("customers", customer.Id),
                        ]
            )
        );
        if (!instance.SitesAreCustomers || RuleSheet.WeightHeaders(instance).Any())
        {
            string[] ofSites =
            [
                .. place,
                "open",
                "levels",
                .. Columns.PerLevel("fixed_cost", count),
                .. Columns.PerLevel("attractiveness_cost", count),
                "attractiveness",
                "appeal",
                .. Columns.PerLevel("investment", count),
                "may_close",
                "closing_cost",
                "replaces",
                "groups",
                "label",
                .. RuleSheet.WeightHeaders(instance),
            ];
            yield return Trimmed(
                "sites",
                ofSites,
                instance.Sites.Select(site =>
                    (object?[])
                        [.. SiteRow(site, count), labels.NameOf("sites", site.Id), .. RuleSheet.Weights(instance, site)]
                )
            );
        }

        var rivals = instance.Competitors.Select(rival =>
            (object?[])
                [
                    .. CompetitorRow(rival),
                    labels.Brands.GetValueOrDefault(rival.Id),
                    labels.NameOf("competitors", rival.Id),
                ]
        );
        yield return Trimmed(
            "competitors",
            [.. place, "level", "attractiveness", "appeal", "brand", "label"],
            rivals,
            kept: "attractiveness"
        );
        if (instance.Distances.Metric == Metric.Matrix)
        {
            yield return DistanceSheet(instance);
        }

        if (!instance.StoreRules.IsEmpty)
        {
            yield return RuleSheet.Of(instance);
        }

        var others = labels.Settings.Concat(answers.Select(answer => (answer.Key, answer.Value)));
        yield return new Sheet(
            "settings",
            ["key", "value"],
            Settings(instance).Concat(others.Select(setting => new object?[] { setting.Key, setting.Value }))
        );
    }

    private static Sheet Trimmed(string name, string[] header, IEnumerable<object?[]> rows, string? kept = null)
    {
        bool IsWritten(int column) =>
            header[column] == kept || !Optional.Contains(header[column]) || rows.Any(row => row[column] is not null);
        int[] written = [.. Enumerable.Range(0, header.Length).Where(IsWritten)];
        return new Sheet(
            name,
            Array.ConvertAll(written, column => header[column]),
            rows.Select(row => Array.ConvertAll(written, column => row[column]))
        );
    }

    private static double? Unless(double value, double usual) => value == usual ? null : value;

    private static object?[] Amounts(ImmutableArray<double>? amounts, int count) =>
        amounts is { } own ? [.. own.Cast<object?>()] : new object?[count];

    private static object?[] LevelRow(Level level) =>
        [
            level.Name,
            level.FixedCost,
            level.AttractivenessCost,
            Unless(level.MinAttractiveness, 0),
            Unless(level.MaxAttractiveness, double.PositiveInfinity),
            level.MinOpen == 0 ? null : level.MinOpen,
            level.MaxOpen,
            Unless(level.Investment, 0),
            Unless(level.AttractivenessInvestment, 0),
        ];

    private static object?[] CustomerRow(Customer customer) =>
        [
            customer.Id,
            customer.Location?.X,
            customer.Location?.Y,
            .. customer.Demand.Cast<object?>(),
            StoreCounts.Cell(customer.Choice.Ours),
            StoreCounts.Cell(customer.Choice.Theirs),
            customer.Choice.Outside,
            StoreCounts.Cell(customer.Choice.Together),
            customer.Choice.MaxDistance,
            customer.DecayExponent,
        ];

    private static object?[] SiteRow(Site site, int levels) =>
        [
            site.Id,
            site.Location?.X,
            site.Location?.Y,
            site.Open,
            site.Levels is { } allowed ? (allowed.IsEmpty ? "none" : string.Join(';', allowed)) : null,
            .. Amounts(site.FixedCost, levels),
            .. Amounts(site.AttractivenessCost, levels),
            site.Attractiveness,
            site.AppealToWrite,
            .. Amounts(site.Investment, levels),
            site.MayClose ? "yes" : null,
            Unless(site.ClosingCost, 0),
            site.Replaces,
            site.Groups.IsEmpty ? null : ListCells.Join(site.Groups),
        ];

    private static object?[] CompetitorRow(Competitor rival) =>
        [rival.Id, rival.Location?.X, rival.Location?.Y, rival.Level, rival.Attractiveness, Unless(rival.Appeal, 1)];

    private static IEnumerable<object?[]> ModelSettings(Instance instance)
    {
        var choice = instance.Choice;
        object? Count(int? stated) =>
            stated == 1 && !StoreCounts.HaveOtherDefault(instance) ? null : StoreCounts.Cell(stated);

        object?[][] rows =
        [
            ["choice.ours", Count(choice.StatedOurs)],
            ["choice.theirs", Count(choice.StatedTheirs)],
            ["choice.together", StoreCounts.Cell(choice.Together)],
            ["choice.maxDistance", choice.MaxDistance],
            ["choice.outside", Unless(choice.Outside, 0)],
            ["choice.attractivenessExponent", Unless(choice.AttractivenessExponent, 1)],
            ["sizing", instance.Sizing == Sizing.PerLevel ? null : Spelling.Of(instance.Sizing)],
            ["maxNew", instance.MaxNew],
            ["budget", instance.Budget],
            ["minNew", instance.MinNew],
            ["maxClosed", instance.MaxClosed],
            ["spacing", instance.Spacing],
            ["distances.unit", instance.Distances.Metric == Metric.Matrix ? instance.Distances.Unit : null],
            ["maxLoss", instance.MaxLoss],
            ["reaction.stores", instance.Reaction?.Stores],
            ["reaction.level", instance.Reaction?.Level],
            ["reaction.attractiveness", instance.Reaction?.Attractiveness],
        ];
        return rows.Where(row => row[1] is not null);
    }

    private static List<object?[]> Settings(Instance instance)
    {
        List<object?[]> rows =
        [
            ["name", instance.Name],
            ["hierarchy", Spelling.Of(instance.Hierarchy)],
            ["metric", Spelling.Of(instance.Distances.Metric)],
            ["decay.function", Spelling.Of(instance.Decay.Function)],
            ["decay.exponent", instance.Decay.Exponent],
            ["decay.offset", instance.Decay.Offset],
            .. ModelSettings(instance),
        ];
        string?[] texts =
        [
            instance.Name,
            .. instance.Levels.Select(l => l.Name),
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
}
