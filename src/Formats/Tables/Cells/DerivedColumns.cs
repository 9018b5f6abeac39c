using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>
/// Columns that a setting makes from others: sums of products such as <c>adults * 0.3 + children * 0.1</c>, and texts
/// put together such as <c>state + county + tract</c>.
/// </summary>
internal static class DerivedColumns
{
    /// <summary>The headers and numbers in a setting's value.</summary>
    public static IEnumerable<string> Operands(string formula) => Terms(formula).SelectMany(factors => factors);

    /// <summary>Adds each column whose operands the table has, under its formula as the header.</summary>
    public static void AddTo(Table table)
    {
        foreach (var column in Columns.Of(table.Name))
        {
            if (table.Set.Settings.HeaderFor(table.Name, column) is { } formula)
            {
                Add(table, formula, isText: Columns.Textual.Contains(column));
            }
        }
    }

    // A plus needs spaces around it, since headers such as "age 65+" are common.
    private static string[][] Terms(string formula) =>
        [.. formula.Split(" + ").Select(term => term.Split('*', StringSplitOptions.TrimEntries))];

    /// <summary>Does nothing for a plain header, or where the table lacks an operand.</summary>
    public static void Add(Table table, string formula, bool isText)
    {
        string[] operands = [.. Operands(formula)];
        if (
            operands.Length < 2
            || table.Matches(header => header.Is(formula)).Length > 0
            || (isText && formula.Contains('*'))
        )
        {
            return;
        }

        var fields = operands.Distinct().ToDictionary(operand => operand, table.Consult);
        if (
            operands.Any(operand =>
                fields[operand] is null && (isText ? Quoted(operand) is null : Constant(operand) is null)
            )
        )
        {
            return;
        }

        var terms = Terms(formula);

        Cell Joined(GridRow row)
        {
            var parts = Array.ConvertAll(operands, operand =>
                fields[operand] is { } field ? field.OptionalText(row) : Quoted(operand)
            );
            return parts.Contains(null) ? Cell.Blank : new Cell(string.Concat(parts));
        }

        // One blank operand makes the whole blank.
        Cell Worked(GridRow row)
        {
            double? Value(string operand) =>
                fields[operand] is { } field ? field.OptionalNumber(row) : Constant(operand);
            double? Product(string[] factors) => factors.Select(Value).Aggregate((product, factor) => product * factor);
            return terms.Select(Product).Aggregate((sum, term) => sum + term) is { } total
                ? Cell.Of(total)
                : Cell.Blank;
        }

        table.Add(formula, isText ? Joined : Worked);
    }

    private static double? Constant(string operand) =>
        double.TryParse(operand, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string? Quoted(string operand) => operand is ['\'', .. var text, '\''] ? text : null;
}
