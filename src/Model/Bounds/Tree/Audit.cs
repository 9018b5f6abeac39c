using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Tree;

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

    private readonly double _leastBound;

    /// <param name="market">The market.</param>
    /// <param name="layout">An allowed layout.</param>
    /// <param name="plan">Its score at its best attractiveness.</param>
    public Audit(Market market, int[] layout, Evaluation plan)
    {
        Layout = layout;
        Sizes = new double[layout.Length];
        var open = Enumerable.Range(0, layout.Length).Where(site => layout[site] != Market.Closed);
        foreach (var (site, facility) in open.Zip(plan.Facilities))
        {
            Sizes[site] = facility.Attractiveness;
        }

        Market = market;
        Profit = plan.SureProfit;
        _leastBound = Profit - plan.ReplySlack - Rounding * (plan.Revenue + plan.FixedCost + plan.AttractivenessCost);
    }

    public Market Market { get; }

    public int[] Layout { get; }

    /// <summary>By site.</summary>
    public double[] Sizes { get; }

    public double Profit { get; }

    /// <summary>Visits a node, and checks what becomes of the plan if the node holds it.</summary>
    public TNode[] Visit<TNode>(TNode node, Incumbent incumbent, INodeSolver<TNode> solver)
        where TNode : ITreeNode
    {
        if (!node.Holds(this))
        {
            return solver.Solve(node, incumbent);
        }

        // A fresh incumbent shows what this visit alone sets aside.
        var own = incumbent.Copy();
        try
        {
            var children = solver.Solve(node, own);
            var step =
                !node.Holds(this) ? "a fixing"
                : children.Length == 0 ? "a prune"
                : node.Bound < _leastBound ? "a bound"
                : "a split";
            Check(step, children, own.Ceiling);
            return children;
        }
        finally
        {
            incumbent.Merge(own);
            if (own.Lead is { } lead)
            {
                incumbent.Suggest(lead);
            }
        }
    }

    /// <summary>Checks a step that has left some nodes, and has set the rest aside under a bound.</summary>
    public void Check<TNode>(string step, IEnumerable<TNode> nodes, double setAside)
        where TNode : ITreeNode =>
        Check(step, nodes.Where(node => node.Holds(this)).Select(node => node.Bound).Append(setAside).Max());

    public void Check(string step, double bound)
    {
        if (!(bound >= _leastBound))
        {
            throw new AuditException(
                Invariant($"The audit failed: {step} cuts off the known plan. ")
                    + Invariant($"It earns {Profit}, but is left under a bound of {bound}.")
            );
        }
    }
}
