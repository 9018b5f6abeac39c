using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>What a board asks of a plan: what to do, what it brings, how sure that is, and what it rests on.</summary>
public sealed class Decision(
    PlanDetails details,
    SolveResult result,
    MarketLabels labels,
    PlaceNames names,
    ScenarioStory? story = null
)
{
    private const int MostNamed = 4;

    private readonly Money _money = new(labels.Currency);

    /// <summary>The investment over the gain in profit, or under a horizon the discounted payback; null where nothing is invested.</summary>
    public string? Payback =>
        Plan.Investment <= 0 ? null
        : details.Outlook is { Years.IsEmpty: false } outlook
            ? outlook.PaybackYear is { } year ? Wording.Count(year, "year")
                : $"over {Wording.Count(outlook.Years.Length, "year")}"
        : Gain <= 0 ? "never"
        : Invariant($"{Plan.Investment / Gain:#,0.0#} {labels.Period ?? "period"}s");

    public PlaceNames Names => names;

    public string[] BrokenRules => [.. (story?.BrokenRules ?? [.. result.BrokenRules]).Select(Plain)];

    /// <summary>What is proved, and among which plans.</summary>
    public string Verdict =>
        PlanText.Verdict(details.Instance, result)
        + (
            story?.HoldsSteps == true && result.Bound is not null
                ? " That is among the plans that keep the steps taken by hand."
                : ""
        );

    private Evaluation Plan => details.Plan;

    private bool RivalsChange => details.AddedCompetitors.Length + details.RemovedCompetitors.Length > 0;

    // What our own steps add, beyond what the rivals' changes would do anyway.
    private double Gain => Plan.Profit - (details.Baseline?.Profit ?? 0) - details.EffectOfCompetitors;

    private string Given =>
        story?.HoldsSteps == true
            ? "With the steps taken by hand, and under the assumptions below"
            : "Under the assumptions below";

    private string PerPeriod => labels.Period is { } period ? $" a {period}" : "";

    private string Measure =>
        (
            details.Instance.Futures.IsEmpty ? ""
            : Plan.WorstFuture is null ? "expected "
            : "worst-case "
        ) + (details.Instance.Horizon is null ? "profit" : "net present value");

    private string Span =>
        details.Instance.Horizon is { } horizon ? $" over {Wording.Count(horizon.Years, "year")}" : PerPeriod;

    public string InThreeSentences() => $"{Action()} {Effect()} {Certainty()}";

    /// <summary>How far the forecast of its new stores can be trusted; null for a plan without any.</summary>
    public string? Trust =>
        details.Sources.Any(sources => sources is not null) ? ForecastRange.Explain(labels.Range) : null;

    /// <summary>Every change, with ours apart from the rivals'.</summary>
    public (string Heading, string[] Items)[] Changes()
    {
        var changes = new ChangeSentences(details, Names, _money);
        return
        [
            // For any other plan, the tables of stores have these.
            ("What we do", story is null ? [] : [.. changes.Ours()]),
            ("What rivals do", [.. changes.OfRivals()]),
            ("Limits set for this scenario", story?.Conditions ?? []),
        ];
    }

    public IEnumerable<string> Assumptions()
    {
        var instance = details.Instance;
        var demand = instance.Customers.Sum(customer => customer.Demand.Sum());
        yield return $"Demand is {_money.Of(demand)}{PerPeriod} in all, and does not grow with more stores.";
        if (instance.Horizon is { } horizon)
        {
            yield return Invariant(
                $"That is the first year's demand. It grows by {100 * horizon.Growth:0.##}% a year, unless a customer has its own rate. "
            ) + "Costs do not grow, and the stores are worth nothing after the horizon.";
        }

        yield return instance.DescribeChoice();
        yield return Provenance();
        if (instance.Margin < 1)
        {
            yield return $"Revenue is sales, of which we keep {TextTable.Share(instance.Margin)} before the stores' costs.";
        }

        yield return instance.Distances switch
        {
            { Metric: not Metric.Matrix } => "Distances are straight lines, whatever the roads.",
            { Unit: { } unit } => $"Distances are in {unit}, and the same at every time of day.",
            _ => "Distances are those of the market's own table.",
        };
        yield return instance.Reaction is { } reaction
            ? $"The competitor replies with the {Wording.Count(reaction.Stores, "new store")} that would hurt most."
            : "The competitor does not reply.";
        if (details.DescribeRules() is [_, ..] rules)
        {
            yield return $"The plan keeps these rules: {Account.Some(rules.Select(Plain), 8)}.";
        }
        else if (BrokenRules.Length == 0 && story is null or { Conditions: [] })
        {
            yield return "No rule limits the plan.";
        }

        if (Payback is not null && instance.Horizon is null)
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
                .Select(store => Names.Site(store.Site)),
        ];
        string? Changing(string verb, Func<ChangeKind, bool> fits) =>
            details
                .Changes.Where(change => fits(change.Kind))
                .Select(change => Names.Site(change.Before.Site))
                .ToArray()
                is [_, ..] stores
                ? $"{verb} {Listed(stores)}"
                : null;
        string?[] steps =
        [
            opened.Length > 0 ? $"open {Wording.Count(opened.Length, "store")}, at {Listed(opened)}" : null,
            Changing("move", kind => kind == ChangeKind.Moves),
            Changing("enlarge", kind => kind == ChangeKind.Grows),
            Changing("shrink", kind => kind == ChangeKind.Shrinks),
            Changing("refit", kind => kind == ChangeKind.Refitted),
            Changing("close", kind => kind == ChangeKind.Closes),
        ];
        var text = string.Join("; ", steps.OfType<string>());
        return text.Length > 0 ? $"{char.ToUpperInvariant(text[0])}{text[1..]}."
            : details.Baseline is null ? "Open no store."
            : "Keep today's stores as they are.";
    }

    private string Plain(string rule) => RuleWords.Plain(Names.InText(rule));

    private string Effect()
    {
        var share = Invariant($"{100 * Plan.MarketShare:F1}%");
        var change = Gain + details.EffectOfCompetitors;
        var effect =
            details.Baseline is not { } today
                ? $"{Measure} is {_money.Of(Plan.Profit)}{Span}, with {share} of the market"
            : change == 0 ? $"{Measure} stays at {_money.Of(Plan.Profit)}{Span}, with {share} of the market"
            : $"{Measure} {(change > 0 ? "rises" : "falls")} by {_money.Of(Math.Abs(change))} to {_money.Of(Plan.Profit)}{Span}{WhoseDoing()}, "
                + Invariant($"and our share goes from {100 * today.MarketShare:F1}% to {share}");
        var investment = Payback is null
            ? ""
            : $", for an investment of {_money.Of(Plan.Investment)} that {(Gain > 0 ? $"pays back in {Payback}" : details.Instance.Horizon is null ? "never pays back" : "does not pay back by then")}";
        return RivalsChange
            ? $"If {WhatRivalsDo()}, {effect}{investment}."
            : $"{char.ToUpperInvariant(effect[0])}{effect[1..]}{investment}.";
    }

    private string WhoseDoing() =>
        RivalsChange
            ? $" ({_money.Change(details.EffectOfCompetitors)} by the rivals' doing, and {_money.Change(Math.Round(Gain, 6))} by ours)"
            : "";

    private string WhatRivalsDo()
    {
        string[] closing = [.. details.RemovedCompetitors.Select(Names.Rival)];
        string[] opening = [.. details.AddedCompetitors.Select(Names.Rival)];
        string?[] events =
        [
            closing.Length == 0 ? null : $"rivals close {Listed(closing)}",
            opening.Length == 0 ? null : $"rivals open at {Listed(opening)}",
        ];
        return string.Join(", and ", events.OfType<string>());
    }

    private string Certainty() =>
        result switch
        {
            _ when BrokenRules is [_, ..] broken => $"It breaks {Wording.Count(broken.Length, "rule")}.",
            { Gap: <= Reference.HitWithin } => $"{Given}, it is proved that no plan earns more.",
            { Bound: { } bound, Profit: { } profit } =>
                $"{Given}, no plan earns over {_money.Of(bound - profit)} more.",
            _ => "It has not been compared with other plans, so a better one may exist.",
        };
}
