using Cohilp.Model.Bounds.Nearest.Method;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Choice.Nearest;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds.Nearest;

/// <summary>Makes plans from where the method stands, so that the search needs none to start from.</summary>
internal sealed class Roundings(Market market, PrimalDualMethod method)
{
    private readonly NearestScorer _scorer = new(market);

    /// <summary>Scores a layout, and offers it if the rules allow it.</summary>
    public void Offer(int[] layout, Incumbent incumbent)
    {
        var plan = _scorer.Score(layout);
        if (market.Rules.Allows(layout))
        {
            incumbent.Offer(plan);
        }
    }

    /// <summary>Scores the one plan of a node that has no free column.</summary>
    public void Settle(Node leaf, Incumbent incumbent)
    {
        var layout = leaf.Layout();
        if (market.Rules.Allows(layout))
        {
            incumbent.Settle(_scorer.Score(layout));
        }
    }

    /// <summary>
    /// Offers the fractional plan rounded, and the relaxation's own choice. The first also sharpens the excess.
    /// </summary>
    public void OfferBoth(Node node, Incumbent incumbent, double[] excess)
    {
        var chosen = With(node, method.Relaxation.Columns.ChosenSlots);
        var rounded = With(node, method.Plan.Support.FindAll(slot => method.Plan.Share[slot] > 0.5));
        Offer(rounded, incumbent);
        Overstatement.RaiseTo(excess, market, _scorer.Assignment, node.Box);
        if (!chosen.AsSpan().SequenceEqual(rounded))
        {
            Offer(chosen, incumbent);
        }
    }

    /// <summary>
    /// Passes on the fractional plan's most open columns, as many as it has in all, for local search.
    /// </summary>
    public void Suggest(Node node, Incumbent incumbent, double promise)
    {
        var columns = method.Relaxation.Columns;
        var plan = method.Plan.Support.Select(slot => (columns.ColumnOfSlot[slot], method.Plan.Share[slot]));
        if (incumbent.Wants(promise) && Leads.Of(market, node, plan, promise) is { } lead)
        {
            incumbent.Suggest(lead);
        }
    }

    private int[] With(Node node, List<int> slots)
    {
        var layout = node.Layout();
        foreach (var slot in slots)
        {
            var (site, level) = method.Relaxation.Columns.ColumnAt(slot);
            layout[site] = level;
        }

        return layout;
    }
}
