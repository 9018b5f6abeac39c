using Cohilp.Exact.BranchAndBound.Bounds.Sets;
using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Markets;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>The bounds for customers who weigh several stores, against brute force.</summary>
public sealed class HuffBoundTests
{
    private static readonly Dictionary<string, Func<int, Instance>> Paths = new()
    {
        ["any mix"] = seed => MixedInstances.Tiny(seed),
        ["tangents"] = seed => Weighing(MixedInstances.Tiny(seed, mostCustomers: 40), ChoiceRule.All),
        ["cardinality"] = seed => Weighing(MixedInstances.Tiny(seed), 1 + seed % 3),
        ["sets"] = seed => Weighing(OfFixedSizes(MixedInstances.Tiny(seed)), 1 + seed % 5),
        ["nearest"] = seed => new(RandomInstances.Tiny(seed).Parts with { MaxNew = seed % 4 }),
    };

    public static TheoryData<string> PathNames => [.. Paths.Keys];

    [Theory]
    [MemberData(nameof(PathNames))]
    public void EveryBoundOnTheWayHolds(string path)
    {
        for (var seed = 2000; seed < 2000 + Check.Cases; seed++)
        {
            Audited.Proves(seed % 2 == 0 ? Paths[path](seed) : Paths[path](seed).Widened(seed));
        }
    }

    // In this market the budget runs out just as two pooled levels meet a limit on their size.
    [Fact]
    public void ALeafIsProvedWhereItsBudgetHasManyPrices() => Audited.Proves(MixedInstances.Tiny(2761).Widened(2761));

    // A plan found early would hide a bound that is too low, so here nothing is ever set aside.
    [Theory]
    [InlineData("tangents")]
    [InlineData("cardinality")]
    [InlineData("sets")]
    public void ANodesBoundHoldsForEveryPlanInIt(string path)
    {
        var checks = 0;
        foreach (var (run, random) in Runs(path))
        {
            var node = PrimalDualRelaxation.Root(run.Market);
            IBound bound = SetBound.Suits(run.Market)
                ? new SetBound(run, Trees.Usual)
                : new TangentBound(run, Trees.Usual);
            var solver = Trees.Solver(run, bound.CreateRelaxation());
            for (var visit = 0; visit < 12 && solver.StaysOpen(node, Trees.Undemanding(run)); visit++)
            {
                if (visit % 4 == 3)
                {
                    if (BestIn(node, run) is { } best)
                    {
                        Check.AtLeast(best - 1e-9, node.Bound, run.Market.Instance.Name);
                        checks++;
                    }

                    node = node.Child(new Branch(random.Pick(Trees.FreeColumns(node)), random.Next(2) == 0, 0, 0));
                }
            }
        }

        Check.AtLeast(Check.Cases, checks);
    }

    [Fact]
    public void TheBestSetIsTheBestOfAllSets()
    {
        var random = RandomInstances.Seeded(1);
        for (var trial = 0; trial < 300; trial++)
        {
            double[] pulls =
            [
                0,
                .. Enumerable.Range(0, 10).Select(_ => Math.Exp(4 * random.NextDouble() - 3)).OrderDescending(),
            ];
            var multipliers = Array.ConvertAll(pulls, pull => random.Next(5) * pull / (1 + pull) / 6);
            var most = 1 + trial % 5;
            double Earnings(int[] items) =>
                1 - 1 / (1 + items.Sum(item => pulls[item])) - items.Sum(item => multipliers[item]);
            var sets = Enumerable.Range(0, 1 << 10).Where(bits => int.PopCount(bits) <= most);
            var best = sets.Max(bits =>
                Earnings([.. Enumerable.Range(1, 10).Where(item => (bits >> item - 1 & 1) != 0)])
            );
            var (bound, found) = new BestSet(10).Find(pulls, multipliers, most, known: 0, tolerance: 0);
            Check.Close(best, bound, 1e-14);
            Check.Close(
                best,
                Earnings([.. Enumerable.Range(0, most).Select(place => found.GetValueOrDefault()[place])]),
                1e-14
            );
        }
    }

    // 1000 a / (a + 40) - 4 a peaks at a = 60, with 360.
    [Theory]
    [InlineData(0)]
    [InlineData(59)]
    [InlineData(1e6)]
    public void SizeCellsCloseInOnAPeakFromAbove(double start)
    {
        static Probe At(double a, double left, double right)
        {
            var value = 1000 * a / (a + 40) - 4 * a;
            var slope = 40_000 / (a + 40) / (a + 40) - 4;
            return new Probe(value, value + slope * (left - a), value + slope * (right - a));
        }

        Assert.InRange(new SizeCells().Maximise(At, 0, 1e6, start, 1e-3, mayStayClosed: false).Bound, 360, 360.001);
    }

