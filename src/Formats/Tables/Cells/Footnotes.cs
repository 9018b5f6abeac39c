using System.Text.RegularExpressions;
using Cohilp.Common;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Leaves out the notes that statistical offices put under a table.</summary>
internal static partial class Footnotes
{
    private const int LeastWords = 5;

    /// <summary>Notes begin with a row of prose below a row with numbers, and no row with a number follows them.</summary>
    public static IEnumerable<GridRow> Without(IEnumerable<GridRow> rows, Table table)
    {
        var notes = new List<GridRow>();
        GridRow? above = null;
        foreach (var row in rows)
        {
            var isNote = notes.Count > 0 ? !HasNumber(row) : above is { } data && BeginsNotes(row, data);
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

    private static bool HasNumber(GridRow row) => row.Cells.Any(NumberText.IsNumber);

    // A long name alone in its row is still data, unless an empty row sets it apart.
    private static bool BeginsNotes(GridRow row, GridRow above)
    {
        var isSetApart = row.Number > above.Number + 1;
        if (!(isSetApart || row.Filled == 1) || HasNumber(row) || !HasNumber(above) || above.Filled < 2)
        {
            return false;
        }

        var text = Array.Find(row.Cells, cell => !cell.IsBlank).Text?.Trim() ?? "";
        var isProse = text.Split(' ').Length >= LeastWords && (isSetApart || text.EndsWith('.'));
        return isProse || Opening().IsMatch(text);
    }

    [GeneratedRegex(
        @"^((sources?|notes?|footnotes?|quellen?|fuente|fonte|stand) ?:|©|\(c\) |\*|_{3}|-{3})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Opening();
}
