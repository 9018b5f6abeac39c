using System.Text.RegularExpressions;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>Finds the cells that a formula reads, without working it out.</summary>
internal static partial class FormulaText
{
    /// <summary>
    /// The formula with each range replaced, after names are looked up and a filled formula is moved to its cell.
    /// </summary>
    /// <param name="formula">The formula.</param>
    /// <param name="meaningOf">What one of the workbook's names stands for.</param>
    /// <param name="replace">Gets the sheet, if one is named, and the range; returns the range to put there.</param>
    /// <exception cref="NotSupportedException">Its cells cannot be told.</exception>
    public static string Rewrite(
        Formula formula,
        Func<string, string?> meaningOf,
        Func<string?, CellRange, CellRange> replace
    )
    {
        var spelledOut = Token()
            .Replace(formula.Text, token =>
                token.Groups["name"].Success && meaningOf(token.Value) is { } meaning ? $"({meaning})" : token.Value
            );
        return Token()
            .Replace(spelledOut, token =>
            {
                var word = token.Value.ToUpperInvariant();
                var isUnknownName = token.Groups["name"].Success && word is not ("TRUE" or "FALSE");
                if (
                    isUnknownName
                    || token.Groups["other"].Success
                    || (token.Groups["function"].Success && !ExactFunctions.Has(word))
                )
                {
                    throw new NotSupportedException($"it uses {Wording.Quote(token.Value)}");
                }

                if (!token.Groups["range"].Success)
                {
                    return token.Value;
                }

                var sheet = token.Groups["sheet"];
                var range = CellRange.Parse(Moved(token.Groups["range"].Value, formula));
                return sheet.Success
                    ? $"{sheet.Value}!{replace(Unquoted(sheet.Value), range)}"
                    : $"{replace(null, range)}";
            });
    }

    private static string Unquoted(string sheet) =>
        sheet is ['\'', .. var inner, '\''] ? inner.Replace("''", "'", StringComparison.Ordinal) : sheet;

    // A dollar sign holds a column or a row in place.
    private static string Moved(string range, Formula formula) =>
        Coordinate()
            .Replace(range, part => part.Value switch
                {
                    ['$', ..] => part.Value,
                    [>= '0' and <= '9', ..] => Invariant(
                        $"{int.Parse(part.Value, CultureInfo.InvariantCulture) + formula.RowShift}"
                    ),
                    _ => CellRange.NameOf(CellRange.ColumnOf(part.Value) + formula.ColumnShift),
                });

    [GeneratedRegex(@"\$?([A-Za-z]+|[0-9]+)")]
    private static partial Regex Coordinate();

    [GeneratedRegex(
        """
            "([^"]|"")*"                                           # text
            | (?<other>[\[:])                                      # a table's column, another workbook, a computed range
            | ((?<sheet>'([^']|'')+'|[\w.]+)!)?
              (?<range>\$?[A-Z]{1,3}\$?[0-9]+(:\$?[A-Z]{1,3}\$?[0-9]+)? | \$?[A-Z]{1,3}:\$?[A-Z]{1,3} | \$?[0-9]+:\$?[0-9]+)
              (?![\w(])
            | [0-9.]+(E[+-]?[0-9]+)?                               # a number
            | (?<function>[\w.]+)(?=\()
            | (?<name>[\w.]+)
            """,
        RegexOptions.IgnorePatternWhitespace
            | RegexOptions.IgnoreCase
            | RegexOptions.ExplicitCapture
            | RegexOptions.CultureInvariant
    )]
    private static partial Regex Token();
}
