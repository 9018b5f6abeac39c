using ExcelDataReader;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>
/// A merged cell's value is stored only at its top left, but its user means it for every row and column that it spans.
/// </summary>
internal static class MergedCells
{
    /// <summary>Fills the rows that exist, no wider than the widest of them so far.</summary>
    public static IEnumerable<GridRow> Fill(IEnumerable<GridRow> rows, IEnumerable<CellRange> merges)
    {
        var waiting = new Queue<CellRange>(merges.OrderBy(merge => merge.FromRow));
        var active = new List<(CellRange Range, Cell Value)>();
        var width = 0;
        foreach (var row in rows)
        {
            while (waiting.TryPeek(out var next) && next.FromRow < row.Number)
            {
                active.Add((waiting.Dequeue(), next.FromRow + 1 == row.Number ? row[next.FromColumn] : Cell.Blank));
            }

            active.RemoveAll(merge => merge.Range.ToRow + 1 < row.Number || merge.Value.IsBlank);
            width = Math.Max(width, row.Cells.Length);

            // A row that holds nothing but the lower part of merged cells is no row of data.
            yield return active.Count == 0 || row.Width == 0 ? row : Filled(row, active, width);
        }
    }

    private static GridRow Filled(GridRow row, List<(CellRange Range, Cell Value)> merges, int width)
    {
        // A header's last cell may span columns that no row has reached yet.
        const int MostColumnsAhead = 16;
        var reach = Math.Min(width + MostColumnsAhead, merges.Max(merge => merge.Range.ToColumn) + 1);
        Cell[] cells = [.. Enumerable.Range(0, Math.Max(reach, row.Cells.Length)).Select(column => row[column])];
        foreach (var (range, value) in merges.Where(merge => merge.Range.FromColumn < cells.Length))
        {
            cells.AsSpan(range.FromColumn..Math.Min(range.ToColumn + 1, cells.Length)).Fill(value);
        }

        return row with
        {
            Cells = cells,
        };
    }
}
