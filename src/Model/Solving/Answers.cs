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

/// <summary>The profit that a plan loses in one future, against that future's own best plan.</summary>
/// <param name="Future">The future's name.</param>
/// <param name="Best">The result if that future were certain.</param>
/// <param name="Loss">What the plan earns less there. Null unless both have a plan.</param>
public sealed record FutureRegret(string Future, SolveResult Best, ProfitLoss? Loss);

/// <summary>What solving for each future alone shows of a plan for all of them.</summary>
/// <param name="Regrets">In the order of the futures.</param>
/// <param name="Likeliest">The name of the future with the highest probability, and of equal ones the first.</param>
/// <param name="GainOverLikeliest">
/// How much more the plan earns over all futures than the best plan of that one would. This is the value of the stochastic
/// solution. It is null if that future was not solved.
/// </param>
/// <param name="SitesInEveryFuture">The ids of the candidates that the best plan of every future opens.</param>
public sealed record FutureComparison(
    ImmutableArray<FutureRegret> Regrets,
    string Likeliest,
    double? GainOverLikeliest,
    ImmutableArray<string> SitesInEveryFuture
);
