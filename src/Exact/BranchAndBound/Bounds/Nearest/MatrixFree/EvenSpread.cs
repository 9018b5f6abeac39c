using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// Chooses the plan that a round without a table starts from. It has the columns that were in use, those that paid the most,
/// and some that are spread evenly over the sites.
/// </summary>
internal sealed class EvenSpread(Market market, MatrixFreeParameters parameters)
{
    // Columns are counted for each store, and for this many more.
    private const int SpareStores = 3;

    // This part of the plan starts on the evenly spread columns, where an earlier round has left one.
    private const double FreshPart = 0.2;

    // A store typically costs about this share of its catchment's demand.
    private const double TypicalCost = 1.0 / 6;

    public OpenColumn[] Around(Node node, OpenColumn[] plan, MatrixFreeStart start)
    {
        var open = new double[market.Columns.Count];
        Array.ForEach(start.Paying, column => open[column] = parameters.KeptShare);
        foreach (var used in plan.Where(used => used.Open > parameters.KeptShare))
        {
            open[used.Column] = used.Open;
        }

        for (var level = 0; level < market.Levels; level++)
        {
            Spread(node, level, start.Rounds, open);
        }

        var seeded = Enumerable.Range(0, open.Length).Where(column => open[column] > 0);
        return [.. seeded.Select(column => new OpenColumn(column, Math.Min(1, open[column])))];
    }

    /// <summary>For each level, the free columns that earn the most above their charges.</summary>
    public int[] Paying(ColumnProblem problem, double[] charges, FractionalPlan plan)
    {
        var live = problem.Live;
        double StoresAt(int level) =>
            plan.Support.ToArray().Where(slot => plan.Columns.Level[slot] == level).Sum(slot => plan.Open[slot]);
        var byLevel = Enumerable
            .Range(0, live.Count)
            .Where(slot => !live.IsOpen[slot] && problem.Revenue[slot] > charges[slot])
            .GroupBy(slot => live.Level[slot]);
        var best = byLevel.SelectMany(slots =>
            slots.OrderByDescending(slot => problem.Revenue[slot] - charges[slot]).Take(ColumnsFor(StoresAt(slots.Key)))
        );
        return [.. best.Select(slot => live.Columns[slot])];
    }

    private int ColumnsFor(double stores) => (int)(parameters.ColumnsPerStore * (stores + SpareStores));

    // Each round spreads its columns differently.
    private void Spread(Node node, int level, int round, double[] open)
    {
        var columns = Enumerable.Range(0, market.SiteCount).Select(site => market.Columns.Of(site, level));
        int[] free = [.. columns.Where(column => node.Domain[column] == Decision.Free)];
        if (free.Length == 0)
        {
            return;
        }

        var stores = round > 0 ? free.Sum(column => open[column]) : Affordable(node, level, free);
        var count = Math.Min(free.Length, ColumnsFor(stores));
        for (var n = 0L; n < count; n++)
        {
            open[free[(n * free.Length / count + round) % free.Length]] += Math.Max(
                (round > 0 ? FreshPart : 1) * stores / count,
                MatrixFreeDual.LeastOpen
            );
        }
    }

    private double Affordable(Node node, int level, int[] free)
    {
        var cost = free.Average(column =>
            market.Cost(market.Columns[column].Site, level, node.Sizes.RangeOf(column).Low)
        );
        var affordable = TypicalCost * market.TotalDemand / market.Levels / (cost + double.Epsilon);
        var most = Math.Min(free.Length, market.Rules.MostStores);
        return Math.Min(most, Math.Clamp(affordable, node.Domain.Least[level], node.Domain.Most[level]));
    }
}
