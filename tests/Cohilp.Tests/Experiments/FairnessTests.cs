using System.Text.Json.Nodes;
using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Studies;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>What could make one solver's runs look better or worse than they were.</summary>
public sealed class FairnessTests : Workspace
{
    private const string PrintPlan = """echo '{"facilities":[]}'""";
    private static readonly Instance Small = InstanceGenerator.SmallSuite().First();

    [Fact]
    public void ASolverIsCompiledBeforeItIsTimed()
    {
        var compared = new Spy();
        Comparison.Run(
            Small,
            new BranchAndBoundSolver(),
            [new WarmStartedSolver("pair", compared, new SearchSolver())],
            1
        );
        Assert.Equal(["rehearse", "solve"], compared.Calls);

        var studied = new Spy();
        new Study(At("study"), [Small], [studied]).Run();
        Assert.Equal(["rehearse", "solve"], studied.Calls);
    }

    [Needs("/bin/sh", "/proc/self", "setsid")]
    public void ACommandsDetachedChildIsKilledAndNotWaitedFor()
    {
        var result = Command($"{Detach} {PrintPlan}").Solve(Small);
        Check.Mentions(result.Note!, "killed 1 process");
        Assert.False(IsAlive(At("pid")));
    }

    [Needs("/bin/sh", "/proc/self", "setsid")]
    public void AHungCommandTakesItsDetachedChildWithIt()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        var failure = Assert.Throws<SolverException>(() => Command($"{Detach} sleep 600").Solve(Small, options));
        Check.Mentions(failure.Message, "hung", "was killed");
        Assert.False(IsAlive(At("pid")));
    }

    [Needs("/bin/sh", "/proc/self")]
    public void AChildThatCannotBeTracedIsReported()
    {
        var waitUntilUnmarked = "until grep -qx sleep /proc/$!/comm; do sleep 0.01; done;";
        var result = Command($"env -i /bin/sleep 600 & echo $! > '{At("pid")}'; {waitUntilUnmarked} {PrintPlan}")
            .Solve(Small);
        Shell("kill $(cat pid)");
        Check.Mentions(result.Note!, "could not be ended");
    }

    [Needs("/bin/sh")]
    public void ALateAnswerIsMarkedInTheRunAndInTheStudy()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.01) };
        new Study(At("study"), [Small], [Command($"sleep 0.1; {PrintPlan}")], 1, options).Run();

        var study = new StudyResults(At("study"));
        Check.Mentions(study.Runs[0].Outcome.Result!.Note!, "past its limit of 0.01 s");
        Check.Mentions(string.Concat(study.Caveats), "1 run ended past the time limit");
    }

    [Needs("/bin/sh")]
    public void ALogLineGetsTheHintToUseStandardError() =>
        Check.Mentions(
            Assert.Throws<SolverException>(() => Command($"echo starting; {PrintPlan}").Solve(Small)).Message,
            "standard error"
        );

    [Fact]
    public void ACopiedRunCountsOnce()
    {
        var study = new Study(At("study"), [Small], [new BranchAndBoundSolver()]);
        study.Run();
        File.Copy(study.Planned[0].File, At("study/runs/a copy.json"));

        var results = new StudyResults(At("study"));
        Assert.Single(results.Runs);
        Check.Mentions(string.Concat(results.Caveats), "1 duplicate", "a copy.json");
    }

    [Fact]
    public void ASecondProcessOnTheFolderIsWarnedOfAndRecorded()
    {
        string[] command = ["study", "run", At("study"), "--instances", Put("a.json", Small), "--solvers"];
        using (new Presence(new StudyFolder(At("study"))))
        {
            Check.Mentions(Cli([.. command, "bnb"]).Errors, "another process");
        }

        Assert.DoesNotContain("another process", Cli([.. command, "enumerate"]).Errors, StringComparison.Ordinal);
        Assert.Equal([true, false], new StudyResults(At("study")).Runs.Select(run => run.Conditions.Sharded));
    }

    [Needs("/bin/sh")]
    public void ACommandCanBeCorrectedOnlyWhileAllOfItsRunsFailed()
    {
        Outcome Run(string line) =>
            Cli(
                "study",
                "run",
                At("study"),
                "--instances",
                Put("a.json", Small),
                "--runs",
                "2",
                "--json",
                "--solver-command",
                $"mine={line}"
            );

        Assert.Equal(2, (int?)Run("no-such-program").Json["failed"]);
        var corrected = Run(Script("right", PrintPlan));
        Assert.Equal((2, 0), ((int?)corrected.Json["added"], (int?)corrected.Json["failed"]));
        Check.Mentions(corrected.Errors, "replaced");
        Check.Mentions(Run(Script("other", PrintPlan)).Errors, "settings of mine have changed");
    }

    [Fact]
    public void AComparisonKeptAmongItsInstancesDoesNotBreakTheNext()
    {
        Put("bed/a.json", Small);
        string[] command =
        [
            "compare",
            At("bed"),
            "--solvers",
            "search",
            "--runs",
            "1",
            "--json",
            "-o",
            At("bed/x.json"),
        ];
        Cli(command);

        var again = Cli(command);
        Assert.Single((JsonArray)again.Json["instances"]!);
        Check.Mentions(again.Errors, "x.json is passed over");
    }

    private string Detach =>
        $"(setsid sh -c 'echo $$ > \"{At("pid")}\"; exec sleep 600' &); until [ -s '{At("pid")}' ]; "
        + "do sleep 0.01; done;";

    // A zombie has no command line.
    private static bool IsAlive(string pidFile)
    {
        var commandLine = $"/proc/{File.ReadAllText(pidFile).Trim()}/cmdline";
        return File.Exists(commandLine) && File.ReadAllText(commandLine).Length > 0;
    }

    private CommandSolver Command(string body) => new("mine", Script("heuristic", body));

    private sealed class Spy : ISolver, IRehearses
    {
        public List<string> Calls { get; } = [];

        public string Name => "spy";

        public bool IsSeeded => false;

        public void Rehearse(Rehearsal rehearsal) => Calls.Add("rehearse");

        public SolveResult Solve(
            Instance instance,
            SolveOptions? options = null,
            CancellationToken cancellation = default
        )
        {
            Calls.Add("solve");
            return SolveResult.FromPlan(instance, Name, new Plan([]), TimeSpan.Zero, options, cancellation);
        }
    }
}
