using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of competitors, or that of all stores.</summary>
internal static class CompetitorRows
{
    /// <param name="places">The table.</param>
    /// <param name="levels">The instance's levels.</param>
    /// <param name="numbersRepeats">False where a table of distances must tell the competitors apart by id.</param>
    public static Competitor[] Read(PlaceTable places, Level[] levels, bool numbersRepeats)
    {
        var table = places.Table;
        if (table.Rows.Count == 0)
        {
            return [];
        }

        var level = levels.Length == 1 ? table["level"] : table.Require("level");
        table.Require("attractiveness");
        var ids = numbersRepeats ? Numbered(places) : places.Ids;
        int LevelOf(GridRow row) =>
            levels.Length == 1 && level.OptionalText(row) is null
                ? 1
                : InstanceParameters.FindLevel(levels, level.Text(row))
                    ?? throw level.Fault(
                        row,
                        $"{Wording.Quote(level.Text(row))} is not a level; the levels are {InstanceParameters.LevelChoices(levels)}. "
                            + $"If the column means something else, such as a floor, add --set {table.Name}.ignore=level"
                    );
        return
        [
            .. table.Rows.Select(
                (row, index) =>
                    InstanceFields.Competitors.Read(
                        table,
                        row,
                        new Competitor(ids[index], places.Points[index], LevelOf(row), 0)
                    )
            ),
        ];
    }

    // A list of competitors usually has the brand for a name.
    private static string[] Numbered(PlaceTable places)
    {
        string[] ids = [.. places.Ids];
        var taken = ids.ToHashSet();
        var repeated = Enumerable
            .Range(0, ids.Length)
            .GroupBy(row => ids[row])
            .Where(rows => rows.Count() > 1)
            .ToArray();
        foreach (var rows in repeated)
        {
            var numbered = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => Invariant($"{rows.Key} ({number})"))
                .Where(taken.Add);
            foreach (var (row, id) in rows.Zip(numbered))
            {
                ids[row] = id;
            }
        }

        if (repeated.Length > 0)
        {
            places.Table.Set.Account.Warn(
                $"{places.Table.Label}: names that repeat are numbered in their order: "
                    + $"{Account.SomeQuoted(repeated.Select(rows => rows.Key))}."
            );
        }

        return ids;
    }
}
