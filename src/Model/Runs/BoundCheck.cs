namespace Cohilp.Model.Runs;

/// <summary>
/// One of our own bounds lies below a plan's profit. That is a bug, and nothing may turn it into a result.
/// </summary>
public sealed class InvalidBoundException(string solver, double bound, double profit)
    : InvalidOperationException(Invariant($"{solver} gave the bound {bound}, but a plan earns {profit}."));

/// <summary>Tells a bound that rounding left just below a plan's profit from one that is wrong.</summary>
public static class BoundCheck
{
    /// <summary>A share of revenue and costs, with which the rounding of a profit grows however small it is.</summary>
    internal const double Rounding = 1e-9;

    // General solvers meet each constraint to about this.
    private const double SolverTolerance = 1e-6;

    /// <summary>Whether a plan shows that one of our own bounds is wrong.</summary>
    public static bool RefutesOurs(Evaluation plan, double bound) =>
        bound < plan.SureProfit - plan.ReplySlack - Rounding * plan.Turnover;

    /// <summary>Whether a plan shows that a general solver's bound is wrong by more than its tolerances.</summary>
    public static bool RefutesOutside(Evaluation plan, double bound, GapScale scale) =>
        RefutesOurs(plan, bound) && bound < plan.Profit - SolverTolerance * scale.Unit(plan.Profit);
}
