using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Dates as registers of stores write them.</summary>
internal static class DateText
{
    private static readonly string[] Forms =
    [
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyyMMdd",
        "yyyy-MM",
        "yyyy",
        "d.M.yyyy",
        "d/M/yyyy",
        "M/d/yyyy",
        "d-M-yyyy",
        "d-MMM-yyyy",
    ];

    /// <summary>None for a cell that is no date, and two where the day and the month could be either way round.</summary>
    public static IEnumerable<DateOnly> Readings(Cell cell)
    {
        // A time of day may follow.
        var text = NumberText.WithoutZeroDecimals(cell.Text.Trim().Split(' ', 'T')[0]);
        foreach (var form in Forms)
        {
            if (DateOnly.TryParseExact(text, form, CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            {
                yield return day;
            }
        }
    }
}
