using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Finds the stores that a column which is not read marks as closed.</summary>
internal static class ClosedStores
{
    // These are parts of a value or of a header.
    private static readonly string[] ClosedWords =
    [
        "closed",
        "closure",
        "geschlossen",
        "fermé",
        "cerrado",
        "inactive",
        "vacant",
        "disused",
        "ceased",
        "demolished",
        "planned",
        "proposed",
        "construction",
        "comingsoon",
    ];
    private static readonly string[] ClosedForGood =
    [
        "permanentlyclosed",
        "closedpermanently",
        "closeddown",
        "(closed)",
    ];
    private static readonly string[] OfFormerShop = ["disused:", "abandoned:", "was:"];
    private static readonly string[] OfStatus = ["status", "state", "shop", "trading", "operating", "etat", "estado"];
    private static readonly string[] OfLastDay =
    [
        "enddate",
        "dateend",
        "clos",
        "validto",
        "until",
        "expir",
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
        var known = Columns
            .Of(table.Name)
            .Except(["id", "label"])
            .SelectMany(table.Candidates)
            .Concat(filtered.OfType<int>());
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
            return $"the column {table.NameOf(column)} holds {Wording.Quote(closed[0][column].Text)}, so the store seems not to trade today.";
        });
    }

    private static bool Mentions(string text, string[] words) =>
        Spelling.Key(text) is var key && words.Any(word => key.Contains(word, StringComparison.Ordinal));

    private static Predicate<Cell> MarkOfClosed(string header)
    {
        var key = Spelling.Key(header);
        var isStatus = Mentions(key, OfStatus) || YesIfOpen.Contains(key);
        var isLastDay = Mentions(key, OfLastDay) || key.EndsWith("end", StringComparison.Ordinal);
        var isFormerShop = Mentions(key, OfFormerShop) && key.EndsWith("shop", StringComparison.Ordinal);
        bool? flag =
            YesIfOpen.Contains(key) ? false
            : YesIfClosed.Contains(key) ? true
            : null;
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        return cell =>
            Mentions(cell.Text, ClosedForGood)
            || (isFormerShop && !MissingValues.Is(cell.Text))
            || (isStatus && Mentions(cell.Text, ClosedWords))
            || (flag is not null && YesOrNo.Of(cell.Text) == flag)
            || (isLastDay && DateText.Readings(cell).Any(day => day < today));
    }
}
