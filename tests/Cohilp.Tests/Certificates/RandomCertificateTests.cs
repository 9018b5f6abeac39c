using Cohilp.Checker.Reading;
using Cohilp.Checker.Trees;
using Cohilp.Exact.BranchAndBound.Certificates;
using CheckerDecision = Cohilp.Checker.Nodes.Decision;
using CheckerMarket = Cohilp.Checker.Markets.Market;
using CheckerRules = Cohilp.Checker.Markets.Rules;

namespace Cohilp.Tests;

/// <summary>Given certificates that no solver would write, the checker refuses a step, or the step's bound holds.</summary>
public sealed class RandomCertificateTests
{
    private static readonly StepKind[] Kinds =
    [
        StepKind.Layout,
        StepKind.Envelopes,
        StepKind.Tangents,
        StepKind.Sets,
        StepKind.Mixture,
    ];

    [Fact]
    public void EveryKindOfStepIsRefusedOrHoldsForEveryPlanOfItsNode()
    {
        var tried = new PairCount();
        var tight = new PairCount();
        Check.Seeds(10 * Check.Cases, seed =>
        {
            var instance = new Instance(DrawnMarkets.Draw(seed).Parts with { MaxLoss = null });
            var ranked = DrawnMarkets.Ranked(instance);
            foreach (var kind in Certified.Covers(instance) && ranked.Length > 0 ? Kinds : [])
            {
                string[] features = [$"{kind}", .. DrawnMarkets.FeaturesOf(instance)];
                tried.Add(features);
                var random = RandomInstances.Seeded(10 * seed + (int)kind);
                tight.Add(LeastSlackOfTree(instance, ranked, kind, random) < 1e-3 ? features : []);
            }
        });
        string[] kinds = [.. Kinds.Select(kind => $"{kind}")];
        string[] covered = [.. DrawnMarkets.Features.Except([nameof(ModelRules.MaxLoss)])];
        tried.AssertAllMet(kinds, covered);

        // A step that is always refused, or always far too high, would pass without having been tested.
        tight.AssertAllMet([$"{StepKind.Layout}", $"{StepKind.Tangents}", $"{StepKind.Sets}"], covered);
        tight.AssertAllMet(
            kinds,
            ["a pole", "a steep decay", nameof(ModelRules.ChangesToStores), nameof(ModelRules.StoreRules)]
        );
    }

    [Fact]
    public void InTheCentroidEveryKindOfStepIsRefusedOrHolds()
    {
        var tight = 0;
        Check.Seeds(3 * Check.Cases, seed =>
        {
            var instance = Centroids.Tiny(seed);
            var ranked = DrawnMarkets.Ranked(instance);
            foreach (var kind in ranked.Length > 0 ? Kinds.Append(StepKind.Captures) : [])
            {
                var random = RandomInstances.Seeded(20 * seed + (int)kind);
                var isTight = LeastSlackOfTree(instance, ranked, kind, random) < 1e-3;
                Interlocked.Add(ref tight, isTight && kind == StepKind.Captures ? 1 : 0);
            }
        });

        Check.AtLeast(Check.Cases, tight, "mixtures of strategies that were exact for some plan");
    }

    [Fact]
    public void NoTreeOnTheMirroredMarketCreditsAPlanWithMoreThanItKeeps()
    {
        var exact = 0;
        Check.Seeds(10 * Check.Cases, seed =>
        {
            var instance = new Instance(DrawnMarkets.Draw(seed).Parts with { MaxLoss = null });
            var ranked =
                instance.Reaction is not null && Certified.Covers(instance) ? DrawnMarkets.Ranked(instance) : [];
            foreach (var kind in ranked.Length > 0 ? Kinds : [])
            {
                var random = RandomInstances.Seeded(10 * seed + (int)kind);
                var plan = random.Pick(ranked);
                if (
                    TryFollow(() => Certified.Verify(instance, WithRandomMirror(instance, plan, kind, random))) is
                    { } found
                )
                {
                    Certified.IsTrue(instance, found, ranked[0].Profit, kind);
                    Interlocked.Add(ref exact, plan.Profit - found.Profit < 1e-6 ? 1 : 0);
                }
            }
        });
        Check.AtLeast(Check.Cases / 4, exact, "plans whose profit was proved exactly");
    }

