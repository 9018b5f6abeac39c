using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of levels, and the cells elsewhere that name one.</summary>
internal static class LevelRows
{
    public static Level[] Read(Table table) =>
        table.Rows.Count is >= 1 and <= Limits.Levels
            ? [.. table.Rows.Select(row => InstanceFields.Levels.Read(table, row, InstanceFields.Levels.Blank))]
            : throw table.Fault(
                null,
                null,
                $"there must be 1 to {Limits.Levels} levels, but there are {table.Rows.Count}"
            );

    public static int Number(Level[] levels, Field field, GridRow row, string text) =>
        InstanceParameters.FindLevel(levels, text)
        ?? throw field.Fault(
            row,
            $"{Wording.Quote(text)} is not a level; the levels are {InstanceParameters.LevelChoices(levels)}"
        );

    /// <summary>A cell that lists levels; null for all of them.</summary>
    public static ImmutableArray<int>? OptionalList(Level[] levels, Field field, GridRow row)
    {
        if (field.OptionalText(row) is not { } list)
        {
            return null;
        }

        if (Spelling.Key(list) == "none")
        {
            return [];
        }

        var isUnlisted =
            InstanceParameters.FindLevel(levels, list) is null
            && (MissingValues.Is(list) || Spelling.Key(list) == "all");
        return isUnlisted ? null : [.. Split(levels, list).Select(level => Number(levels, field, row, level))];
    }

    // A level's own name may have a space or a separator in it.
    private static IEnumerable<string> Split(Level[] levels, string list)
    {
        if (InstanceParameters.FindLevel(levels, list) is not null && !list.Contains(' '))
        {
            return [list];
        }

        return list.Split(
                [';', ',', '|', '/', '+'],
                StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
            )
            .SelectMany(part =>
                InstanceParameters.FindLevel(levels, part) is null
                    ? part.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    : [part]
            );
    }
}
