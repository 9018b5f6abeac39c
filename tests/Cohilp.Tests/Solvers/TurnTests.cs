using Cohilp.Auto;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>How the work is shared between better plans and a lower bound.</summary>
public sealed class TurnTests
{
    private static readonly Instance Town = InstanceGenerator.Market(new MarketDesign(150));

    [Theory]
    [InlineData(1000, 4)]
    [InlineData(0, 1)]
    public void AShareDoublesWhilePlansGainMoreThanTheTreeAndElseHalves(double gain, int due)
    {
        var share = new WorkShare(0.2, leastShare: 0.02, workPerTask: 100);
        share.Credit(treeWork: 500, mostPerTask: 100);
        Assert.Equal(1, share.Due);
        share.Settle(tasks: 1, work: 100, gain, treeRate: 1);
        share.Credit(treeWork: 1100, mostPerTask: 100);
        Assert.Equal(due, share.Due);
    }

    [Fact]
    public void AWalkImprovesAPoorPlanAndRepeatsItself()
    {
        var run = new SolverRun("test", Town, null, default);
        var poor = OneStore(run);
        IImprovesPlans search = new SearchSolver();
        var walk = search.Improve(run, poor, turn: 3, work: 200_000);
        Assert.True(walk.Plan.Profit > new Evaluator(run.Market).BestProfit(poor));
        Assert.Equal(new Evaluator(run.Market).BestProfit(walk.Plan.Layout), walk.Plan.Profit);
        Assert.Equal(walk.Plan.Layout, search.Improve(run, poor, turn: 3, work: 200_000).Plan.Layout);
    }

    [Fact]
    public void ADescentStopsNearItsLimitOfWork()
    {
        var run = new SolverRun("test", Town, null, default);
        var whole = LocalOptimum.From(run, OneStore(run), [5, 5]);
        var cut = LocalOptimum.From(run, OneStore(run), [5, 5], mostWork: whole.Work / 10);
        Assert.InRange(cut.Work, whole.Work / 10, whole.Work / 2);
    }

    [Fact]
    public void AutoSpendsNothingOnTheSearchWhereTheProofIsQuick() =>
        Assert.Equal(
            Check.Fingerprint(new BranchAndBoundSolver().Solve(Town)),
            Check.Fingerprint(new AutoSolver().Solve(Town))
        );

    [Fact]
    public void WalksBeginOnceAProofHasTakenLong()
    {
        var run = new SolverRun("test", Town, null, default);
        var poor = OneStore(run);
        var incumbent = new Incumbent(new(run.Scale, 0), run.Evaluator.Score(poor));
        var heuristics = new PrimalHeuristics(run, incumbent, new SearchSolver(), new());
        var bound = run.Market.TotalDemand;
        heuristics.EndRound([], treeWork: 1_000_000, bound, bound);
        Assert.Equal(0, heuristics.BeginRound());

        heuristics.EndRound([], treeWork: 2_000_000_000, bound, bound);
        heuristics.EndRound([], treeWork: 30_000_000, bound, bound);
        var before = incumbent.Profit;
        run.ForEach(heuristics.BeginRound(), (task, _) => heuristics.Run(task));
        heuristics.EndRound([], treeWork: 1, bound, bound);
        Assert.True(incumbent.Profit > before);
    }

    [Theory]
    [InlineData(1000, false, false)]
    [InlineData(20_000, false, true)]
    [InlineData(20_000, true, false)]
    public void UnderTheNearestRuleOnlyALargeMarketWithSizesToChooseIsSearchedFirst(
        int customers,
        bool isFixed,
        bool expected
    )
    {
        var parts = InstanceGenerator.Market(new MarketDesign(customers) { Sites = customers / 4 }).Parts;
        Level Sized(Level level) => isFixed ? level with { MinAttractiveness = 5, MaxAttractiveness = 5 } : level;
        var market = new Market(new Instance(parts with { Levels = [.. parts.Levels.Select(Sized)] }));

        Assert.Equal(expected, AutoSolver.SearchesFirst(market));
    }

    private static int[] OneStore(SolverRun run) => [1, .. Enumerable.Repeat(-1, run.Market.SiteCount - 1)];
}
