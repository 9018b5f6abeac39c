using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Bounds;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Reading;
using Cohilp.Checker.Trees;

namespace Cohilp.Checker;

/// <summary>
/// Checks a certificate. That only suggests a plan, splits and multipliers; every profit and bound is worked out here from
/// the instance. So a wrong certificate can give a weak answer or none, but never a false one.
/// </summary>
public static class CertificateChecker
{
    // Each pair of a demand and a column takes about 100 bytes.
    private const long MostPairs = 10_000_000;

    // A rule that a later release adds is refused until the checker learns it.
    private const ModelRules Covered =
        ModelRules.ManyLevels
        | ModelRules.AnyChoice
        | ModelRules.Together
        | ModelRules.MaxDistance
        | ModelRules.OwnDecay
        | ModelRules.OwnAttractiveness
        | ModelRules.PerStoreSizing
        | ModelRules.MaxNew
        | ModelRules.Budget
        | ModelRules.Reaction
        | ModelRules.ChangesToStores
        | ModelRules.MinNew
        | ModelRules.StoreRules
        | ModelRules.Spacing
        | ModelRules.Attributes
        | ModelRules.Designs
        | ModelRules.Margin
        | ModelRules.Futures
        | ModelRules.Years;

    /// <summary>What certificates do not cover of an instance, by name; null if they cover all of it.</summary>
    public static string? FindUncovered(Instance instance)
    {
        var levels = instance.Levels.Length;
        var stores =
            (long)Blueprint.AllOf(instance).Length * levels
            + (instance.Reaction is null ? 0 : instance.Competitors.Length * levels);
        var pairs = stores * instance.Customers.Length * levels * Case.AllOf(instance, null).Length;
        var needsMixtures = instance.Reaction is not null && CaptureBound.FindUncovered(instance) is not null;
        return (instance.Rules & ~Covered) switch
        {
            ModelRules.MaxLoss => "maxLoss",
            not ModelRules.None and var others => others.ToString(),
            _ when needsMixtures && instance.Rules.HasFlag(ModelRules.SeveralOfOurs) =>
                "a reaction where customers weigh several of our stores",
            _ when needsMixtures && instance.Rules.HasFlag(ModelRules.Together) => "a reaction beside choice.together",
            _ when pairs > MostPairs => Invariant(
                $"{pairs:N0} pairs of a demand and a possible store; the limit is {MostPairs:N0}"
            ),
            _ => null,
        };
    }

    /// <summary>Works out what a certificate proves of an instance.</summary>
    /// <param name="instance">The instance. It need not be the one that the certificate was made for.</param>
    /// <param name="certificate">The whole file. It must be able to seek.</param>
    /// <param name="cancellation">Throws.</param>
    /// <exception cref="InputException">The certificate cannot be followed. The message says why.</exception>
    public static Verification Verify(Instance instance, Stream certificate, CancellationToken cancellation = default)
    {
        using var reader = new CertificateReader(certificate);
        if (FindUncovered(instance) is { } uncovered)
        {
            throw new InputException($"certificates do not cover {uncovered}");
        }

        CheckShape(instance, reader);
        int[][] cliques = [.. Cliques(instance, reader)];
        var market = new Market(
            instance,
            weights: Market.TakesWorstFuture(instance) ? Mixture(instance, reader) : null
        );
        var rules = new Rules(market, cliques);
        var bound = new Tree(market, rules, reader, cancellation).Bound();
        bound = market.HasWholeProfits ? Math.Floor(bound) : bound;
        var plan = reader.Below(2, "whether it has a plan") == 1 ? new CheckedPlan(market, rules, reader) : null;
        var profit = plan is null
            ? (double?)null
            : Down(LeastRevenue(market, plan, reader, cancellation) - plan.Costs.High);
        reader.ExpectEnd();

        // No valid steps can lead here, so one of them has been followed where its proof does not hold.
        if (bound < profit)
        {
            throw new InputException(
                Invariant($"its bound of {bound} lies below its own plan's profit of {profit}, so it proves nothing. ")
                    + "The checker should have refused one of its steps; please report this"
            );
        }

        // Every plan would earn more than that.
        bound = bound < -MostCosts(market).High ? double.NegativeInfinity : bound;
        return new Verification(plan is null ? null : AsPlan(market, plan), profit, bound, Gap(market, bound, profit));
    }

    // This proves nothing, but gives a better message than a step that does not fit would.
    private static void CheckShape(Instance instance, CertificateReader reader)
    {
        var (customers, sites, levels) = (reader.Whole(), reader.Whole(), reader.Whole());
        if (
            customers != instance.Customers.Length
            || sites != instance.Sites.Length
            || levels != instance.Levels.Length
        )
        {
            throw new InputException(
                Invariant($"it was made for a market of {customers} customers, {sites} sites and {levels} levels, ")
                    + Invariant(
                        $"but this one has {instance.Customers.Length}, {instance.Sites.Length} and {instance.Levels.Length}"
                    )
            );
        }
    }

    private static IEnumerable<int[]> Cliques(Instance instance, CertificateReader reader)
    {
        var sites = instance.Sites.Length;
        return Enumerable
            .Range(0, reader.Below(Math.Min(MostPairs, 1L + (long)sites * sites), "the number of cliques"))
            .Select(_ => reader.List(sites, "a site"));
    }

    private static double[] Mixture(Instance instance, CertificateReader reader) =>
        reader.NotNegatives(instance.Futures.Length) is var weights && weights.Max() > 0
            ? weights
            : throw new InputException("it has a mixture of futures without any weight");

    private static double LeastRevenue(
        Market market,
        CheckedPlan plan,
        CertificateReader reader,
        CancellationToken cancellation
    )
    {
        if (Market.TakesWorstFuture(market.Instance))
        {
            return market.Instance.Futures.Select((_, future) => plan.RevenueIn(market.InFuture(future)).Low).Min();
        }

        if (market.Instance.Reaction is not { } reaction)
        {
            return plan.RevenueIn(market).Low;
        }

        var mirror = Mirror.Of(market, plan, reaction);
        var taken = new Tree(mirror, new Rules(mirror, []), reader, cancellation).Bound();
        return Math.Max(0, Down(mirror.TotalDemand.Low - taken));
    }

    private static Interval MostCosts(Market market) =>
        market
            .Columns.Select(column => column.Cost(column.Least))
            .Concat(market.Instance.Sites.Select(site => (Interval)site.ClosingCost))
            .Aggregate((Interval)0, (sum, cost) => sum + cost);

    // Without any demand the floor would be 0, and rounding alone would make a gap of 100%.
    private static double? Gap(Market market, double bound, double? profit)
    {
        var demand = market.Instance.Margin * market.Instance.Customers.Sum(customer => customer.Demand.Sum());
        var floor = Math.Clamp(demand / 1000, 1e-200, 1);
        return profit is { } earned ? Up(Up(bound - earned) / Math.Max(Math.Abs(bound), floor)) : null;
    }

    private static Plan AsPlan(Market market, CheckedPlan plan) =>
        new(
            plan.Stores.Select(store => new Facility(market.Sites[store.Column.Site].Site.Id, store.Column.Level + 1)
            {
                Design = market.Sites[store.Column.Site].Design?.Name,
                Opens = market.Instance.Horizon is not null && store.Column.IsNew ? store.Column.Opens : null,
                Attractiveness = store.Size,
            })
        );
}
