using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Tables;

/// <summary>A result in words, the same on the terminal and on a page.</summary>
public static class PlanText
{
    /// <summary>What is proved, for someone who does not know what a gap is.</summary>
    public static string Verdict(Instance instance, SolveResult result) =>
        result switch
        {
            { Status: SolveStatus.Infeasible } => "No plan is allowed: this is proved.",
            { Profit: not { } } => "No plan was found. One may still exist.",
            _ when !instance.Sites.Any(IsCandidate) => instance.FindUnsizedOpenSites().IsEmpty
                ? "There was nothing to choose: the market has no candidate sites."
                : "There was nothing to choose but the open stores' attractiveness: the market has no candidate sites.",
            { Bound: { } bound, Gap: > Reference.HitWithin and var gap, Profit: { } profit } =>
                $"No plan can earn more than {Wording.Amount(bound)}. "
                    + $"This one is at most {Wording.Amount(bound - profit)} below the best possible, "
                    + $"a gap of {Wording.Percent(gap)}.",
            { Gap: > 0 } => "This plan is proved optimal: no other plan earns more, to within one part in a million.",
            { Gap: not null } => "This plan is proved optimal: no other plan earns more.",
            _ => "Nothing is proved about this plan: a better one may exist.",
        };

    /// <summary>What would most help a run that was stopped at a wide gap; null for any other.</summary>
    public static string? HowToNarrow(Instance instance, SolveResult result)
    {
        const double WideGap = 0.01;
        if (result is not { Status: SolveStatus.Feasible, Gap: > WideGap })
        {
            return null;
        }

        var remedy =
            result.Solver is not ("auto" or "bnb") ? "the stronger bounds of --solver auto"
            : instance.MaxLoss is not null ? "a higher maxLoss"
            : instance.Reaction is not null ? "fewer stores in the competitor's reply"
            : HasSizesToChoose(instance) ? "sizes that are fixed, or that have closer limits"
            : "fewer candidate sites";
        return $"A longer --time-limit would narrow the gap, and so would {remedy}.";
    }

    /// <summary>A store's level, then any design, and its year where there are several to choose from.</summary>
    public static string Kind(Instance instance, FacilityOutcome store) =>
        instance.LevelName(store.Level)
        + (store.Design is null ? "" : $", {store.Design}")
        + (store.Opens is { } year && instance.Horizon?.Phases.Length > 1 ? $", year {year}" : "");

    public static string Size(Instance instance)
    {
        var open = instance.Sites.Count(site => site.Open is not null);
        return $"{Wording.Count(instance.Customers.Length, "customer")}, "
            + (open > 0 ? $"{Wording.Count(open, "open store")}, " : "")
            + $"{Wording.Count(instance.Sites.Length - open, "candidate site")} and "
            + Wording.Count(instance.Competitors.Length, "competitor");
    }

    /// <summary>
    /// What the plan gains over today, and how much of the best possible gain is proved; null without open sites.
    /// </summary>
    public static string? Gain(PlanDetails details, SolveResult result)
    {
        if (details.Baseline is not { } today)
        {
            return null;
        }

        var gain = details.Plan.Profit - today.Profit;
        var change =
            $"It earns {Wording.Amount(Math.Abs(gain))} {(gain < 0 ? "less" : "more")} than today's stores{(details.Changes.IsEmpty ? " alone" : "")}";
        var sentence =
            result.Gap > Reference.HitWithin && details.GapOfGain(result.Bound) is { } part
                ? $"{change}; the gap is {Wording.Percent(part)} of the most that can be gained."
                : $"{change}.";
        return details.BaselineCaveat is { } caveat ? $"{sentence} {caveat}" : sentence;
    }

    /// <summary>Null for a plan that keeps the rules.</summary>
    public static string? BrokenRules(SolveResult result) =>
        result.BrokenRules.IsEmpty
            ? null
            : $"It breaks {Wording.Count(result.BrokenRules.Length, "rule")}: {string.Join("; ", result.BrokenRules)}.";

    /// <summary>Null where the competitor stands still.</summary>
    public static string? Reply(Evaluation plan, Func<string, string>? nameOf = null)
    {
        const int MostNamed = 12;
        if (plan.Reply is not { Before: { } before } reply)
        {
            return null;
        }

        var sites =
            string.Join(", ", reply.Sites.Take(MostNamed).Select(nameOf ?? (id => id)))
            + (reply.Sites.Length > MostNamed ? $" and {reply.Sites.Length - MostNamed} more" : "");
        var outcome = reply.IsProvedWorst ? "" : $" At least {Wording.Amount(reply.GuaranteedProfit)} is guaranteed.";
        var kind = reply.IsProvedWorst ? "worst reply" : "worst reply found";
        return reply.Sites.IsEmpty
            ? $"The competitor's {kind} is to open nothing.{outcome}"
            : $"The competitor's {kind} opens at {sites}, and takes profit from "
                + $"{Wording.Amount(before.Profit)} to {Wording.Amount(plan.Profit)}.{outcome}";
    }

    /// <summary>Null where nothing is invested and there is no budget.</summary>
    public static string? Investment(PlanDetails details) =>
        details.Instance.Budget is { } budget
            ? $"{Wording.Amount(details.Plan.Investment)} of a budget of {Wording.Amount(budget)}"
        : details.Plan.Investment > 0 ? Wording.Amount(details.Plan.Investment)
        : null;

    private static bool HasSizesToChoose(Instance instance) =>
        instance.Levels.Any(level => level.MinAttractiveness < level.MaxAttractiveness)
        && instance.Sites.Any(site => site.Attractiveness is null);

    private static bool IsCandidate(Site site) => site.MayClose || (site.Open is null && site.Levels?.IsEmpty != true);
}
