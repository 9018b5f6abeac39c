using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>What a check suspects of some rows. Each is also a setting, such as <c>competitors.closed=drop</c>.</summary>
internal enum Suspicion
{
    /// <summary>Stores that no longer trade.</summary>
    Closed,

    /// <summary>Rows that add up other rows.</summary>
    Totals,

    /// <summary>Stores that are listed a second time.</summary>
    Twins,

    /// <summary>Stores of today without a size.</summary>
    Unsized,

    /// <summary>Places that lie outside the market.</summary>
    Far,
}

/// <summary>Rows that may not belong to the market are dropped or kept as the user says, and asked about otherwise.</summary>
internal static class DoubtfulRows
{
    private enum Verdict
    {
        Keep,
        Drop,
    }

    public static IEnumerable<string> Keys => Enum.GetValues<Suspicion>().Select(Spelling.Of);

    /// <summary>Returns whether the table has lost rows.</summary>
    /// <param name="table">The table.</param>
    /// <param name="suspicion">The kind of check.</param>
    /// <param name="rows">What it found, which may be nothing.</param>
    /// <param name="cause">Why, in whole sentences.</param>
    public static bool Settle(Table table, Suspicion suspicion, GridRow[] rows, Func<string> cause)
    {
        var key = $"{table.Name}.{Spelling.Of(suspicion)}";
        var verdict = table.Set.Settings[key]?.OneOf<Verdict>();
        if (rows.Length == 0)
        {
            return false;
        }

        if (verdict is null)
        {
            var (these, are) =
                rows.Length == 1 ? ("this row", "it is") : (Invariant($"these {rows.Length:N0} rows"), "they are");
            table.Set.Account.Ask(
                $"{table.Place(rows[0], null)}: {cause()}",
                new Remedy($"{these} should be left out", key, Spelling.Of(Verdict.Drop)),
                new Remedy($"{are} right", key, Spelling.Of(Verdict.Keep))
            );
        }

        if (verdict != Verdict.Drop)
        {
            return false;
        }

        HashSet<int> dropped = [.. rows.Select(row => row.Number)];
        table.Rows.RemoveAll(row => dropped.Contains(row.Number));
        table.Notes.Add($"{key} left out {Wording.Count(dropped.Count, "row")}");
        table.IsFiltered = true;
        return true;
    }
}
