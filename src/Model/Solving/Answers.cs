namespace Cohilp.Model;

/// <summary>The profit that is lost to one rule, found by solving again without it.</summary>
/// <param name="Rule">Its name, such as <c>spacing</c>.</param>
/// <param name="Without">The result without it; null where the market then has no optimum.</param>
/// <param name="Loss">What the rule costs. Null unless both runs have a plan.</param>
public sealed record RuleCost(string Rule, SolveResult? Without, ProfitLoss? Loss);

/// <summary>The profit that is lost by deciding one site the other way, and then planning the rest anew.</summary>
/// <param name="Site">The site's id.</param>
/// <param name="IsInPlan">Whether the best plan has a store there, so that this one may not.</param>
/// <param name="Result">The result with that decision forced.</param>
/// <param name="Loss">What that costs. Null where it leaves no plan.</param>
public sealed record SiteRegret(string Site, bool IsInPlan, SolveResult Result, ProfitLoss? Loss);

/// <summary>How much less the best plan earns under one more restriction.</summary>
/// <param name="Amount">The difference between the two plans that were found.</param>
/// <param name="AtLeast">The true difference is proved to be no less.</param>
/// <param name="AtMost">It is proved to be no more; null without a bound.</param>
public readonly record struct ProfitLoss(double Amount, double AtLeast, double? AtMost)
{
    internal static ProfitLoss? Between(SolveResult? free, SolveResult restricted) =>
        (free?.Profit, restricted.Profit) is ({ } high, { } low)
            ? new ProfitLoss(high - low, Math.Max(0, high - restricted.Bound ?? 0), free?.Bound - low)
            : null;
}
