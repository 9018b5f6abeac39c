using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Plans;

namespace Cohilp.Model;

/// <summary>What planners want to know of a plan beyond its score.</summary>
public sealed class PlanDetails
{
    private readonly Evaluator _evaluator;
    private readonly double[] _attractiveness;
    private readonly Patronage[] _patronage;

    /// <summary>Works out the details of a scored plan, such as a result's best.</summary>
    /// <exception cref="InputException">The plan is not one of this instance.</exception>
    public PlanDetails(Instance instance, Evaluation plan)
        : this(new Market(instance), plan) { }

    internal PlanDetails(Market market, Evaluation plan)
    {
        var instance = market.Stated;
        Instance = instance;
        Plan = plan;
        var unanswered = new Evaluator(instance.Reaction is null ? market : market.Game.Unanswered);
        int[] reply = [.. (plan.Reply?.Sites ?? []).Select(id => unanswered.Plans.BlueprintsOf(id).First())];
        ReplySites = [.. reply.Select(market.PlaceOf)];
        _evaluator = new Evaluator(
            ReplySites.IsEmpty ? unanswered.Market.InFuture(plan.WorstFuture) : market.Game.After(reply)
        );
        _attractiveness = [.. plan.Attractiveness.Select(value => value ?? 0)];

        var layout = _evaluator.Plans.Layout(plan.Plan);
        var sizes = _evaluator.Plans.Sizes(plan);
        var takings = new PlanTakings(_evaluator, layout, sizes);

        var today = _evaluator.Market.Rules.Today();
        var beforeWhatIf = instance.Parts.Today is { } parts
            ? new Evaluator(new Instance(parts with { Reaction = null }))
            : null;
        var baseline = (beforeWhatIf ?? unanswered).Evaluate(today, null);
        var marketToday = (beforeWhatIf ?? unanswered).Market;
        Outlook = instance.HasOutlook
            ? new Outlook(new PlanInTime(market, plan), new PlanInTime(marketToday, baseline))
            : null;
        Spending = new Spending(_evaluator.Market, layout, sizes);
        SpendingToday = new Spending(
            marketToday.InFuture(baseline.WorstFuture),
            today,
            _evaluator.Plans.Sizes(baseline)
        );
        Changes = StoreChange.Between(instance, baseline, plan);
        Baseline = baseline.Facilities.IsEmpty ? null : baseline;
        // What a store that closes had is no longer ours to lose to a new one.
        int[] remaining =
        [
            .. today.Zip(layout, (level, planned) => planned == Layouts.Closed ? Layouts.Closed : level),
        ];
        var sources = takings.Sources(new PlanTakings(_evaluator, remaining, _evaluator.Plans.Sizes(baseline)));
        var rivalsToday = instance.Parts.Today?.Competitors ?? instance.Competitors;
        AddedCompetitors = [.. instance.Competitors.Except(rivalsToday)];
        RemovedCompetitors = [.. rivalsToday.Except(instance.Competitors)];
        EffectOfCompetitors = beforeWhatIf is null ? 0 : unanswered.Evaluate(today, null).Profit - baseline.Profit;
        var revenuesToday = baseline.Facilities.ToDictionary(
            facility => facility.Site,
            facility => (double?)facility.Revenue
        );
        RevenueBefore = [.. plan.Facilities.Select(facility => revenuesToday.GetValueOrDefault(facility.Site))];

        GainOverReplaced =
        [
            .. plan.Facilities.Select(facility =>
                facility.Revenue - revenuesToday.GetValueOrDefault(facility.Replaces ?? "")
            ),
        ];

        // Last, since it leaves the plan loaded for ProfitAt.
        var choices = _evaluator.Scorer.Explain(layout, sizes);
        _patronage = choices.Patronage;
        int[] blueprints = [.. plan.Facilities.Select(facility => _evaluator.Plans.BlueprintOf(facility.ToFacility()))];
        Sites = [.. blueprints.Select(market.PlaceOf)];
        ClosingLoss =
        [
            .. blueprints.Zip(plan.Facilities, (site, facility) =>
                choices.RevenueLost[site] - facility.Cost + market.Closing.SavedBy(site)
            ),
        ];
        Sources = [.. blueprints.Select(site => market.Rules.IsNew(site) ? sources[site] : (RevenueSources?)null)];
    }

    /// <summary>The market.</summary>
    public Instance Instance { get; }

    /// <summary>The indices of the sites of the competitor's reply.</summary>
    public ImmutableArray<int> ReplySites { get; }

    /// <summary>The instance's competitors, and then the stores of any reply, each under its site's id.</summary>
    public ImmutableArray<Competitor> Competitors => _evaluator.Market.Instance.Competitors;

    /// <summary>The competitor's stores that a <see cref="WhatIf"/> has added.</summary>
    public ImmutableArray<Competitor> AddedCompetitors { get; }

    /// <summary>Those that it has removed.</summary>
    public ImmutableArray<Competitor> RemovedCompetitors { get; }

    /// <summary>What those changes alone add to the profit of today's stores, without any step of ours.</summary>
    public double EffectOfCompetitors { get; }

