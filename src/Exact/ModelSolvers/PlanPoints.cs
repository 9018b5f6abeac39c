using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Solving;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>
/// Turns plans into points of a formulation and back, minding any constraints that its user added. One for each thread.
/// </summary>
internal sealed class PlanPoints(Formulation formulation, SolverRun run)
{
    // Rounding tries the columns that are open at least so far.
    private const double LeastOpen = 1e-4;

    // Of those it tries this many, and two more for each store of the point.
    private const int LeastTries = 8;

    private readonly Evaluator _evaluator = new(run.Market, run);

    /// <summary>A layout's point at its best attractiveness; null if that breaks a rule or a constraint.</summary>
    /// <param name="layout">The layout, if there is one.</param>
    /// <param name="others">A point that gives the values of added variables.</param>
    public double[]? Of(int[]? layout, double[]? others = null)
    {
        if (layout is null || !run.Market.Rules.Allows(layout))
        {
            return null;
        }

        var point = formulation.PointOf(_evaluator, layout, null, others);
        return formulation.Model.Violations(point).Count == 0 ? point : null;
    }

    /// <summary>Rounds a point to a feasible one. Null if that fails, or earns no more than a given profit.</summary>
    public double[]? Rounded(double[] point, double profitToBeat)
    {
        int[][] layouts = [formulation.LayoutOf(point), RoundedGreedily(point)];
        return layouts
            .Where(layout => run.Market.Rules.Allows(layout))
            .Select(layout => (Layout: layout, Profit: _evaluator.BestProfit(layout)))
            .Where(plan => plan.Profit > profitToBeat)
            .OrderByDescending(plan => plan.Profit)
            .Select(plan => Of(plan.Layout, point))
            .FirstOrDefault(found => found is not null);
    }

    /// <summary>A solver's own attractiveness stands only where an added constraint rules out the exact one.</summary>
    public double[]? Polished(ImmutableArray<double>? found)
    {
        if (found?.ToArray() is not { } point)
        {
            return null;
        }

        return Of(formulation.LayoutOf(point), point) ?? point;
    }

    public Evaluation Score(double[] point) => run.Score(formulation.LayoutOf(point), formulation.SizesOf(point));

    // The most open columns come first. Each stays if it adds profit, or while the constraints ask for more.
    private int[] RoundedGreedily(double[] point)
    {
        var columns = (
            from site in Enumerable.Range(0, formulation.X.Length)
            from level in Enumerable.Range(0, run.Market.Levels)
            let open = point[formulation.X[site][level].Index]
            where open > LeastOpen
            orderby open descending
            select (Site: site, Level: level, Open: open)
        ).ToArray();
        var layout = run.Market.Rules.Sites.Required();
        var profit = ProfitOf(layout, point);
        foreach (var (site, level, _) in columns.Take(LeastTries + (int)(2 * columns.Sum(column => column.Open))))
        {
            if (layout[site] == Layouts.Closed && !run.IsOverdue)
            {
                layout[site] = level;
                var withIt = ProfitOf(layout, point);
                layout[site] = withIt >= profit ? level : Layouts.Closed;
                profit = Math.Max(profit, withIt);
            }
        }

        return layout;
    }

    // Negative infinity for a layout that is not allowed.
    private double ProfitOf(int[] layout, double[] others)
    {
        var isAllowed = formulation.Added.Any() ? Of(layout, others) is not null : run.Market.Rules.Allows(layout);
        return isAllowed ? _evaluator.BestProfit(layout) : double.NegativeInfinity;
    }
}
