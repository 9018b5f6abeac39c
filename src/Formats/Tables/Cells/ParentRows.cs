namespace Cohilp.Formats.Tables.Cells;

/// <summary>Finds the rows of a county or a state among those of its parts, by their sums alone.</summary>
internal static class ParentRows
{
    // Of fewer, one is too often the sum of the others by chance.
    private const int LeastParts = 3;

    // Some rows of a long list add up by chance, but not nearly all.
    private const double LeastCovered = 0.9;

    // Offices round each figure by itself. A total of all rows can be told also where it is rounded coarsely.
    private const double Tolerance = 1e-4;
    private const double ToleranceOfTotal = 2e-3;

    /// <summary>The indices of the amounts that are sums of others.</summary>
    public static int[] Among(double[] amounts)
    {
        int[] down = [.. Enumerable.Range(0, amounts.Length).Where(row => amounts[row] > 0)];
        int[] up = [.. down.Reverse()];
        var found = new[] { Following(amounts, down), Following(amounts, up) }.MaxBy(parents => parents.Count) ?? [];
        if (found.Count > 0 || down.Length <= LeastParts)
        {
            return [.. found.Order()];
        }

        // A list that is sorted by name has its one total anywhere.
        var largest = down.MaxBy(row => amounts[row]);
        var others = down.Where(row => row != largest).Sum(row => amounts[row]);
        return Math.Abs(others - amounts[largest]) <= ToleranceOfTotal * others ? [largest] : [];
    }

    // Each parent follows its parts, which may be parents themselves.
    private static List<int> Following(double[] amounts, int[] order)
    {
        var parents = new List<int>();
        var sums = new List<double> { 0 };
        var isPart = new List<bool>();
        foreach (var row in order)
        {
            var first = FirstOfSum(sums, amounts[row]);
            var isParent = first >= 0 && isPart.Count - first > 1;
            if (isParent)
            {
                parents.Add(row);
                sums.RemoveRange(first + 1, isPart.Count - first);
                isPart.RemoveRange(first, isPart.Count - first);
            }

            sums.Add(sums[^1] + amounts[row]);
            isPart.Add(!isParent);
        }

        var parts = order.Length - parents.Count;
        var covered = parts - isPart.Count(isLeft => isLeft);
        return covered >= Math.Max(LeastParts + parents.Count - 1, LeastCovered * parts) ? parents : [];
    }

    // The first of the last entries that add up to an amount, or -1. The sums are cumulative, and so sorted.
    private static int FirstOfSum(List<double> sums, double amount)
    {
        var before = sums[^1] - amount;
        var found = sums.BinarySearch(before - (Tolerance * amount));
        var index = found < 0 ? ~found : found;
        return index < sums.Count && sums[index] <= before + (Tolerance * amount) ? index : -1;
    }
}
