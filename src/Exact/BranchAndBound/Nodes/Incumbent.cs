using Cohilp.Core.Scoring;

namespace Cohilp.BranchAndBound.Nodes;

/// <summary>The best plan known, and the highest bound among everything that was set aside.</summary>
internal sealed class Incumbent(Objective objective, ScoredLayout plan)
{
    /// <summary>Its profit is the objective's own value.</summary>
    public ScoredLayout Plan { get; private set; } = plan;

    public int[] Layout => Plan.Layout;

    /// <summary>On the scale of the bounds.</summary>
    public double Profit => objective.Offset + Plan.Profit;

    /// <summary>
    /// No plan that was set aside has a higher value. A good plan never raises it, so a bound that is too low shows.
    /// </summary>
    public double PrunedBound { get; private set; } = double.NegativeInfinity;

    /// <summary>Bounds up to this are within the requested gap of the best known plan.</summary>
    public double Cutoff => objective.Offset + objective.Cutoff(Plan.Profit);

    /// <summary>With the same plan, and nothing set aside yet.</summary>
    public Incumbent Copy() => new(objective, Plan);

    public void Offer(ScoredLayout candidate) => Keep(objective.Value(candidate, Profit));

    /// <summary>Takes the one plan that is left of a node, and sets it aside with all that its score leaves open.</summary>
    public void Settle(ScoredLayout leaf, double nodeBound = double.PositiveInfinity)
    {
        var valued = objective.Value(leaf, Profit);
        Keep(valued);
        PrunedBound = Math.Max(PrunedBound, Math.Min(valued.UpperBound, ValueOf(nodeBound)));
    }

    /// <summary>A bound as a limit on the objective's own value.</summary>
    public double ValueOf(double bound) => bound - objective.Offset;

    public bool IsWithinGap(double bound) => ValueOf(bound) <= objective.Cutoff(Plan.Profit);

    /// <summary>
    /// Whether plans with this bound can be set aside. If so, the caller must do it: the bound is now on record.
    /// </summary>
    public bool Prunes(double bound)
    {
        var prunes = IsWithinGap(bound);
        if (prunes)
        {
            PrunedBound = Math.Max(PrunedBound, ValueOf(bound));
        }

        return prunes;
    }

    public void Merge(Incumbent other)
    {
        Keep(other.Plan);
        PrunedBound = Math.Max(PrunedBound, other.PrunedBound);
    }

    private void Keep(ScoredLayout valued) => Plan = valued.Profit > Plan.Profit ? valued : Plan;
}
