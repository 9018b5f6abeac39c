using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Studies;

namespace Cohilp.Tests;

/// <summary>What makes a trial fair to a heuristic that runs as a command: its clock, its reports, its code and its parameters.</summary>
public sealed class OutsideHeuristicTests : Workspace
{
    private const string Nothing = """echo '{"facilities": []}'""";

    private static readonly Instance Market = InstanceGenerator.Market(new MarketDesign(8), seed: 3);
    private static readonly SolveResult Optimum = new BranchAndBoundSolver().Solve(Market);

    private static string BestPlan => ResultFile.ToJson(Market, Optimum);

    [Fact]
    public void TheClockStartsWhenTheCommandIsReady()
    {
        var output = new CommandOutput();
        output.Add("""{"ready": false} {"rea""", 1);
        Assert.True(output.IsStarting);
        output.Add("""dy": true} {"facilities": []} {"facil""", 40);
        output.Add("""ities": [], "plansScored": 7}""", 42.5);

        var run = output.Read(ended: 45, wasKilled: false);

        Assert.False(output.IsStarting);
        Assert.Equal([0, 2.5], run.Plans.Select(plan => plan.Seconds));
        Assert.Equal((5, 7), (run.Seconds, run.PlansScored));
    }

    [Theory]
    [InlineData(4, true, null)]
    [InlineData(2, false, null)]
    [InlineData(0.5, true, "overran")]
    public void ALatePlanCountsOnlyWhereNoneCameInTime(double limit, bool isOptimal, string? note)
    {
        var steps = new List<SolveProgress>();
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(limit), Progress = steps.Add };
        ReportedPlan[] plans = [new(1, new Plan([])), new(3, Optimum.Best!.Plan), new(3.5, new Plan([]))];

        var result = new OutsideRun(plans, Seconds: 4).Score(Market, "mine", options, default);

