using System.Text;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>The functions that come out here as they do in a spreadsheet. A formula with any other is refused.</summary>
internal static class ExactFunctions
{
    private const string Round = "ROUND(";
    private const string IfError = "IFERROR(";

    private static readonly string[] Names =
    [
        .. "SUM PRODUCT SUMPRODUCT AVERAGE MIN MAX COUNT COUNTA ABS SQRT POWER EXP LN LOG10 PI ROUND".Split(' '),
        .. "IF IFERROR AND OR NOT TRUE FALSE ISBLANK VLOOKUP HLOOKUP INDEX MATCH".Split(' '),
        .. "CONCATENATE LEFT RIGHT MID LEN UPPER LOWER TRIM".Split(' '),
    ];

    public static bool Has(string name) => Names.Contains(name);

    /// <summary>Rewrites the two functions that the library would get wrong as they stand.</summary>
    public static string Adjust(string formula)
    {
        var text = new StringBuilder();

        // For each open bracket, whether it is that of a ROUND whose first argument has not ended.
        var rounds = new Stack<bool>();
        char? quote = null;
        for (var at = 0; at < formula.Length; at++)
        {
            var letter = formula[at];
            bool IsAt(string call) =>
                quote is null && formula.AsSpan(at).StartsWith(call, StringComparison.OrdinalIgnoreCase);
            if (IsAt(IfError) || IsAt(Round))
            {
                // An error here may be only the library's, so it refuses the formula and never takes the fallback.
                var isRound = IsAt(Round);
                text.Append(isRound ? "ROUND((" : "IF(TRUE,");
                rounds.Push(isRound);
                at += (isRound ? Round : IfError).Length - 1;
                continue;
            }

            if (letter is '"' or '\'' && (quote ?? letter) == letter)
            {
                quote = quote is null ? letter : null;
            }
            else if (quote is null && letter is '(' or '{')
            {
                rounds.Push(false);
            }
            else if (quote is null && letter is ')' or '}')
            {
                rounds.Pop();
            }
            else if (quote is null && letter == ',' && rounds.Peek())
            {
                // A spreadsheet rounds the 15 digits that it shows, so 2.675 goes up although its double lies below.
                text.Append(")*1.000000000000001");
                rounds.Pop();
                rounds.Push(false);
            }

            text.Append(letter);
        }

        return text.ToString();
    }
}
