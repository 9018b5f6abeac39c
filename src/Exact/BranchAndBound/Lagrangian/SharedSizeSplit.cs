using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// Stores that share a size are bounded as if each chose its own. This finds the level whose stores gain the most by that,
/// and where to split its interval.
/// </summary>
internal static class SharedSizeSplit
{
    // Narrower ranges are left whole, so that the search ends by deciding columns.
    private const double NarrowestRange = 1e-3;

    // A multiple of all demand. Wide ranges of sizes can make a bound several times too high, but not this much.
    private const double UselessBound = 1e3;

    public static SizeSplit? Find(Market market, SizeRanges region, FractionalPlan plan, ColumnProblem problem)
    {
        // Multipliers that have gone astray say nothing about sizes, and following them would split for ever.
        if (problem.Bound > UselessBound * market.TotalDemand)
        {
            return null;
        }

        double MeanSize(int[] slots) =>
            slots.Sum(slot => plan.Open[slot] * plan.Size[slot]) / slots.Sum(slot => plan.Open[slot]);
        var levels = plan
            .Support.ToArray()
            .Where(slot => market.Sizes.IsShared(plan.Columns.Site[slot]))
            .GroupBy(slot => plan.Columns.Level[slot])
            .OrderBy(level => level.Key)
            .Select(level => (Level: level.Key, Slots: level.ToArray()))
            .ToArray();
        var means = Array.ConvertAll(levels, level => MeanSize(level.Slots));
        SizeSplit? best = null;
        foreach (var (n, (level, slots)) in levels.Index())
        {
            // A level whose mean is out of order has to meet its neighbour half way.
            var common = (means[..(n + 1)].Max() + means[n..].Min()) / 2;
            var error = slots.Sum(slot => plan.Open[slot] * Gain(plan, problem, slot, common));
            var (low, high) = plan.Columns.Range[slots[0]];
            if (error > (best?.Error ?? 0) && high - low > NarrowestRange * high)
            {
                var margin = Math.Min(high - low, 4 * common + NarrowestRange * high) / 4;
                var at = Math.Clamp(common, low + margin, high - margin);
                var (below, above) = region.Split(level, at);
                best = new SizeSplit(error, level, at, () => [above, below]);
            }
        }

        return best;
    }

    // About what a store gains by not having the common size: by its slope at a limit, and by its curve within.
    // Where customers weigh a few stores, that curve can also have a second peak, which only the pricing sees.
    private static double Gain(FractionalPlan plan, ColumnProblem problem, int slot, double common)
    {
        var priced = problem.Live.SlotOf[plan.Columns.Columns[slot]];
        var unitCost = problem.UnitCharge[priced];
        var distance = Math.Abs(plan.Size[slot] - common);
        var relative = distance / (Math.Max(plan.Size[slot], common) + double.Epsilon);
        var atOwnSize = plan.Revenue[slot] - unitCost * (plan.Size[slot] - plan.Columns.Range[slot].Low);
        return distance * (Math.Abs(plan.Slope[slot] - unitCost) + unitCost * relative / 2)
            + Math.Max(0, problem.Revenue[priced] - atOwnSize);
    }
}