    [Fact]
    public void AProjectionMeetsACountWithTheLeastMultiplier()
    {
        var projection = new Projection(3);
        double[] targets = [1.9, 0.8, 0.6];
        targets.CopyTo(projection.Target, 0);
        Array.Fill(projection.Step, 1);
        Array.Fill(projection.High, 1);

        Check.Close(0.2, projection.Meet([0, 1, 2], [1, 1, 1], (0, 2), charged: 0), 1e-6);
        Check.Close(0.6, projection[1], 1e-6);
    }

    [Fact]
    public void ASplitOfASharedSizeKeepsTheOrderOfLevels()
    {
        var market = new Market(new Instance([new Level(1, 1), new Level(1, 1)], [new("c", new(0, 0), [50, 50])]));
        var sizes = new SizeRanges(market);
        Assert.Equal((30, 100), sizes.Split(0, 30).Above.RangeOf(market.Columns.Of(0, 1)));
        Assert.Equal((0, 30), sizes.Split(1, 30).Below.RangeOf(market.Columns.Of(0, 0)));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(ChoiceRule.All, true)]
    public void ARunCutShortAnywhereHasAValidBound(int ours, bool choosesSizes)
    {
        var instance = Weighing(
            InstanceGenerator.Chain(new ChainDesign(400, 14) { MaxNew = 3, ChoosesSizes = choosesSizes }),
            ours
        );
        var optimum = new EnumerationSolver().Solve(instance).Profit;
        for (var microseconds = 0; microseconds < 50_000; microseconds = 2 * microseconds + 100)
        {
            Check.Honest(
                instance,
                optimum,
                new BranchAndBoundSolver().Solve(
                    instance,
                    new SolveOptions { TimeLimit = TimeSpan.FromMicroseconds(microseconds) }
                )
            );
        }
    }

    [Fact]
    public void SetsGiveOneResultOnAnyNumberOfThreads()
    {
        var instance = Weighing(InstanceGenerator.Chain(new ChainDesign(200, 40) { Existing = 0, MaxNew = 7 }), 2);
        var results = Enumerable
            .Range(1, 3)
            .Select(threads => new BranchAndBoundSolver().Solve(instance, new SolveOptions { Threads = threads }));
        Assert.Single(results.Select(Check.Fingerprint).Distinct());
    }

    [Fact]
    public void FixedCountsUnderNoDecayGiveWayToEnumeration()
    {
        var market = InstanceGenerator.Market(new MarketDesign(11) { Competitors = 2 }).Parts;
        var instance = new Instance(
            market with
            {
                Decay = new(Exponent: 0),
                Levels = [.. market.Levels.Select(level => level with { MinOpen = 3, MaxOpen = 3 })],
            }
        );
        var result = new BranchAndBoundSolver().Solve(instance);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Check.Close(PlainModel.BruteForce(instance), result.Profit, 1e-6);
    }

    private static IEnumerable<(SolverRun Run, Random Random)> Runs(string path) =>
        from seed in Enumerable.Range(0, Check.Cases)
        let instance = Paths[path](seed)
        where instance.FindClash() is null
        select (
            new SolverRun("test", instance, new SolveOptions { Threads = 1 }, default),
            RandomInstances.Seeded(seed)
        );

    private static double? BestIn(Node node, SolverRun run) =>
        PlainModel.BruteForce(run.Market.Instance, levels =>
            node.Domain.Holds(Array.ConvertAll(levels, level => level - 1))
        );

    private static Instance Weighing(Instance instance, int ours) =>
        new(
            instance.Parts with
            {
                Choice = instance.Choice with { Ours = ours },
                Customers =
                [
                    .. instance.Customers.Select(customer =>
                        customer with
                        {
                            Choice = customer.Choice with { Ours = null },
                        }
                    ),
                ],
            }
        );

    private static Instance OfFixedSizes(Instance instance) =>
        new(
            instance.Parts with
            {
                Levels =
                [
                    .. instance.Levels.Select(
                        (level, h) => level with { MinAttractiveness = 4 + 3 * h, MaxAttractiveness = 4 + 3 * h }
                    ),
                ],
            }
        );
}
