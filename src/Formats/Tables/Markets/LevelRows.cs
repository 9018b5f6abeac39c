using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Reads the table of levels, and the cells elsewhere that name one.</summary>
internal static class LevelRows
{
    private static readonly string[] NoLimit = ["inf", "infinity", "none", "unlimited", "na", ""];

    public static Level[] Read(Table table) =>
        table.Rows.Count is >= 1 and <= Limits.Levels
            ? [.. table.Rows.Select(row => Read(table, row))]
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

    private static Level Read(Table table, GridRow row)
    {
        bool IsLifted(string column) =>
            table[column].OptionalText(row) is { } text && NoLimit.Contains(Spelling.Key(text));
        double? Limit(string column) => IsLifted(column) ? null : table[column].OptionalNumber(row);
        int? Count(string column) => IsLifted(column) ? null : table[column].OptionalCount(row);

        return new Level(table.Require("fixed_cost").Number(row), table.Require("attractiveness_cost").Number(row))
        {
            Name = table["name"].OptionalText(row),
            MinAttractiveness = Limit("min_attractiveness") ?? 0,
            MaxAttractiveness = Limit("max_attractiveness") ?? double.PositiveInfinity,
            MinOpen = Count("min_open") ?? 0,
            MaxOpen = Count("max_open"),
            Investment = table["investment"].OptionalNumber(row) ?? 0,
            AttractivenessInvestment = table["attractiveness_investment"].OptionalNumber(row) ?? 0,
        };
    }
}
