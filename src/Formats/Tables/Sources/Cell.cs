using NetTopologySuite.Geometries;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// A cell as it was found. A source with typed cells also gives the number, which then needs no parsing.
/// </summary>
public readonly record struct Cell(string Text, double? Number = null)
{
    internal static Cell Blank => new("");

    /// <summary>
    /// Why it has no value, as for a formula that cannot be worked out. It matters only if the cell is needed.
    /// </summary>
    internal string? Fault { get; init; }

    internal bool IsBlank => string.IsNullOrWhiteSpace(Text);

    internal static Cell Of(double number) => new(number.ToString("R", CultureInfo.InvariantCulture), number);

    /// <summary>
    /// A number that was stored as digits. A whole one keeps them all, since an id may have more than a double holds.
    /// </summary>
    internal static Cell OfDigits(string digits)
    {
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return new Cell(digits);
        }

        var whole = NumberText.WithoutZeroDecimals(digits);
        var isWhole = !whole.AsSpan().ContainsAnyExceptInRange('0', '9') && whole is not ['0', _, ..];
        return isWhole ? new Cell(whole, number) : Of(number);
    }

    /// <summary>A length of time, in the form that a spreadsheet shows.</summary>
    internal static Cell Of(TimeSpan time) =>
        new(Invariant($"{(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds + time.Milliseconds / 1000.0:00.###}"));
}

/// <summary>A row with the number that its user sees.</summary>
internal readonly record struct GridRow(int Number, Cell[] Cells)
{
    public Geometry? Geometry { get; init; }

    /// <summary>The columns up to the last that is not blank.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => !cell.IsBlank) + 1;

    public int Filled => Cells.Count(cell => !cell.IsBlank);

    public Cell this[int column] => column < Cells.Length ? Cells[column] : Cell.Blank;
}
