using Cohilp.Model.Scoring;

namespace Cohilp.Model.Runs;

/// <summary>What a tree maximises, and how closely. As a rule it is the profit of the tree's own market.</summary>
public class Objective(GapScale scale, double gap)
{
    // A shade inside the requested gap, which leaves room for rounding and for the proof of the plan's worst reply.
    private const double UsedGap = 0.99;

    // A bound this close below a whole number may be that number, with some rounding.
    private const double WholeSlack = 1e-3;

    /// <summary>What the market's profit exceeds the objective by.</summary>
    public virtual double Offset => 0;

    /// <summary>Whether every plan's value is a whole number.</summary>
    public bool IsWhole { get; init; }

    /// <summary>The highest value that a plan can have under a bound.</summary>
    public double Below(double bound) => IsWhole ? Math.Floor(bound + WholeSlack) : bound;

    /// <summary>Plans whose value is no higher than the answer are within the gap of this one.</summary>
    public virtual double Cutoff(double value) =>
        IsWhole ? Below(value + Tolerance(value)) + 1 - 2 * WholeSlack : value + Tolerance(value);

    /// <summary>A plan with its value in place of its profit. Below the profit to beat, a limit on it will do.</summary>
    public virtual ScoredLayout Value(ScoredLayout plan, double profitToBeat) => plan;

    protected double Tolerance(double profit) => UsedGap * gap * scale.Unit(profit * (1 - gap));
}
