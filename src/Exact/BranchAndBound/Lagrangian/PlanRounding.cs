using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>Makes a layout of a fractional plan.</summary>
internal static class PlanRounding
{
    /// <summary>An allowed layout near the plan: by plain rounding, or else by a dive with propagation. Null if both fail.</summary>
    public static int[]? Allowed(MarketRun run, Node node, OpenColumn[] plan)
    {
        var market = run.Market;
        var rounded = Layout(market, node, plan);
        if (market.Rules.Allows(rounded))
        {
            return rounded;
        }

        // New stores come first, since a store of today that they hurt too much may still be replaced.
        bool IsLikelyNew(OpenColumn column) =>
            column.Open >= 0.5 && market.Rules.IsNew(market.Columns[column.Column].Site);

        int[] wishes =
        [
            .. plan.OrderByDescending(IsLikelyNew)
                .ThenByDescending(column => column.Open)
                .Select(column => column.Column),
        ];
        var stores = (int)Math.Round(plan.Sum(column => column.Open));
        return new Feasibility(market.Rules, () => run.ShouldStop).Dive(node.Domain, wishes, stores);
    }

    /// <summary>
    /// Takes each level's most open columns, as many as the plan has there in all, while the constraints' rows have room.
    /// The layout may still fall short of a minimum.
    /// </summary>
    public static int[] Layout(Market market, Node node, OpenColumn[] plan)
    {
        var layout = node.Domain.Layout();
        var activities = Activities.Of(market.Rules, layout);
        var wanted = new double[market.Levels];
        var order = new int[plan.Length];
        var keys = new double[plan.Length];
        for (var n = 0; n < plan.Length; n++)
        {
            wanted[market.Columns[plan[n].Column].Level] += plan[n].Open;
            order[n] = plan[n].Column;
            keys[n] = -plan[n].Open;
        }

        Array.Sort(keys, order);
        foreach (var column in order)
        {
            var (site, level) = market.Columns[column];
            var count = Math.Clamp(Math.Round(wanted[level]), node.Domain.Least[level], node.Domain.Most[level]);
            var isFree = node.Domain[column] == Decision.Free && layout[site] == Layouts.Closed;
            if (isFree && activities[level] < count && activities.AllowMove(column, Activities.None))
            {
                layout[site] = level;
                activities.Open(column);
            }
        }

        return layout;
    }
}