    // Checks each plan against the nodes that hold it, and returns how near any came to its bound. Null if a step was refused.
    private static double? LeastSlackOfTree(
        Instance instance,
        PlainModel.Optimum[] ranked,
        StepKind kind,
        Random random
    )
    {
        double[] mixture = [.. instance.Futures.Select((_, future) => random.Pick(future == 0 ? 0.3 : 0, 1, 4))];
        var market = new CheckerMarket(instance, weights: CheckerMarket.TakesWorstFuture(instance) ? mixture : null);
        var rules = new CheckerRules(market, []);
        var bytes = new CertificateBytes();
        var focus = random.Pick(ranked[0], random.Pick(ranked));
        var writer = new RandomTree(market, rules, kind, random, bytes)
        {
            Focus = SizesByColumn(market, focus),
            Fixes = random.Next(4) == 0,
        };
        writer.WriteTowardFocus(inBoxes: random.Next(8) < (kind == StepKind.Envelopes ? 7 : 1));

        using var reader = new CertificateReader(new MemoryStream(bytes.Packed));
        var tree = new Tree(market, rules, reader, CancellationToken.None);
        if (TryFollow<object>(() => tree.Bound()) is null)
        {
            return null;
        }

        return ranked.Min(plan =>
        {
            var sizes = SizesByColumn(market, plan);
            bool Keeps(Checker.Nodes.Node node, Checker.Markets.Column column) =>
                node[column] != (sizes[column.Number] is not null ? CheckerDecision.Closed : CheckerDecision.Open);

            // Sizes at the edge of a region may be rounded out of it, so a node with any sizes near the plan's counts.

            bool IsNear(Checker.Nodes.Node node, Checker.Markets.Column column) =>
                !(sizes[column.Number] * 1.00001 + 1e-9 < node.SizesOf(column).Low)
                && !(sizes[column.Number] * 0.99999 - 1e-9 > node.SizesOf(column).High);

            var holding = tree.OpenNodes.Where(node =>
                market.Columns.All(column => Keeps(node, column) && IsNear(node, column))
            );
            var bound = holding.Select(node => node.Bound).Append(tree.SetAside).Max();
            Check.AtLeast(
                plan.Profit - Certified.RoundingOf(instance, plan.Profit),
                bound,
                $"{kind} on {string.Join(' ', plan.Levels)}"
            );
            return plan.Levels.Any(level => level > 0) ? (bound - plan.Profit) / (1 + Math.Abs(plan.Profit)) : 1;
        });
    }

    private static byte[] WithRandomMirror(Instance instance, PlainModel.Optimum plan, StepKind kind, Random random)
    {
        var market = new CheckerMarket(instance);
        var sizes = SizesByColumn(market, plan);
        int[] stores = [.. Enumerable.Range(0, sizes.Length).Where(column => sizes[column] is not null)];
        CertificateBytes WithPlan(CertificateBytes bytes) => bytes.List(stores).Numbers(sizes.OfType<double>());

        using var reader = new CertificateReader(new MemoryStream(WithPlan(new CertificateBytes()).Packed));
        var mirror = Mirror.Of(
            market,
            new CheckedPlan(market, new CheckerRules(market, []), reader),
            instance.Reaction!
        );

        // The market's shape, no cliques, a tree without steps, and then a plan.
        var bytes = WithPlan(
            new CertificateBytes().Whole(instance.Customers.Length, instance.Sites.Length, market.Levels, 0, 0, 0, 1)
        );
        var writer = new RandomTree(mirror, new CheckerRules(mirror, []), kind, random, bytes)
        {
            Focus = [.. mirror.Columns.Select(column => (double?)column.Least)],
        };
        writer.WriteInFull([
            .. mirror.Columns.Where(column => column.IsNew && column.IsAllowed).Select(column => column.Number),
        ]);
        return bytes.Packed;
    }

    private static double?[] SizesByColumn(CheckerMarket market, PlainModel.Optimum plan)
    {
        bool IsAt(Checker.Markets.Column column, PlainModel.Store store) =>
            column.IsAllowed
            && (market.Sites[column.Site].Place, column.Level + 1, market.Sites[column.Site].Design, column.Opens)
                == (store.Site, store.Level, store.Way.Design, store.Way.Opens);
        return Array.ConvertAll(market.Columns, column =>
            plan.Stores?.FirstOrDefault(store => IsAt(column, store))?.Size
        );
    }

    // A contradiction between a bound and a profit is refused too, but is never an acceptable outcome.
    private static T? TryFollow<T>(Func<T> follow)
        where T : class
    {
        try
        {
            return follow();
        }
        catch (InputException refusal) when (!refusal.Message.Contains("please report", StringComparison.Ordinal))
        {
            return null;
        }
    }
}
