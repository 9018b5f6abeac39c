using System.Text.RegularExpressions;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Leaves out the notes that statistical offices put under a table.</summary>
internal static partial class Footnotes
{
    private const int LeastWords = 5;

    /// <summary>Notes begin with a row of prose below a row with numbers, and no row that looks like data follows them.</summary>
    public static IEnumerable<GridRow> Without(IEnumerable<GridRow> rows, Table table)
    {
        var notes = new List<GridRow>();
        GridRow? above = null;
        foreach (var row in rows)
        {
            var isNote = above is { } data && (notes.Count > 0 ? !LooksLikeData(row, data) : BeginsNotes(row, data));
            if (isNote)
            {
                notes.Add(row);
                continue;
            }

            foreach (var held in notes)
            {
                yield return held;
            }

            notes.Clear();
            above = row;
            yield return row;
        }

        if (notes.Count > 0)
        {
            table.Remarks.Add($"{Wording.Count(notes.Count, "row")} of notes under the table");
        }
    }

    private static int Numbers(GridRow row) => row.Cells.Count(NumberText.IsNumber);

    private static string FirstText(GridRow row) => Array.Find(row.Cells, cell => !cell.IsBlank).Text?.Trim() ?? "";

    // A note may have a year or its own number in a cell.
    private static bool LooksLikeData(GridRow row, GridRow above) =>
        Numbers(row) >= Math.Min(2, Numbers(above)) && !Opening().IsMatch(FirstText(row));

    // A long name alone in its row is still data, unless an empty row sets it apart.
    private static bool BeginsNotes(GridRow row, GridRow above)
    {
        var text = FirstText(row);
        var isSetApart = row.Number > above.Number + 1;
        var isAlone = row.Filled == 1;
        var isProse =
            (isSetApart || isAlone)
            && text.Count(char.IsWhiteSpace) + 1 >= LeastWords
            && (isSetApart || text.EndsWith('.'));
        var isHeading = isSetApart && isAlone && (text.Contains(' ') || text.EndsWith(':'));
        var isMarked = row.Filled < above.Filled && Opening().IsMatch(text);
        return (isProse || isHeading || isMarked)
            && above.Filled > 1
            && Numbers(above) > 0
            && !LooksLikeData(row, above);
    }

    [GeneratedRegex(
        @"^((sources?|notes?|footnotes?|quellen?|fuente|fonte|stand) ?:|©|\(c\) |\*|_{3}|-{3})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Opening();
}
