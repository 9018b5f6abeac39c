namespace Cohilp.Checker;

/// <summary>What the checker itself has found for an instance, with a certificate's help.</summary>
/// <param name="Plan">The certificate's plan, which keeps every rule; null if it has none.</param>
/// <param name="Profit">That plan earns at least this, also after the competitor's worst reply.</param>
/// <param name="Bound">No allowed plan earns more. It is minus infinity where no plan is allowed.</param>
/// <param name="Gap">The gap between the two, as in a result.</param>
public sealed record Verification(Plan? Plan, double? Profit, double Bound, double? Gap)
{
    /// <summary>Whether it is proved that no plan is allowed.</summary>
    public bool IsInfeasible => double.IsNegativeInfinity(Bound);

    /// <summary>Whether the plan is proved to be the best, to within a relative gap.</summary>
    public bool IsOptimal(double gap = 1e-6) => Gap <= gap;
}
