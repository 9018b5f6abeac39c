using System.ComponentModel;
using Cohilp.Model.Runs;

namespace Cohilp.Model;

/// <summary>Where a run stands.</summary>
/// <param name="Seconds">Time since it began.</param>
/// <param name="Profit">The best profit so far, if there is a plan.</param>
/// <param name="Bound">The best proved bound so far, if there is one.</param>
public sealed record SolveProgress(double Seconds, double? Profit, double? Bound)
{
    /// <summary>The relative gap, where both are known.</summary>
    public double? Gap => Scale.Between(Bound, Profit);

    /// <summary>
    /// The part of the solver that made this step, such as <c>greedy</c> or <c>rounding</c> for a better plan, or the
    /// name of a relaxation for a tighter bound. Null where the solver has no such parts.
    /// </summary>
    public string? Worker { get; init; }

    /// <summary>The sites and levels of the best plan so far; null where the solver does not tell them.</summary>
    public Plan? Plan { get; init; }

    /// <summary>How the gap is measured.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public GapScale Scale { get; init; } = GapScale.Ordinary;
}
