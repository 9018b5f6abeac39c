using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Finding;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Writes the account of a set of tables, once everything that is needed has been read from them.</summary>
internal static class TableAccount
{
    // Shorter headers are too often one letter from a column by chance.
    private const int ShortestSlip = 6;

    /// <param name="tables">The tables.</param>
    /// <param name="distances">Where the distances come from, and their unit.</param>
    /// <param name="instance">What was read from them.</param>
    public static void Write(TableSet tables, string distances, Instance instance)
    {
        var account = tables.Account;
        foreach (var name in Columns.ByTable.Keys.Where(name => name != "distances"))
        {
            if (tables.Loaded.FirstOrDefault(table => table.Name == name) is { } table)
            {
                Describe(table, account);
            }
            else if (!IsElsewhere(name, instance))
            {
                DescribeAbsent(tables, name);
            }
        }

        account.Summary.Add($"distances: {distances}");
        DescribeDemand(tables.Required("customers"), instance);
        DescribeAutoValues(tables, instance);
        LookAlikes.Check(tables.Catalogue, account, table => Lacks(table, tables, instance));
        if (tables.Catalogue.LeftOver.Any())
        {
            account.Summary.Add($"ignored: {Account.Some(tables.Catalogue.LeftOver.Select(entry => entry.Label), 8)}");
        }
    }

    // A wrong column or unit shows in the total sooner than anywhere else.
    private static void DescribeDemand(Table customers, Instance instance)
    {
        var columns = customers
            .Used.Where(field => field.Name.StartsWith("demand", StringComparison.Ordinal))
            .Select(field => field.Index is { } index ? customers.NameOf(index) : "the default");
        var total = instance.Customers.Sum(customer => customer.Demand.Sum());
        customers.Set.Account.Summary.Add(
            $"demand: {Wording.Rounded(total)} in all, from {string.Join(" and ", columns.Distinct())}"
        );
    }

    private static void DescribeAutoValues(TableSet tables, Instance instance)
    {
        if (tables.Settings.Parameters(instance.Levels).Any(AutoValues.IsAuto))
        {
            var sizes = instance.Levels.Select(level =>
                Invariant($"{level.MinAttractiveness:G6} to {level.MaxAttractiveness:G6}")
            );
            tables.Account.Summary.Add(
                Invariant(
                    $"auto: decay.offset is {instance.Decay.Offset}, and new stores have a size of {string.Join(", ", sizes)}"
                )
            );
        }
    }

    // Roads may be an extract, and competitors may stand among the sites.
    private static bool IsElsewhere(string name, Instance instance) =>
        name == "roads"
            ? instance.Distances.Router is not null
            : name == "competitors" && instance.Competitors.Length > 0;

    // Whether the market is without a table, and its user has not said that this is meant.
    private static bool Lacks(string name, TableSet tables, Instance instance) =>
        tables.Settings[$"{name}.file"] is null
        && name switch
        {
            "competitors" => instance.Competitors.Length == 0 && tables.Settings["stores.ours"] is null,
            "distances" or "roads" => instance.Distances.Metric != Metric.Matrix && tables.Settings["metric"] is null,
            "sites" => tables.Catalogue.SourcesOf(name).Length == 0 && tables.Settings["grid.step"] is null,
            "levels" or "settings" or "rules" => tables.Catalogue.SourcesOf(name).Length == 0,
            _ => false,
        };

    private static void DescribeAbsent(TableSet tables, string name)
    {
        if (name == "sites")
        {
            tables.Account.Summary.Add(
                tables.Settings["grid.step"] is { IsNone: false }
                    ? "sites: no table"
                    : "sites: no table, so each customer's place is a site"
            );
        }
        else if (name == "levels")
        {
            tables.Account.Summary.Add(
                "levels: no table, so there is one level, whose costs are 0 unless a setting or a site gives them"
            );
        }
        else if (name == "competitors" && tables.Settings["stores.ours"] is null)
        {
            tables.Account.Summary.Add("competitors: no table");
            if (tables.Settings["competitors.file"] is null)
            {
                tables.Account.Warn($"{tables.Path}: the market has no competitors, since there is no such table.");
            }
        }

        var cause = name == "stores" ? "stores.ours is not set" : $"there is no table \"{name}\"";
        foreach (var setting in tables.Settings.Of(name).Where(setting => !setting.IsNone && name != "distances"))
        {
            tables.Account.Warn($"The setting {Wording.Printable(setting.Key)} has no effect, since {cause}.");
        }
    }

    private static void Describe(Table table, Account account)
    {
        // Only its shapes are wanted.
        int[] unused = Columns.Layers.Contains(table.Name) ? [] : [.. table.Unused];
        account.Summary.Add(table.Summary(unused));
        if (table.Rows.Count == 0)
        {
            var consequence = table.Name == "settings" ? "" : $", so the market has no {table.Name}";
            account.Warn($"{table.Label}: the table has no rows{consequence}.");
            return;
        }

        if (table.Name is "customers" or "sites" or "competitors" or "stores")
        {
            OddValues.Ask(table);
        }

        foreach (var field in table.Used)
        {
            string?[] origins =
            [
                field.Index is { } index ? $"column {table.NameOf(index)}" : null,
                field.Default is { } constant ? $"the default {Wording.Quote(constant.Value)}" : null,
            ];
            account.Columns.Add($"{table.Name}.{field.Name}: {string.Join(", or else ", origins.OfType<string>())}");
        }

        foreach (var column in unused)
        {
            account.Columns.Add($"{table.Name}: column {table.NameOf(column)} is ignored");
            CheckForSlip(table, column);
        }
    }

    private static void CheckForSlip(Table table, int column)
    {
        var header = table.Headers[column].Text;
        var key = Spelling.Key(header);
        if (
            header.Length < ShortestSlip
            || table.Set.Settings.Ignores(table.Name, header)
            || Columns.Spellings("location").Contains(key)
        )
        {
            return;
        }

        var nearest = Wording.Nearest(header, Columns.Of(table.Name));
        var isUnread = table.Used.All(field => field.Name != nearest);
        if (
            table.Name != "settings"
            && key != Spelling.Key(nearest)
            && Wording.IsNear(key, Spelling.Key(nearest))
            && isUnread
        )
        {
            table.AskAbout(
                column,
                $"is not read, though its name is nearly \"{nearest}\"",
                new Remedy("that is meant", $"{table.Name}.{nearest}", header)
            );
        }
        else if (Columns.SoundsLikeTheModel(header) && table.Rows.Exists(row => !row[column].IsBlank))
        {
            table.Set.Account.Warn(
                $"{table.Label}: the column {table.NameOf(column)} is ignored, "
                    + "though it looks like a part of the model."
            );
        }
    }
}
