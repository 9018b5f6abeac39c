using Cohilp.BranchAndBound.Nodes;
using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;

namespace Cohilp.BranchAndBound.Lagrangian;

/// <summary>Makes a layout of a fractional plan.</summary>
internal static class PlanRounding
{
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