        Check.Close(isOptimal ? Optimum.Profit : 0, result.Profit);
        Assert.Equal(isOptimal ? [1, 3] : [1], steps.Select(step => step.Seconds));
        Assert.Equal(note, result.Note?.Split(':')[0]);
    }

    [Fact]
    public void AStudyStoresEachBetterPlanAndItsMachine()
    {
        var script = Script(
            "mine.sh",
            $"echo '{{\"ready\": true}}'\n{Nothing}\ncat '{Put("best.json", BestPlan)}'\n{Nothing}"
        );
        Assert.Equal(0, Run($"mine={script}").Code);

        var run = new StudyResults(At("study")).Runs.Single(run => run.Outcome.Solver == "mine");
        Assert.Equal([0, Optimum.Profit], run.Outcome.Progress.Select(step => step.Profit).Distinct());
        Cli("study", "report", At("study"));
        Check.Mentions(File.ReadAllText(At("study/tables.md")), "timed on", $"{Environment.ProcessorCount} core");
        Check.Mentions(File.ReadAllText(At("study/runs.csv")), ",machine,", run.Machine!);
    }

    [Fact]
    public void ACommandThatIsKilledKeepsWhatItReportedInTime()
    {
        var output = new CommandOutput();
        output.Add($"{BestPlan}{{\"facilities\": [", 1);

        var run = output.Read(ended: 70, wasKilled: true);

        Check.Close(Optimum.Profit, run.Score(Market, "mine", new SolveOptions(), default).Profit);
    }

    [Theory]
    [InlineData("""{"facilities": []} {"ready": true}""", "before any plan")]
    [InlineData("""{"ready": true}""", "no plan")]
    [InlineData("""{"facilities": []} done""", "standard error")]
    public void OutputInTheWrongOrderFailsTheRun(string printed, string cause)
    {
        var output = new CommandOutput();
        output.Add(printed, 1);
        Check.Mentions(Assert.Throws<SolverException>(() => output.Read(2, wasKilled: false)).Message, cause);
    }

    [Theory]
    [InlineData("mine.sh", 2)]
    [InlineData("helper.sh", 2)]
    [InlineData("unrelated.sh", 0)]
    [InlineData("log.txt", 0)]
    public void AnEditOfItsCodeStopsTheStudy(string edited, int code)
    {
        Script("helper.sh", Nothing);
        Script("unrelated.sh", "");
        var command = $"mine=sh '{Script("mine.sh", $"sh '{At("helper.sh")}'")}' 2>>{Put("log.txt", "")}";
        Assert.Equal(0, Run(command).Code);

        File.AppendAllText(At(edited), "# edited");
        var resumed = Run(command, "--runs", "2");

        Assert.Equal(code, resumed.Code);
        Assert.Equal(code != 0, resumed.Errors.Contains("the code of \"mine\" has changed", StringComparison.Ordinal));
        Assert.Equal(code == 0 ? 3 : 2, new StudyResults(At("study")).Runs.Length);
    }

    [Fact]
    public void AnEditDuringARunStopsTheStudyBeforeThatRunIsStored()
    {
        var outcome = Run($"mine={Script("mine.sh", $"{Nothing}\necho '# edited' >> \"$0\"")}");

        Check.Mentions(outcome.Errors, "has changed");
        Assert.Equal(["bnb"], new StudyResults(At("study")).Solvers);
    }

    [Fact]
    public void AScriptWhoseRunsAllFailedMayBeMended()
    {
        Run($"mine={Script("mine.sh", "exit 1")}");
        Assert.Equal(0, Run($"mine={Script("mine.sh", Nothing)}").Code);
        Check.Each(new StudyResults(At("study")).Runs, run => Assert.Null(run.Outcome.Failure));
    }

    [Fact]
    public void ParametersAndSettingsAreCrossed()
    {
        var script = Script("mine.sh", $"printf '%s\\n' \"$1\" >> '{At("seen")}'\n{Nothing}");
        Assert.Equal(0, Run($"mine={script} {{mode}}", "--vary", "mode=quick,a b;$HOME", "--vary", "maxNew=1,2").Code);

        var study = new StudyResults(At("study"));
        Assert.Equal(["bnb", "mine[mode=a b;$HOME]", "mine[mode=quick]"], study.Solvers);
        Assert.Equal(["quick", "a b;$HOME", "quick", "a b;$HOME"], File.ReadAllLines(At("seen")));
        Check.Each(study.Instances, (instance, index) =>
        {
            var limited = new Instance(Market.Parts with { MaxNew = index + 1 });
            Assert.Equal($"{Market.Name}[maxNew={index + 1}]", instance.Name);
            Check.Close(new EnumerationSolver().Solve(limited).Profit, instance.Reference?.Value);
        });
    }

    [Fact]
    public void TheCompetitorsDistanceFactorIsTheLogitBenchmarksAlpha()
    {
        var file = Put("logit.txt", "2 2 1\n5 7\n-4 -6\n-1 -3\n-2 -0.5\n");
        Cli("convert", file, At("logit.json"), "--from", "hm14");
        Cli("convert", At("logit.json"), At("tables"));

        Check.Each([At("logit.json"), At("tables")], path =>
        {
            var market = InstanceFile.Read(
                path,
                new Dictionary<string, string> { ["competitorDistanceFactor"] = "0.25", ["name"] = "logit" }
            );
            Assert.Equal(InstanceFile.ToJson(InstanceFile.ReadHm14(file, alpha: 0.25)), InstanceFile.ToJson(market));
        });
        Check.Mentions(
            Cli("check", Put("plane.json", Market), "--set", "competitorDistanceFactor=2").Errors,
            "table of distances"
        );
    }

    [Theory]
    [InlineData(false, "sarad sbb search")]
    [InlineData(true, "bnb sarad sbb search")]
    public void TheSolverThatGivesTheReferencesIsTestedOnlyWhenAsked(bool asked, string tested)
    {
        Cli(
            "study",
            "run",
            At("study"),
            "--instances",
            Put("market.json", Market),
            "--vary",
            "maxNew=1,2",
            "--solvers",
            "sbb,bnb,search,sarad",
            "--runs",
            "1"
        );

        var study = new StudyResults(At("study"), new StudyReportOptions { TestsReference = asked });

        Assert.Equal(tested, string.Join(' ', TestTables.Friedman(study).Rows.Select(row => row[0]).Order()));
        Assert.Equal(
            tested,
            string.Join(' ', TestTables.Paired(study).Rows.SelectMany(row => row[..2]).Distinct().Order())
        );
    }

    private Outcome Run(string command, params string[] more) =>
        Cli([
            "study",
            "run",
            At("study"),
            "--instances",
            Put("market.json", Market),
            "--solver-command",
            command,
            .. more.Contains("--runs") ? more : [.. more, "--runs", "1"],
        ]);
}
