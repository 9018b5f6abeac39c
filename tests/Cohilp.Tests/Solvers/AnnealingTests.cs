using Cohilp.Heuristics.Annealing;
using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

public sealed class AnnealingTests
{
    private static readonly Level Unlimited = new(0, 1);

    [Theory]
    [InlineData(37.3, 37.3)]
    [InlineData(-5, 0)]
    [InlineData(900, 160)]
    public void FibonacciSearchEndsWithinItsFinalLength(double peak, double expected)
    {
        var calls = 0;
        Assert.InRange(
            FibonacciSearch.Maximise(x => calls++ * 0 - Math.Abs(x - peak), 0, 160, 0.005, 0.001),
            expected - 0.005,
            expected + 0.005
        );

        // F(23) = 46,368 is the first number above 160 / 0.005.
        Assert.Equal(24, calls);
    }

    [Theory]
    [InlineData(12, 300, 12)]
    [InlineData(-4, 7, 0)]
    public void SimplexSearchFindsThePeakWithoutGoingNegative(double x, double y, double expectedX)
    {
        var found = new SimplexSearch(
            new AnnealingSettings(),
            (a, b) => -Math.Pow(a - x, 2) - 3 * Math.Pow(b - y, 2),
            Unlimited,
            Unlimited
        ).Maximise(160, RandomInstances.Seeded(1));
        Assert.True(double.Hypot(found.Lower - expectedX, found.Upper - y) < 0.03, $"{found}");
    }

    [Theory]
    [InlineData(InnerSearch.Published, true)]
    [InlineData(InnerSearch.ExactDiscard, true)]
    [InlineData(InnerSearch.Exact, false)]
    public void OnlyTheExactInnerLoopKeepsAPlanWhoseLevelsPool(InnerSearch inner, bool discards)
    {
        var instance = new Instance(
            [new Level(0, 0.1), new Level(0, 10)],
            [new("a", new(0, 0), [100, 5]), new("b", new(9, 0), [5, 5])],
            competitors: [new("r", new(3, 0), 2, 20)]
        );
        var context = new AnnealingContext(
            new SolverRun("test", instance, null, default),
            new AnnealingSettings { Inner = inner },
            RandomInstances.Seeded(1)
        );
        Assert.Equal(discards, context.Score([0, 1]).IsDiscarded);
    }

    // The lower level is cheap and would like to be the larger, so the order of levels binds.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheExactInnerLoopFindsThePeakUnderHuffChoice(bool keepsOrder)
    {
        var parts = new InstanceParts(
            [new Level(0, 0.1), new Level(0, 1)],
            [new("a", new(0, 0), [100, 5]), new("b", new(9, 0), [5, 5])]
        )
        {
            Competitors = [new("r", new(3, 0), 2, 20)],
            Choice = ChoiceRule.Huff,
        };
        var profit = LayoutSizing.For(new Market(new Instance(parts)));
        profit.Load([0, 1]);
        var peak = new double[2];
        profit.Peak(peak, keepsOrder);

        double[] sizes = [.. Enumerable.Range(1, 300).Select(step => step / 5.0)];
        var others = sizes.SelectMany(lower =>
            sizes.Where(upper => !keepsOrder || lower <= upper).Select(upper => profit.ProfitAt([lower, upper]))
        );
        Assert.Equal(keepsOrder, peak[0] <= peak[1]);
        Assert.InRange(profit.ProfitAt(peak) - others.Max(), -1e-9, 0.01);
    }

    [Fact]
    public void AddBySecondClosestTakesTheBestSite()
    {
        var context = new AnnealingContext(
            new SolverRun("test", InstanceGenerator.Thesis(20, 1), null, default),
            new AnnealingSettings(),
            RandomInstances.Seeded(1)
        );
        Assert.Equal(
            [7],
            new BySecondClosest()
                .Choose(context, [3, 7, 9], site => new Candidate([site], [], -Math.Abs(site - 7)))
                .Layout
        );
    }

    [Fact]
    public void SeedsAndSettingsChangeTheWalk()
    {
        var instance = InstanceGenerator.Thesis(50, 2);
        var brief = new AnnealingSettings { Restarts = 1, Iterations = 20 };
        AnnealingSettings[] settings =
        [
            brief,
            brief with
            {
                InitialAcceptance = 1e-6,
            },
            brief with
            {
                SingleStepSwap = true,
            },
            brief with
            {
                Iterations = 3,
            },
        ];
        var profits = Array.ConvertAll(settings, setting =>
            Enumerable
                .Range(1, 10)
                .Select(seed => Annealer.Sarad(setting).Solve(instance, new SolveOptions { Seed = seed }).Profit)
                .ToArray()
        );
        Assert.Equal((10, 4), (profits[0].Distinct().Count(), profits.DistinctBy(runs => runs.Sum()).Count()));
    }

    [Fact]
    public void RefusesThreeLevelsAndThePrintedEpsilon()
    {
        Check.Mentions(
            Assert
                .Throws<SolverException>(() =>
                    Annealer.Sascad().Solve(InstanceGenerator.Market(new MarketDesign(5) { Levels = 3 }))
                )
                .Message,
            "two levels",
            "search"
        );
        Check.Refused(() => Annealer.Sarad(new AnnealingSettings { FibonacciEpsilon = 0.1 }), "epsilon");
    }
}
