using Cohilp.Common;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Those of a setting's conditions whose columns a table has. A join's other table may have the rest.</summary>
internal sealed class RowFilter
{
    private readonly List<(Condition Condition, Field Field)> _tests = [];

    public RowFilter(Table table, Setting? setting)
    {
        foreach (var condition in Condition.AllOf(setting))
        {
            if (table.Consult(condition.Header) is { } field)
            {
                _tests.Add((condition, field));
            }
        }
    }

    public bool IsEmpty => _tests.Count == 0;

    /// <summary>Refuses a condition on a column that the table lacks.</summary>
    public static RowFilter Whole(Table table, Setting? setting)
    {
        if (
            setting is not null
            && Array.Find(Condition.AllOf(setting), test => table.Consult(test.Header) is null) is { } lost
        )
        {
            throw setting.Fault($"{table.Label} has no column {Wording.Quote(lost.Header)}. {table.HeadersFound}");
        }

        return new RowFilter(table, setting);
    }

    public bool Keeps(GridRow row) => _tests.TrueForAll(test => test.Condition.Holds(test.Field, row));

    /// <summary>What some rows hold in the columns that are tested, for a filter that keeps none.</summary>
    public string Examples(IReadOnlyCollection<GridRow> rows) =>
        string.Join(
            "; ",
            _tests.Select(test =>
                $"{Wording.Quote(test.Condition.Header)} holds "
                + Account.SomeQuoted(rows.Select(test.Field.OptionalText).OfType<string>().Distinct(), 8)
            )
        );
}
