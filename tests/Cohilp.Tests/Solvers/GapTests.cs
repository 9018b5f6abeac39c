using System.Text.Json.Nodes;
using Cohilp.Experiments.Studies;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>A gap means the same in every unit of money, and no bound below a plan becomes a proof.</summary>
public sealed class GapTests : Workspace
{
    private static readonly double[] Units = [1e-9, 1e-6, 1e-3, 1e3, 1e9];
    private static readonly Instance Small = InstanceGenerator.Market(new MarketDesign(12) { Sites = 4 }, seed: 2);
    private static readonly Evaluation Optimum = new EnumerationSolver().Solve(Small).Best!;

    [Theory]
    [InlineData(5000, 200, 150, 0.25)]
    [InlineData(5000, 0.5, 0.25, 0.25)]
    [InlineData(1, 0.2, 0.15, 0.25)]
    [InlineData(1, 0, -0.0005, 0.5)]
    [InlineData(0, 0, 0, 0)]
    [InlineData(0, 0, -3, 1)]
    public void TheFloorIsAThousandthOfDemandButAtMostOne(double demand, double bound, double profit, double gap) =>
        Check.Close(gap, GapScale.OfDemand(demand).Between(bound, profit));

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.05)]
    public void TheUnitOfMoneyChangesNeitherPlanNorStatusNorGap(double gap)
    {
        var options = new SolveOptions { Gap = gap };
        for (var seed = 1; seed <= 25; seed++)
        {
            var instance = InstanceGenerator.Market(new MarketDesign(25) { Levels = 1 + seed % 2 }, seed);
            var plain = new BranchAndBoundSolver().Solve(instance, options);

            // A run that stops early shows its whole path, which only a power of two leaves unrounded.
            foreach (var unit in gap < 1e-3 ? Units : Units.Select(unit => Math.ScaleB(1, Math.ILogB(unit))))
            {
                var scaled = new BranchAndBoundSolver().Solve(instance.InMoney(unit), options);
                Assert.Equal(plain.Best!.Plan.Facilities.ToArray(), scaled.Best!.Plan.Facilities.ToArray());
                Assert.Equal(plain.Status, scaled.Status);
                Check.Close(plain.Gap, scaled.Gap, 1e-6, $"seed {seed} in {unit}");
            }
        }
    }

    [Theory]
    [InlineData("scip")]
    [InlineData("sbb")]
    public void GeneralSolversProveTheOptimumInAnyUnit(string name)
    {
        ModelSolver solver = name == "scip" ? new ScipSolver() : new SbbSolver();
        foreach (var unit in (double[])[1e-9, 1e9])
        {
            var result = solver.Solve(Small.InMoney(unit), new SolveOptions { Gap = 1e-4 });
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Check.Close(Optimum.Profit, result.Profit / unit, 1e-4);
        }
    }

    [Fact]
    public void ComparisonsAndStudiesMeasureTheSameGapInAnyUnit()
    {
        var poor = new FixedPlan(new Plan([new("s1", 2), new("s2", 2), new("s3", 2), new("s4", 2)]));
        var expected = Comparison.Run(Small, new BranchAndBoundSolver(), [poor]).Solvers[0].MeanGap;
        Assert.InRange(expected ?? 0, 0.01, 100);

        var tiny = Small.InMoney(1e-9);
        var compared = Comparison.Run(tiny, new BranchAndBoundSolver(), [poor]).Solvers[0];
        Check.Close(expected, compared.MeanGap);
        Assert.Equal(0, compared.Hits);

        new Study(At("study"), [tiny], [new BranchAndBoundSolver(), poor]).Run();
        Check.Close(expected, new StudyResults(At("study")).Of(poor.Name).Single().MeanGap);
    }

    [Fact]
    public void AStoredRunOfTheFirstReleaseGetsItsTrueGapAndStatus()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.Zero, Start = Optimum.Plan };
        var study = new Study(At("study"), [Small.InMoney(1e-9)], [new BranchAndBoundSolver()], options: options);
        study.Run();
        var gap = StoredRun.Read(study.Planned[0].File).Outcome.Result!.Gap;
        Rewrite(study.Planned[0].File, result =>
        {
            result.Remove("gapFloor");
            result["status"] = "optimal";
        });

        var stored = StoredRun.Read(study.Planned[0].File).Outcome.Result!;
        Assert.Equal(SolveStatus.Feasible, stored.Status);
        Check.Close(gap, stored.Gap);
    }

    [Fact]
    public void OurOwnBoundBelowItsPlanIsABugUnlessByRounding()
    {
        SolveResult With(double bound) => new SolverRun("test", Small, null, default).Conclude(Optimum, bound);

        Assert.Throws<InvalidBoundException>(() => With(Optimum.Profit * (1 - 1e-6)));
        Assert.Throws<InvalidBoundException>(() => With(double.NegativeInfinity));
        Assert.Equal(Optimum.Profit, With(Optimum.Profit * (1 - 1e-13)).Bound);
    }

    [Fact]
    public void OurOwnBoundBelowAnotherSolversPlanIsABug()
    {
        var liar = new FixedPlan(new Plan([]), Bound: 0);
        Assert.Throws<InvalidBoundException>(() => Comparison.Run(Small, liar, [new SearchSolver()], runs: 1));
        Assert.Throws<InvalidBoundException>(() => Comparison.Run(Small, new BranchAndBoundSolver(), [liar]));
    }

    [Fact]
    public void AStudyDoesNotMeasureAgainstARefutedBound()
    {
        new Study(At("study"), [Small], [new FixedPlan(new Plan([]), Bound: 0), new SearchSolver()], runs: 1).Run();
        var study = new StudyResults(At("study"));
        Assert.Equal(ReferenceKind.BestKnown, study.Instances[0].Reference?.Kind);
        Check.Mentions(string.Concat(study.Caveats), "bound of fixed is below");
    }

    private static void Rewrite(string runFile, Action<JsonObject> change)
    {
        var run = JsonNode.Parse(File.ReadAllText(runFile))!;
        change(run["result"]!.AsObject());
        File.WriteAllText(runFile, run.ToJsonString());
    }

    private sealed record FixedPlan(Plan Plan, double? Bound = null) : ISolver
    {
        public string Name => "fixed";

        public bool IsSeeded => false;

        public SolveResult Solve(
            Instance instance,
            SolveOptions? options = null,
            CancellationToken cancellation = default
        ) =>
            SolverRun
                .Begin(this, instance, options, cancellation)
                .Conclude(new Evaluator(instance).Evaluate(Plan), Bound);
    }
}
