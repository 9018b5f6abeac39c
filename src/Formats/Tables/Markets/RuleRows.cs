using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of rules. A row with <c>each</c> makes one rule for every district.</summary>
/// <param name="table">The rules.</param>
/// <param name="parts">The market, with any sites of a grid after those of its table.</param>
/// <param name="sites">The table that its sites came from, if any.</param>
/// <param name="districts">The names in a layer of districts, if there is one.</param>
internal sealed class RuleRows(Table table, InstanceParts parts, PlaceTable? sites, string[]? districts)
{
    private readonly string[] _ids =
    [
        .. parts.Sites?.Select(site => site.Id) ?? parts.Customers.Select(customer => customer.Id),
    ];

    private readonly ILookup<string, string> _groups = (parts.Sites ?? [])
        .SelectMany(site => site.Groups.Select(group => (Group: group, site.Id)))
        .ToLookup(member => member.Group, member => member.Id, StringComparer.Ordinal);

    /// <summary>Each rule with the row that it came from.</summary>
    public (StoreRule Rule, GridRow Row)[] Read()
    {
        var index = new IdIndex(_ids);
        return
        [
            .. table
                .Rows.SelectMany((row, n) => ForEach(Read(row, n, index), row).Select(rule => (rule, row)))
                .Take(Limits.Rules + 1),
        ];
    }

    private StoreRule Read(GridRow row, int number, IdIndex index)
    {
        string Known(string id) =>
            index.Find(id) is { } found ? _ids[found] : throw table["sites"].Fault(row, index.Unmatched(id, "site"));

        var rule = InstanceFields.Named(InstanceFields.Rules.Read(table, row, InstanceFields.Rules.Blank), number) with
        {
            Sites = table["sites"].OptionalList(row)?.Select(Known).ToImmutableArray(),
            Levels = LevelRows.OptionalList([.. parts.Levels], table["levels"], row),
            Weights = Weights(row),
        };

        if (number > 0 && number == table.Rows.Count - 1 && TotalRows.IsLabel(rule.Name))
        {
            table.Set.Account.Warn($"{table.Place(row, null)}: named like a total, but it is read as a rule.");
        }

        // A district may be without a site, and is then no group that any site lists.
        var isEmptyDistrict = rule.Group is { } group && districts?.Contains(group) == true && !_groups.Contains(group);
        return isEmptyDistrict ? rule with { Group = null, Sites = [] } : rule;
    }

    private ImmutableDictionary<string, double>? Weights(GridRow row)
    {
        if (ColumnOfSites("weights", row) is not { } column)
        {
            return null;
        }

        var weights = ImmutableDictionary.CreateBuilder<string, double>(StringComparer.Ordinal);
        foreach (var (site, own) in column.Table.Rows.Index())
        {
            if (column.OptionalNumber(own) is { } weight)
            {
                weights[_ids[site]] = weight;
            }
        }

        return weights.ToImmutable();
    }

    private IEnumerable<StoreRule> ForEach(StoreRule rule, GridRow row)
    {
        if (table["each"].OptionalText(row) is not { } each)
        {
            return [rule];
        }

        var members =
            districts is not null && Columns.TableNamed(each) == "districts"
                ? districts.Select(district => (Name: district, Sites: _groups[district]))
                : ByValue(ColumnOfSites("each", row));
        return members.Select(district =>
            rule with
            {
                Name = rule.Name + RuleSettings.BeforeDistrict + district.Name,
                Sites = [.. district.Sites.Where(id => rule.Sites?.Contains(id) != false)],
            }
        );
    }

    private IEnumerable<(string Name, IEnumerable<string> Sites)> ByValue(Field? column) =>
        from site in column?.Table.Rows.Index() ?? []
        from name in column?.OptionalList(site.Item) ?? []
        group _ids[site.Index] by name into district
        select (district.Key, district.AsEnumerable());

    // The column of the sites that a cell of the rules names.
    private Field? ColumnOfSites(string key, GridRow row)
    {
        if (table[key].OptionalText(row) is not { } header)
        {
            return null;
        }

        if (sites?.Table.Search(header, [header]) is not { } index)
        {
            throw table[key]
                .Fault(row, $"the sites have no column {Wording.Quote(header)}. {sites?.Table.HeadersFound}".TrimEnd());
        }

        if (_ids.Length > sites.Ids.Length)
        {
            table.Set.Account.Warn(
                $"{table.Place(row, null)}: sites that are not in {sites.Table.Label}, such as a grid's, have no {Wording.Quote(header)}, so this rule does not count them."
            );
        }

        return sites.Table.Use($"{key} {header}", index);
    }
}
