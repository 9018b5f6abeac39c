using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Markets;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables;

/// <summary>Reads a plan from a table of facilities, such as the one that a result is written as.</summary>
internal static class PlanTable
{
    private const string Name = "facilities";

    public static bool IsTable(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xlsm" or ".xls";

    /// <param name="path">The file.</param>
    /// <param name="instance">If known, it gives the levels' names.</param>
    /// <param name="settings">How to read it, such as <c>facilities.site</c>.</param>
    /// <param name="warn">Told of a guess.</param>
    public static Plan Read(
        string path,
        Instance? instance,
        IReadOnlyDictionary<string, string>? settings,
        Action<string>? warn
    )
    {
        var all = new Dictionary<string, string>(settings ?? ImmutableDictionary<string, string>.Empty);
        if (instance?.Sites.Any(site => ReadingSettings.Trimmed(site.Id).Length != site.Id.Length) == true)
        {
            all.TryAdd("spaces", "keep");
        }

        var table = SideTable.Load(Name, path, all, new Account(warn), Limits.Sites);
        var site = table.Require("site");
        var level = instance?.Levels.Length == 1 ? table["level"] : table.Require("level");
        int LevelOf(GridRow row) =>
            instance is null ? level.OptionalCount(row) ?? throw level.Fault(row, "the value is missing")
            : level.Exists ? LevelRows.Number([.. instance.Levels], level, row, level.Text(row))
            : 1;

        var size = table["attractiveness"];
        var designs = (instance?.Designs ?? []).Select(design => design.Name);
        var chosen = table["chosen"];
        table.Rows.RemoveAll(row => chosen.Exists && !chosen.IsYes(row));
        var plan = new Plan(
            table.Rows.Select(row => new Facility(site.Text(row), LevelOf(row))
            {
                Attractiveness = size.OptionalNumber(row),
                Design = table["design"].OptionalText(row) is { } design
                    ? Spelling.Find(design, designs) ?? design
                    : null,
                Opens = instance is { Horizon: null } ? null : table["opens"].OptionalCount(row),
            })
        );
        WarnOfStandIn(size, "each store's attractiveness");
        WarnOfStandIn(
            chosen,
            $"whether a site is in the plan, which leaves {Wording.Count(table.Rows.Count, "store")}"
        );
        WarnOfUnused(table);
        SideTable.Close(table);
        return plan;
    }

    private static void WarnOfStandIn(Field field, string meaning)
    {
        var table = field.Table;
        if (
            field.Index is { } index
            && !table.Headers[index].Is(field.Name)
            && table.Set.Settings.HeaderFor(Name, field.Name) is null
        )
        {
            table.Set.Account.Warn(
                $"{table.Label}: the column {table.NameOf(index)} is read as {meaning}. "
                    + $"To pass it over, add --set {Wording.Word($"{Name}.ignore={table.Headers[index].Text}")}."
            );
        }
    }

    // A table with a column of revenue is a result, whose other columns only describe the plan.
    private static void WarnOfUnused(Table table)
    {
        int[] unused = [.. table.Unused.Intersect(table.Matches(header => !header.IsBlank && !IsCoordinate(header)))];
        if (unused.Length > 0 && table.Search("revenue", ["revenue"]) is null)
        {
            table.Set.Account.Warn(
                $"{table.Label}: ignored {Account.Some(unused.Select(table.NameOf))}. If one is a size, or says which sites are "
                    + $"in the plan, add --set {Name}.attractiveness=HEADER or --set {Name}.chosen=HEADER."
            );
        }
    }

    private static bool IsCoordinate(Header header) => Columns.Coordinates.SelectMany(Columns.Spellings).Any(header.Is);
}
