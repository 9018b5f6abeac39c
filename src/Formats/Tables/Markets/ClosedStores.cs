using Cohilp.Common;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Finds the stores that a column which is not read marks as closed.</summary>
internal static class ClosedStores
{
    private static readonly string[] ClosedWords =
    [
        "closed",
        "geschlossen",
        "fermé",
        "cerrado",
        "inactive",
        "vacant",
        "disused",
        "ceased",
        "demolished",
    ];

    // These are parts of headers.
    private static readonly string[] OfStatus = ["status", "state", "shop", "trading", "operating", "etat", "estado"];
    private static readonly string[] OfLastDay =
    [
        "enddate",
        "dateend",
        "clos",
        "validto",
        "validuntil",
        "ceased",
        "ferme",
        "schlie",
    ];

    // A column "Sunday" says "closed" too, and a lease ends while the store trades on.
    private static readonly string[] OfOtherThings =
    [
        "sunday",
        "saturday",
        "holiday",
        "hours",
        "time",
        "lease",
        "closest",
        "cost",
    ];

    private static readonly string[] YesIfOpen = ["open", "isopen", "active", "isactive", "operating", "trading"];
    private static readonly string[] YesIfClosed = ["closed", "isclosed", "permanentlyclosed", "inactive", "disused"];

    /// <param name="table">Competitors, stores or sites.</param>
    /// <param name="isOpenToday">Whether the market would have a row as a store of today.</param>
    public static void Screen(Table table, Func<GridRow, bool> isOpenToday)
    {
        // A filter on such a column has decided already.
        var filtered = Condition
            .AllOf(table.Set.Settings[$"{table.Name}.where"])
            .Select(condition => table.Consult(condition.Header)?.Index);
        var known = Columns.Of(table.Name).SelectMany(table.Candidates).Concat(filtered.OfType<int>());
        var marks = table
            .Matches(header => !Mentions(header.Text, OfOtherThings))
            .Except(known)
            .ToDictionary(column => column, column => MarkOfClosed(table.Headers[column].Text));
        int[] MarksOf(GridRow row) =>
            [.. marks.Keys.Where(column => !row[column].IsBlank && marks[column](row[column]))];
        GridRow[] closed = [.. table.Rows.Where(row => MarksOf(row).Length > 0 && isOpenToday(row))];
        DoubtfulRows.Settle(table, Suspicion.Closed, closed, () =>
        {
            var column = MarksOf(closed[0])[0];
            return $"the column {table.NameOf(column)} holds {Wording.Quote(closed[0][column].Text)}, so the store seems to have closed.";
        });
    }

    private static bool Mentions(string text, string[] words) =>
        words.Any(word => Spelling.Key(text).Contains(word, StringComparison.Ordinal));

    private static Predicate<Cell> MarkOfClosed(string header)
    {
        var key = Spelling.Key(header);
        var isStatus = Mentions(key, OfStatus) || YesIfOpen.Contains(key);
        var isLastDay = Mentions(key, OfLastDay);
        bool? flag =
            YesIfOpen.Contains(key) ? false
            : YesIfClosed.Contains(key) ? true
            : null;
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        return cell =>
            Spelling.Key(cell.Text) is "permanentlyclosed" or "closedpermanently"
            || (isStatus && ClosedWords.Contains(Spelling.Key(cell.Text)))
            || (flag is not null && YesOrNo.Of(cell.Text) == flag)
            || (isLastDay && DateText.Readings(cell).Any(day => day < today));
    }
}
