using Cohilp.Model.Scoring;

namespace Cohilp.Model.Runs;

/// <summary>
/// The best plans known, and the highest bound among everything that was set aside. As a rule one plan is wanted. For the
/// best few, a node is pruned against the last of them.
/// </summary>
public sealed class Incumbent(Objective objective, ScoredLayout plan, int wanted = 1)
{
    // The highest bound of a node that was pruned.
    private double _prunedNodes = double.NegativeInfinity;

    // The single plans that were set aside, with their limits in place of their profits.
    private PlanRanking _settled = new(wanted);

    /// <summary>Their profits are the objective's own values.</summary>
    public PlanRanking Ranking { get; private set; } = new PlanRanking(wanted).With(plan);

    public int Wanted => wanted;

    public ScoredLayout Plan => Ranking.Plans[0];

    public int[] Layout => Plan.Layout;

    /// <summary>On the scale of the bounds.</summary>
    public double Profit => objective.Offset + Plan.Profit;

    /// <summary>On that scale, what a plan must exceed to be kept. Minus infinity while there is room.</summary>
    public double ProfitToBeat => objective.Offset + Ranking.ToBeat;

    /// <summary>
    /// No plan that was set aside has a higher value. A good plan never raises it, so a bound that is too low shows.
    /// </summary>
    public double PrunedBound => BoundWithout([]);

    /// <summary>A limit on the value of the plans that a proof has left unexplored, once it has ended.</summary>
    public double UnexploredBound { get; set; } = double.PositiveInfinity;

    /// <summary>
    /// Bounds up to this are within the requested gap of the last plan. While there is room for more, it is only a guess,
    /// for the search to steer by.
    /// </summary>
    public double Cutoff => objective.Offset + objective.Cutoff(Ranking.Plans[^1].Profit) - Shortfall;

    // The missing plans are taken to earn a good deal less, so that no gap which steers the search is ever zero.
    private double Shortfall => Ranking.IsFull ? 0 : 1 + Math.Abs(Ranking.Plans[^1].Profit);

    /// <summary>With the same plans, and nothing set aside yet.</summary>
    public Incumbent Copy() => new(objective, Plan, wanted) { Ranking = Ranking };

    public bool Has(int[] layout) => Ranking.Has(layout);

    public void Offer(ScoredLayout candidate) => Ranking = Ranking.With(objective.Value(candidate, ProfitToBeat));

    /// <summary>Takes the one plan that is left of a node, and sets it aside with all that its score leaves open.</summary>
    public void Settle(ScoredLayout leaf, double nodeBound = double.PositiveInfinity)
    {
        var valued = objective.Value(leaf, ProfitToBeat);
        Ranking = Ranking.With(valued);
        var limit = Math.Min(valued.UpperBound, ValueOf(nodeBound));
        if (limit > _settled.ToBeat)
        {
            _settled = _settled.With(new ScoredLayout(leaf.Layout, limit));
        }
    }

    /// <summary>A bound as a limit on the objective's own value.</summary>
    public double ValueOf(double bound) => objective.Below(bound - objective.Offset);

    public bool IsWithinGap(double bound) =>
        Ranking.IsFull ? ValueOf(bound) <= objective.Cutoff(Ranking.ToBeat) : double.IsNegativeInfinity(bound);

    /// <summary>
    /// Whether plans with this bound can be set aside. If so, the caller must do it: the bound is now on record.
    /// </summary>
    public bool Prunes(double bound)
    {
        var prunes = IsWithinGap(bound);
        if (prunes)
        {
            _prunedNodes = Math.Max(_prunedNodes, ValueOf(bound));
        }

        return prunes;
    }

    /// <summary>Once a proof has ended: a limit on the value of every plan but the first so many of the ranking.</summary>
    internal double BoundAfter(int plans) => Math.Max(UnexploredBound, BoundWithout(Ranking.Plans.AsSpan(0, plans)));

    public void Merge(Incumbent other)
    {
        Ranking = Ranking.With(other.Ranking);
        _settled = _settled.With(other._settled);
        _prunedNodes = Math.Max(_prunedNodes, other._prunedNodes);
    }

    private double BoundWithout(ReadOnlySpan<ScoredLayout> plans)
    {
        foreach (var leaf in _settled.Plans)
        {
            if (PlanRanking.Find(plans, leaf.Layout) < 0)
            {
                return Math.Max(_prunedNodes, leaf.Profit);
            }
        }

        // A leaf that found no room has a limit no higher than the last that did.
        return Math.Max(_prunedNodes, _settled.ToBeat);
    }
}