    /// <summary>The plan's figures in each future and year. It is null for a market that has neither.</summary>
    public Outlook? Outlook { get; }

    /// <summary>Where the demand goes under the plan, after any reply.</summary>
    public Spending Spending { get; }

    /// <summary>Where it goes today.</summary>
    public Spending SpendingToday { get; }

    /// <summary>The plan with its score.</summary>
    public Evaluation Plan { get; }

    /// <summary>By facility of the plan, the index of its site.</summary>
    public ImmutableArray<int> Sites { get; }

    /// <summary>
    /// By facility, the profit lost by closing it alone, at unchanged attractiveness and whatever the rules say. It
    /// includes any closing cost.
    /// </summary>
    public ImmutableArray<double> ClosingLoss { get; }

    /// <summary>
    /// Today: the sites that are open already, alone, at their best attractiveness and before any reply. Null if there
    /// are none.
    /// </summary>
    public Evaluation? Baseline { get; }

    /// <summary>Why the <see cref="Baseline"/> may not be today as it is; null if every open store has a size.</summary>
    public string? BaselineCaveat
    {
        get
        {
            const int MostNamed = 5;
            var unsized = Instance.FindUnsizedOpenSites();
            var names = string.Join(", ", unsized.Take(MostNamed).Select(site => site.Id));
            var more = unsized.Length > MostNamed ? Invariant($" and {unsized.Length - MostNamed:N0} more") : "";
            return unsized.IsEmpty
                ? null
                : $"No size is given for {names}{more}, so today's figures are at the best attractiveness, not the real one.";
        }
    }

    /// <summary>Today's stores that the plan closes or replaces, in the order of the sites.</summary>
    public ImmutableArray<StoreChange> Changes { get; }

    /// <summary>By facility, its revenue in the <see cref="Baseline"/>; null for a new store or a replacement.</summary>
    public ImmutableArray<double?> RevenueBefore { get; }

    /// <summary>By facility, its revenue less today's of the store that it replaces; null for one that replaces none.</summary>
    public ImmutableArray<double?> GainOverReplaced { get; }

    /// <summary>
    /// By facility, who would have its revenue with only those of today's stores that the plan keeps; null for a store
    /// that is open already.
    /// </summary>
    public ImmutableArray<RevenueSources?> Sources { get; }

    /// <summary>
    /// A proved gap as a part of the most that any plan could gain over today: <c>(bound - profit) / (bound -
    /// baseline)</c>.
    /// Null without a bound or a baseline, or where no plan gains.
    /// </summary>
    public double? GapOfGain(double? bound) =>
        bound - Baseline?.Profit is > 0 and var gain
            ? Math.Max(0, bound.GetValueOrDefault() - Plan.Profit) / gain
            : null;

    /// <summary>Where a customer goes, by the indices of the customer and of the service in its demand.</summary>
    public Patronage this[int customer, int service] => _patronage[customer * Instance.Levels.Length + service];

    /// <summary>
    /// The plan's profit if one level, counted from 1, had another shared attractiveness. Not for two threads at once.
    /// </summary>
    public double ProfitAt(int level, double attractiveness)
    {
        double[] changed = [.. _attractiveness];
        changed[level - 1] = attractiveness;
        return _evaluator.Scorer.ProfitAt(changed);
    }

    /// <summary>
    /// What one more store would add to the plan's profit at each of some closed sites, at its best level and design, and whatever the rules
    /// say. The other stores, and any reply, stay as they are.
    /// </summary>
    /// <param name="sites">Indices of sites that the plan does not use.</param>
    /// <exception cref="ArgumentException">One of them has a store.</exception>
    public ImmutableArray<double> GainsOfOneMore(IEnumerable<int> sites)
    {
        var state = PricedLayouts.For(_evaluator.Market);
        state.MoveTo(_evaluator.Plans.UncheckedLayout(Plan.Plan));
        state.SetAttractiveness(PricedLayouts.FirstAttractiveness(_evaluator.Market, state));
        state.OptimiseAttractiveness();
        double Gain(int place)
        {
            var blueprints = _evaluator.Market.Rules.Sites.Places[place];
            return Array.Exists(blueprints, site => state.Layout[site] != Layouts.Closed)
                ? throw new ArgumentException(Invariant($"Site {place} has a store."), nameof(sites))
                : blueprints.SelectMany(GainsByLevel).DefaultIfEmpty().Max();
        }

        double[] GainsByLevel(int site)
        {
            state.PriceAdds(site);
            var levels = Enumerable.Range(0, Instance.Levels.Length);
            return [.. levels.Where(level => _evaluator.Market.Rules.Allows(site, level)).Select(state.AddGain)];
        }

        return [.. sites.Select(Gain)];
    }

    /// <summary>Each limit that the market puts on a plan, in words.</summary>
    public ImmutableArray<string> DescribeRules() =>
        [
            .. _evaluator
                .Market.Rules.Constraints.Where(rule => rule.Lift(Instance.Parts) is not null)
                .Select(rule => rule.Description),
        ];
}
