using System.Text.Json.Nodes;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Tests;

/// <summary>Limits of time and memory. How closely time limits hold is measured in the benchmarks.</summary>
public sealed class LimitTests : Workspace
{
    private static readonly SolveOptions NoTime = new() { TimeLimit = TimeSpan.Zero };

    [Theory]
    [InlineData(FormulationKind.Convex)]
    [InlineData(FormulationKind.Thesis)]
    public void BuildingAModelStopsWithTheRun(FormulationKind kind)
    {
        var result = new ScipSolver { Formulation = kind }.Solve(
            InstanceGenerator.Market(new MarketDesign(140)),
            NoTime
        );
        Assert.Equal(SolveStatus.Unknown, result.Status);
        Check.Mentions(result.Note!, "being built", "no plan of its own");
    }

    [Fact]
    public void TheSearchForSizesStopsAndSaysSo()
    {
        var instance = InstanceGenerator.Chain(new ChainDesign(600, 12) { ChoosesSizes = true, MaxNew = 12 });
        var plan = new Plan(instance.Sites.Select(site => new Facility(site.Id, 1)));
        var market = new Market(instance);
        var layout = new PlanReader(market).Layout(plan);
        var whole = new LayoutScorer(market).Score(layout);

        var stopped = new LayoutScorer(market, shouldStop: () => true);
        var cut = stopped.Evaluate(layout, null);
        Assert.True(cut.SizingWasCutShort);
        Assert.InRange(whole.Profit, cut.Profit + 0.1, stopped.Score(layout).UpperBound);
        Check.Close(PlainModel.Profit(instance, PlainModel.Stores(instance, cut)), cut.Profit);
        var result = new SolverRun("test", instance, null, default).Conclude(cut, null);
        Check.Mentions(result.Note!, "stopped before the best attractiveness");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTreeHasAGreedyPlanBeforeItsFirstBound(bool isChain)
    {
        var instance = isChain
            ? InstanceGenerator.Chain(new ChainDesign(600, 60) { ChoosesSizes = true })
            : InstanceGenerator.Market(new MarketDesign(200));
        var nothing = new BranchAndBoundSolver().Solve(instance, NoTime).Profit!.Value;
        var progress = new List<SolveProgress>();
        var best = new BranchAndBoundSolver().Solve(instance, new SolveOptions { Progress = progress.Add }).Profit;
        Assert.Null(progress[0].Bound);
        Check.AtLeast(nothing + 0.6 * (best - nothing), progress[0].Profit);
    }

    [Fact]
    public void WorkThatIgnoresTheLimitIsLeftBehind()
    {
        using var release = new ManualResetEventSlim();
        var answer = AbandonedWork.RunUntilOverdue(new RunClock(NoTime, default), () =>
        {
            release.Wait();
            return "late";
        });
        release.Set();
        AbandonedWork.Await(default);
        Assert.Null(answer);
    }

    [Fact]
    public void SettingUpALargeLayoutStopsWithTheRun()
    {
        var market = new Market(InstanceGenerator.Market(new MarketDesign(3000) { Sites = 9 }));
        Assert.False(PricedLayouts.For(market).MoveTo(new int[9], new RunClock(NoTime, default)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AmongManyStoresTheShortlistKeepsTheNearest(bool onGlobe)
    {
        var plane = InstanceGenerator.Market(
            new MarketDesign(1500)
            {
                Sites = 300,
                Levels = 1,
                Side = 80,
            }
        );
        var instance = new Instance(
            plane.Levels,
            plane.Customers,
            plane.Sites,
            plane.Competitors,
            onGlobe ? Distances.GreatCircle : null
        );
        var plan = new Plan(instance.Sites.Select(site => new Facility(site.Id, 1)), [5]);
        Check.Close(PlainModel.Profit(instance, plan.Facilities, [5]), new Evaluator(instance).Evaluate(plan).Profit);
    }

    [Fact]
    public void AWorkerThatRunsOutOfMemoryLeavesThePlanAndBoundSoFar()
    {
        var run = new SolverRun(
            "test",
            new Instance(
                [new Level(1, 1)],
                [new("c1", new(0, 0), [50]), new("c2", new(1, 0), [50]), new("c3", new(2, 0), [50])]
            ),
            new SolveOptions { Threads = 2 },
            default
        );
        var result = run.Execute(_ =>
        {
            run.Report(run.Evaluator.Score([0, -1, -1]));
            run.Report(null, 1e6);
            run.ForEach(4, (_, _) => throw new InsufficientMemoryException());
            return run.Finish(null);
        });
        Assert.Equal((true, "c1", 1e6), (result.RanOutOfMemory, result.Best?.Facilities.Single().Site, result.Bound));
    }

    [Needs("/bin/sh")]
    public void ATightHeapEndsInAPlanAndAClearError()
    {
        Put("large.json", InstanceGenerator.Market(new MarketDesign(3000)));
        for (var attempt = 0; attempt < 4; attempt++)
        {
            var outcome = Shell(
                "DOTNET_GCHeapHardLimit=0x1400000 $COHILP solve large.json --solver bnb --threads 2 --json"
            );
            Assert.Equal(2, outcome.ExitCode);
            Check.Mentions(outcome.Errors, "not enough memory");
            Assert.Equal("feasible", (string?)JsonNode.Parse(outcome.Output)!["status"]);
        }
    }

    [Fact]
    public void OnWindowsAMissingLibraryAsksForTheVisualCppRuntime()
    {
        var message = NativeLibraries.Unavailable("scip", "libscip.dll", "win-x64").Message;
        Check.Mentions(message, "Visual C++", "14.44");
        Check.Mentions(NativeLibraries.Unavailable("sbb", "highs.dll", "win-arm64").Message, "Arm", "x64", "bnb");
        Assert.DoesNotContain("Reinstall", message, StringComparison.Ordinal);
    }

    [Fact]
    public void AFolderForNativeCodeAvoidsLettersBeyondAscii()
    {
        var accented = Directory.CreateDirectory(At("Müller")).FullName;
        var plain = Directory.CreateDirectory(At("shared")).FullName;
        using var folder = TemporaryFolder.UnderFirstAsciiPath(accented, plain);
        Assert.Equal(plain, Path.GetDirectoryName(folder.Path));
    }
}
