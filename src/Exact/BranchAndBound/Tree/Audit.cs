using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>A step of the tree has cut off an audited plan. That is a bug.</summary>
internal sealed class AuditException(string message) : InvalidOperationException(message);

/// <summary>
/// Follows a known plan through the tree, as the debug solutions of SCIP and HiGHS do. Each step must leave it in a
/// node, or set it aside, under a bound that is no lower than its profit. That holds whatever the incumbent is.
/// </summary>
internal sealed class Audit
{
    // A share of the plan's revenue and costs, well above their rounding.
    private const double Rounding = 1e-11;

    private readonly int[] _layout;
    private readonly double[] _sizes;
    private readonly double _profit;
    private readonly double _leastBound;

    /// <param name="layout">An allowed layout.</param>
    /// <param name="plan">Its score at its best attractiveness.</param>
    public Audit(int[] layout, Evaluation plan)
    {
        _layout = layout;
        _sizes = new double[layout.Length];
        foreach (var (store, facility) in Layouts.OpenColumns(layout).Zip(plan.Facilities))
        {
            _sizes[store.Site] = facility.Attractiveness;
        }

        _profit = plan.SureProfit;
        _leastBound = _profit - plan.ReplySlack - Rounding * plan.Turnover;
    }

    /// <summary>Has a node visited, and checks what becomes of the plan if the node holds it.</summary>
    public Node[] Visit(Node node, Incumbent incumbent, Func<Incumbent, Node[]> visit)
    {
        if (!Holds(node))
        {
            return visit(incumbent);
        }

        // A fresh incumbent shows what this visit alone sets aside.
        var own = incumbent.Copy();
        try
        {
            var children = visit(own);
            var step =
                !Holds(node) ? "a fixing"
                : children.Length == 0 ? "a prune"
                : node.Bound < _leastBound ? "a bound"
                : "a split";
            Check(step, children, own.PrunedBound);
            return children;
        }
        finally
        {
            incumbent.Merge(own);
        }
    }

    /// <summary>Checks a step that has left some nodes, and has set the rest aside under a bound.</summary>
    public void Check(string step, IEnumerable<Node> nodes, double setAside) =>
        Check(step, nodes.Where(Holds).Select(node => node.Bound).Append(setAside).Max());

    public void Check(string step, double bound)
    {
        if (!(bound >= _leastBound))
        {
            throw new AuditException(
                Invariant($"The audit failed: {step} cuts off the known plan. ")
                    + Invariant($"It earns {_profit}, but is left under a bound of {bound}.")
            );
        }
    }

    private bool Holds(Node node) => node.Holds(_layout, _sizes);
}
