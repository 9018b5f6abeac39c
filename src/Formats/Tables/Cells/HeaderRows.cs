using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Finds where a table's header stands, whether it takes one row or two, and where the data begin.</summary>
internal sealed class HeaderRows
{
    /// <summary>Title rows may stand above the header, but not this many.</summary>
    public const int Within = 50;

    private readonly List<GridRow> _rows;
    private readonly Func<string, string?> _columnOf;

    // Of the rows with numbers. A title with a label and a value is narrower.
    private readonly int _usualWidth;

    /// <param name="rows">The table's rows, at least one.</param>
    /// <param name="columnOf">The column that a header stands for, or null.</param>
    /// <param name="isFixed">Whether the first row is the header for certain.</param>
    public HeaderRows(List<GridRow> rows, Func<string, string?> columnOf, bool isFixed)
    {
        _rows = rows;
        _columnOf = columnOf;
        _usualWidth = rows.Where(row => row.Cells.Any(NumberText.IsNumber))
            .CountBy(row => row.Width)
            .DefaultIfEmpty()
            .MaxBy(width => width.Value)
            .Key;
        var index = isFixed ? 0 : Enumerable.Range(0, Math.Min(rows.Count, Within)).MaxBy(Score);
        Main = rows[index];
        var hasSecond = !isFixed && index + 1 < rows.Count && IsSecondHeader(index + 1);
        var hasUpper =
            !hasSecond && index > 0 && rows[index - 1].Number == Main.Number - 1 && Completes(rows[index - 1]);
        Labels = hasSecond && Known(rows[index + 1]).Except(Known(Main)).Any() == false ? rows[index + 1] : null;
        TitleRows = hasUpper ? index - 1 : index;
        FirstData = hasSecond ? index + 2 : index + 1;

        GridRow? other =
            hasSecond ? rows[index + 1]
            : hasUpper ? rows[index - 1]
            : null;
        Headers =
        [
            .. Enumerable
                .Range(0, Math.Max(Main.Cells.Length, other?.Width ?? 0))
                .Select(column => Combine(column, other, isAbove: hasUpper)),
        ];
    }

    public GridRow Main { get; }

    /// <summary>A second row that only describes the columns, and names none.</summary>
    public GridRow? Labels { get; }

    public int TitleRows { get; }

    public int FirstData { get; }

    public Header[] Headers { get; }

    private IEnumerable<string> Known(GridRow row) =>
        row.Cells.Select(cell => _columnOf(cell.Text)).OfType<string>().Distinct();

    private (int Known, bool IsWide) Score(int index) =>
        (Known(_rows[index]).Count(), _rows[index].Filled > 1 && _rows[index].Width >= _usualWidth);

    // The upper of two header rows has names where the lower has none, or groups the lower's. A title has one text.
    private bool Completes(GridRow upper) =>
        upper.Cells.Where(cell => !cell.IsBlank).DistinctBy(cell => cell.Text).Count() > 1 && Known(upper).Any();

    private bool IsSecondHeader(int index)
    {
        var row = _rows[index];
        var columns = Enumerable.Range(0, Main.Cells.Length).ToArray();
        int[] amounts =
        [
            .. columns.Where(column => _columnOf(Main[column].Text) is { } name && !Columns.Textual.Contains(name)),
        ];
        var id = Array.FindIndex(Main.Cells, cell => _columnOf(cell.Text) == "id");
        var hasAmounts = amounts.Any(column => NumberText.IsNumber(row[column]));

        // Under a header cell that spans both rows, the id is blank, or filled in from above.
        var isUnderId = id >= 0 && (row[id].IsBlank || row[id].Text == Main[id].Text) && row.Filled > 1;
        var spansColumns = amounts.Any(column => column > 0 && Main[column].Text == Main[column - 1].Text);
        if (isUnderId && (spansColumns || !row.Cells.Any(NumberText.IsNumber)))
        {
            return true;
        }

        // Labels, as the US census adds them: words that differ, wherever the next row has amounts.
        if (hasAmounts || index + 1 >= _rows.Count || row.Cells.Any(NumberText.IsNumber))
        {
            return false;
        }

        string[] labels =
        [
            .. amounts
                .Where(column => NumberText.IsNumber(_rows[index + 1][column]))
                .Select(column => row[column].Text),
        ];
        bool IsLabel(string text) => text.Count(char.IsLetter) > 2 && !MissingValues.Is(text) && !text.Contains('°');
        var isCensus = row.Cells.Any(cell => cell.Text.Contains("!!", StringComparison.Ordinal));
        return labels.All(IsLabel)
            && (labels.Distinct().Count() > 1 || isCensus)
            && row.Cells.All(cell => cell.Fault is null);
    }

    private Header Combine(int column, GridRow? other, bool isAbove)
    {
        var own = Main[column].Text.Trim();
        var second = other?[column].Text.Trim() ?? "";
        if (other is not { } row || second == own)
        {
            return new Header(own, []);
        }

        // A group's name stands only over its first column, unless the cells were merged.
        var (upper, lower) = isAbove ? (row, Main) : (Main, row);
        var group = Enumerable
            .Range(0, column + 1)
            .Select(left => upper[left].Text.Trim())
            .LastOrDefault(text => text.Length > 0);
        var joined = $"{group} {lower[column].Text}".Trim();
        var isRepeated =
            Main.Cells.Count(cell => cell.Text.Trim() == own) > 1
            || (lower[column + 1].Text.Length > 0 && upper[column + 1].IsBlank && !isAbove && Labels is null);
        if (own.Length == 0)
        {
            return new Header(second, [joined]);
        }

        return isRepeated && second.Length > 0
            ? new Header(joined, [lower[column].Text])
            : new Header(own, [second, joined]);
    }
}
