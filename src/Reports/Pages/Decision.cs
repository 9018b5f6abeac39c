using Cohilp.Common;
using Cohilp.Experiments;
using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Reports.Pages;

/// <summary>What a board asks of a plan: what to do, what it brings, how sure that is, and what it rests on.</summary>
internal sealed class Decision(PlanDetails details, SolveResult result, MarketLabels labels)
{
    private const int MostNamed = 4;

    private readonly Money _money = new(labels.Currency);

    /// <summary>The investment over the gain in profit; null where nothing is invested.</summary>
    public string? Payback =>
        Plan.Investment <= 0 ? null
        : Gain <= 0 ? "never"
        : Invariant($"{Plan.Investment / Gain:#,0.0#} {labels.Period ?? "period"}s");

    private Evaluation Plan => details.Plan;

    private double Gain => Plan.Profit - (details.Baseline?.Profit ?? 0);

    private string PerPeriod => labels.Period is { } period ? $" a {period}" : "";

    public string InThreeSentences() => $"{Action()} {Effect()} {Certainty()}";

    public IEnumerable<string> Assumptions()
    {
        var instance = details.Instance;
        var demand = instance.Customers.Sum(customer => customer.Demand.Sum());
        yield return $"Demand is {_money.Of(demand)}{PerPeriod} in all, and does not grow with more stores.";
        yield return instance.DescribeChoice();
        yield return Provenance();
        yield return instance.Distances switch
        {
            { Metric: not Metric.Matrix } => "Distances are straight lines, whatever the roads.",
            { Unit: { } unit } => $"Distances are in {unit}, and the same at every time of day.",
            _ => "Distances are those of the market's own table.",
        };
        yield return instance.Reaction is { } reaction
            ? $"The competitor replies with the {Wording.Count(reaction.Stores, "new store")} that would hurt most."
            : "The competitor does not reply.";
        yield return details.DescribeRules() is [_, ..] rules
            ? $"The plan keeps these rules: {Account.Some(rules, 8)}."
            : "No rule limits the plan.";
        if (Payback is not null)
        {
            yield return $"Payback is the investment over the gain in profit in one {labels.Period ?? "period of the demand"}, without interest or a slow start.";
        }

        if (details.BaselineCaveat is { } caveat)
        {
            yield return caveat;
        }
    }

    private static string Listed(string[] names) =>
        names.Length is > 1 and <= MostNamed
            ? $"{string.Join(", ", names[..^1])} and {names[^1]}"
            : Account.Some(names, MostNamed);

    // The proof is for these figures, so a reader must know which of them rest on observations.
    private string Provenance()
    {
        var instance = details.Instance;
        (string Key, string Name, bool Counts)[] figures =
        [
            ("decay.exponent", "the exponent of distance", true),
            ("decay.offset", "the offset", instance.Decay.Function == DecayFunction.Power),
            ("choice.attractivenessExponent", "the exponent of size", true),
            ("choice.outside", "the pull of other ways to shop", instance.Choice.Outside > 0),
        ];
        var isFitted = figures
            .Where(figure => figure.Counts)
            .ToLookup(figure => labels.Fitted.Contains(figure.Key), figure => figure.Name);
        var ofAttributes = labels
            .Fitted.Except(figures.Select(figure => figure.Key))
            .Select(attribute => $"the weight of {attribute}");
        string[] fitted = [.. isFitted[true], .. ofAttributes];
        var guessed = isFitted[false].Any()
            ? $"Not fitted, and so a guess: {string.Join(", ", isFitted[false])}. "
            : "";
        return (fitted.Length > 0 ? $"Fitted to observations: {string.Join(", ", fitted)}. " : "")
            + guessed
            + "Demand, costs and sizes are as given.";
    }

    private string Action()
    {
        string[] opened =
        [
            .. Plan
                .Facilities.Where((store, n) => details.RevenueBefore[n] is null && store.Replaces is null)
                .OrderByDescending(store => store.Revenue)
                .Select(store => store.Site),
        ];
        string? Changing(string verb, Func<ChangeKind, bool> fits) =>
            details.Changes.Where(change => fits(change.Kind)).Select(change => change.Before.Site).ToArray()
                is [_, ..] stores
                ? $"{verb} {Listed(stores)}"
                : null;
        string?[] steps =
        [
            opened.Length > 0 ? $"open {Wording.Count(opened.Length, "store")}, at {Listed(opened)}" : null,
            Changing("move", kind => kind == ChangeKind.Moves),
            Changing("rebuild", kind => kind is not (ChangeKind.Moves or ChangeKind.Closes)),
            Changing("close", kind => kind == ChangeKind.Closes),
        ];
        var text = string.Join("; ", steps.OfType<string>());
        return text.Length > 0 ? $"{char.ToUpperInvariant(text[0])}{text[1..]}."
            : details.Baseline is null ? "Open no store."
            : "Keep today's stores as they are.";
    }

    private string Effect()
    {
        var share = Invariant($"{100 * Plan.MarketShare:F1}%");
        var effect =
            details.Baseline is not { } today
                ? $"Profit is {_money.Of(Plan.Profit)}{PerPeriod}, with {share} of the market"
            : Gain == 0 ? $"Profit stays at {_money.Of(Plan.Profit)}{PerPeriod}, with {share} of the market"
            : $"Profit {(Gain > 0 ? "rises" : "falls")} by {_money.Of(Math.Abs(Gain))} to {_money.Of(Plan.Profit)}{PerPeriod}, "
                + Invariant($"and our share goes from {100 * today.MarketShare:F1}% to {share}");
        var investment = Payback is null
            ? ""
            : $", for an investment of {_money.Of(Plan.Investment)} that {(Gain > 0 ? $"pays back in {Payback}" : "never pays back")}";
        return $"{effect}{investment}.";
    }

    private string Certainty() =>
        result switch
        {
            { BrokenRules: [_, ..] broken } => $"It breaks {Wording.Count(broken.Length, "rule")}.",
            { Gap: <= Reference.HitWithin } => "Under the assumptions below, it is proved that no plan earns more.",
            { Bound: { } bound, Profit: { } profit } =>
                $"Under the assumptions below, no plan earns over {_money.Of(bound - profit)} more.",
            _ => "It has not been compared with other plans, so a better one may exist.",
        };
}
