namespace Cohilp.Tests;

/// <summary>Tiny markets that draw all rules of the model together, so that every pair of them meets often.</summary>
internal static class DrawnMarkets
{
    private const double SteepExponent = 300;

    private static readonly ModelRules[] SingleRules =
    [
        .. Enum.GetValues<ModelRules>().Where(rule => int.PopCount((int)rule) == 1),
    ];

    private static readonly (string Name, Func<Instance, bool> IsUsedBy)[] Traits =
    [
        .. SingleRules.Select(rule => (rule.ToString(), (Func<Instance, bool>)(market => market.Rules.HasFlag(rule)))),
        ("a table of distances", market => market.Distances.Metric == Metric.Matrix),
        ("the worst future", market => market.Objective == PlanObjective.Worst),
        ("phases", market => market.Horizon?.Phases.Length > 1),
        ("exclusive levels", market => market.Hierarchy == Hierarchy.Exclusive),
        ("a pole", market => market.Decay is { Function: DecayFunction.Power, Offset: 0 }),
        ("a steep decay", market => market.Decay.Exponent == SteepExponent),
        ("counts", market => market.Levels.Any(level => level.MaxOpen is not null)),
        ("wide scales", market => market.Name.StartsWith("wide", StringComparison.Ordinal)),
    ];

    /// <summary>Every rule of the model, and every kind of data that takes other code.</summary>
    public static IEnumerable<string> Features => Traits.Select(trait => trait.Name);

    /// <summary>The features that come only with futures or years, and so never with a reaction or maxLoss.</summary>
    public static string[] OfOutlook { get; } =
    [nameof(ModelRules.Futures), nameof(ModelRules.Years), "the worst future", "phases"];

    public static IEnumerable<string> FeaturesOf(Instance market) =>
        Traits.Where(trait => trait.IsUsedBy(market)).Select(trait => trait.Name);

    /// <param name="seed">Decides everything.</param>
    /// <param name="mostPlans">About how many layouts it may have, before any rule.</param>
    /// <param name="mostCustomers">It has from one to this many.</param>
    public static Instance Draw(int seed, double mostPlans = 250, int mostCustomers = 8)
    {
        var random = RandomInstances.Seeded(seed + 21_000_000);
        var replies = random.Next(4) == 0;

        // A quarter keep the thesis's rule of choice, which has code of its own.
        var rules = random.Next(4) == 0 ? ModelRules.ManyLevels | ModelRules.MaxNew : ModelRules.All;
        var levels = RandomInstances.Tiny(seed).Levels.Length;
        var mostSites = (int)Math.Log(replies ? mostPlans / 4 : mostPlans, levels + 1);
        var sites = Math.Max(2, mostSites - random.Next(2));
        var parts = MixedInstances.Tiny(seed, rules, sites, mostCustomers).Parts;
        if (replies || random.Next(5) < 2)
        {
            parts = RuledInstances.OfFixedSizes(parts);
        }

        // On the globe, the last digit of a latitude would move a steep decay by more than the tests allow for rounding.
        if (random.Next(6) == 0 && !parts.Distances.IsGeographic)
        {
            parts = parts with { Decay = new Decay(random.Pick(Enum.GetValues<DecayFunction>()), SteepExponent) };
        }

        // Joint choice and a limit on loss have the most code of their own, so they are drawn more often than the rest.
        if (rules == ModelRules.All && random.Next(4) == 0)
        {
            parts = parts with { Choice = new ChoiceRule { Together = random.Pick(2, 3) } };
        }

        var market = random.Next(4) == 0 ? new Instance(parts) : new Instance(parts).Ruled(seed);
        if (market.MaxLoss is not null && random.Next(2) == 0)
        {
            Site MayGo(Site site) => site with { MayClose = site.Open is not null, ClosingCost = 0 };
            market = new Instance(
                market.Parts with
                {
                    Sites = [.. market.Sites.Select(MayGo)],
                    MaxClosed = null,
                    StoreRules = [],
                }
            );
        }
        market = random.Next(5) < 2 ? market.Designed(seed) : market;
        market = !replies && RandomInstances.Seeded(seed + 27_000_000).Next(3) == 0 ? market.WithOutlook(seed) : market;
        var reaction = new Reaction(random.Pick(1, 1, 2), 1 + random.Next(levels), random.Pick(2, 7, 30));
        market = new Instance(market.Parts with { Reaction = replies ? reaction : null, Name = $"drawn-{seed}" });
        return random.Next(4) == 0 ? market.Widened(seed) : market;
    }

    /// <summary>Every allowed plan by brute force, the best first.</summary>
    public static PlainModel.Optimum[] Ranked(Instance market)
    {
        var answered = market.Reaction is null ? [market] : PlainReplies.Markets(market);
        var evaluator = new Evaluator(market);
        PlainModel.Optimum Scored(PlainModel.Optimum plan)
        {
            // Against a reply every size is fixed. Otherwise the product suggests the sizes, and the plain reading scores them.
            var stores = market.Reaction is null
                ? PlainModel.Stores(market, evaluator.Evaluate(plan.Plan))
                : PlainModel.LeastStores(market, plan.Levels, plan.Ways);
            return plan with { Profit = PlainReplies.Profit(answered, stores), Stores = stores };
        }

        return [.. PlainModel.Plans(market).Select(Scored).OrderByDescending(plan => plan.Profit)];
    }
}
