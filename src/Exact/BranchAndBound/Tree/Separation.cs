using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>Asks the constraints that are not linear for cuts that suit a node's fractional plan.</summary>
internal static class Separation
{
    /// <summary>False if no plan of the node is allowed.</summary>
    /// <param name="run">The run.</param>
    /// <param name="node">It gets the cuts, and any decisions that come with them.</param>
    /// <param name="plan">Its fractional plan.</param>
    /// <param name="problem">Gives the reduced profits.</param>
    /// <param name="share">How far each cut moves toward the newest.</param>
    public static bool Run(MarketRun run, Node node, OpenColumn[] plan, ColumnProblem problem, double share)
    {
        var rules = run.Market.Rules;
        var open = new double[run.Market.Columns.Count];
        Array.ForEach(plan, column => open[column.Column] = column.Open);
        int[] ranked =
        [
            .. problem
                .Live.Columns.ToArray()
                .Index()
                .Where(column => node.Domain[column.Item] == Decision.Free)
                .OrderByDescending(column => open[column.Item])
                .ThenByDescending(column => problem.Reduced[column.Index])
                .Select(column => column.Item),
        ];

        // The node's parent and sibling keep the cuts that they had.
        Cut?[] cuts = node.Cuts is null ? new Cut?[rules.Rows.Length] : [.. node.Cuts];
        var isAlive = rules.Separate(new CutRequest(node.Domain, open, ranked, share, run.ThrowIfStopped), cuts);
        node.Cuts = cuts;
        return isAlive;
    }
}
