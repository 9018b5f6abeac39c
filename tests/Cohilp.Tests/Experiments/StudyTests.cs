using Cohilp.Experiments.Studies;

namespace Cohilp.Tests;

public sealed class StudyTests : Workspace
{
    private static readonly string[] Design =
    [
        "--instances",
        Repository("instances/small"),
        "--solvers",
        "bnb,sarad,search",
        "--runs",
        "3",
    ];

    [Fact]
    public void ShardsAndParallelRunsGiveThePlansOfAPlainRun()
    {
        Assert.Equal(70, Run("plain"));
        Assert.Equal(0, Run("plain"));
        Assert.Equal([24, 23, 23], Enumerable.Range(1, 3).Select(shard => Run("sharded", "--shard", $"{shard}/3")));
        Check.Mentions(Cli(["study", "run", At("parallel"), .. Design, "--jobs", "2"]).Errors, "distort");
        Check.Each(["sharded", "parallel"], name => Assert.Equal(Plans("plain"), Plans(name)));
        Check.Mentions(string.Concat(new StudyResults(At("parallel")).Caveats), "in parallel");
    }

    [Needs("/bin/sh")]
    public void AKilledStudyGoesOnWithNothingLostOrDoneTwice()
    {
        // The heuristic logs each call, and the first time that it gets seed 2 it kills the study.
        Script(
            "heuristic",
            "echo $2 >> calls; if [ $2 = 2 ] && mkdir once; then kill -9 $(cat pid); fi; echo '{\"facilities\":[]}'"
        );
        var command =
            $"$COHILP study run killed {string.Join(' ', Design.Select(word => $"'{word}'"))} "
            + "--solver-command mine=./heuristic";
        Assert.Equal(137, Shell($"echo $$ > pid; exec {command}").ExitCode);
        var before = Directory
            .GetFiles(At("killed"), "*.json", SearchOption.AllDirectories)
            .ToDictionary(file => file, File.ReadAllText);
        Assert.Equal(0, Shell(command).ExitCode);

        Assert.Equal((8, 31), (before.Count, File.ReadAllLines(At("calls")).Length));
        Check.Each(before, file => Assert.Equal(file.Value, File.ReadAllText(file.Key)));
        Run("plain");
        Assert.Equal(Plans("plain"), Plans("killed").Where(plan => !plan.Contains("mine", StringComparison.Ordinal)));
    }

    [Fact]
    public void ChangedInstancesAndSettingsAreNotMixedIn()
    {
        string[] command =
        [
            "study",
            "run",
            At("study"),
            "--instances",
            Put("a.json", InstanceGenerator.Thesis(20, 1)),
            "--solvers",
            "sarad",
            "--runs",
            "1",
        ];
        Assert.Equal(0, Cli(command).Code);
        Check.Mentions(Cli([.. command, "--cooling", "0.5"]).Errors, "settings of sarad have changed", "cooling=0.5");
        Check.Mentions(Cli([.. command, "--time-limit", "9"]).Errors, "time-limit=9");
        Put("a.json", InstanceGenerator.Thesis(20, 1, seed: 2));
        Assert.True(
            Cli(command) is { Code: 2 } changed
                && changed.Errors.Contains("\"20.1\" has changed", StringComparison.Ordinal)
        );
        Assert.Single(new StudyResults(At("study")).Runs);
    }

    [Fact]
    public void AFailedRunIsRecordedAndAnUnprovedReferenceIsMarked()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(30) { Levels = 3 }).With(name: "=../x");
        Assert.Equal(
            5,
            new Study(
                At("study"),
                [instance],
                [Annealer.Sarad(), new BranchAndBoundSolver(), new SearchSolver()],
                2,
                new SolveOptions { TimeLimit = TimeSpan.Zero }
            ).Run()
        );
        Assert.Equal(0, Cli("study", "report", At("study")).Code);
        var rows = File.ReadAllLines(At("study/runs.csv"));
        Assert.Equal(
            (6, 2),
            (
                rows.Length,
                rows.Count(row =>
                    row.StartsWith("'=../x,sarad,", StringComparison.Ordinal)
                    && row.Contains(",failed,", StringComparison.Ordinal)
                )
            )
        );
        Check.Each(["tables.md", "tables.tex", "report.html"], file =>
            Check.Mentions(File.ReadAllText(At($"study/{file}")), "(bound)", "at most ", "two levels")
        );
    }

    [Needs("/bin/sh")]
    public void TheSlurmScriptPassesAnyWordUnchanged()
    {
        string[] words = ["a b", "it's", "$(touch x)`y`\"\\", "line\nbreak"];
        Put("job.sh", SlurmArray.Script(["printf", "[%s]", .. words], 8));
        Assert.Equal(
            string.Concat(words.Append("--shard").Append("3/8").Select(word => $"[{word}]")),
            Shell("SLURM_ARRAY_TASK_ID=3 sh job.sh").Output
        );
    }

    private int Run(string name, params string[] more) =>
        (int)Cli(["study", "run", At(name), .. Design, "--json", .. more]).Json["added"]!;

    private IEnumerable<string> Plans(string name) =>
        new StudyResults(At(name)).Runs.Select(run =>
            $"{run.Instance} {run.Outcome.Solver} {run.Outcome.Seed} {Check.Fingerprint(run.Outcome.Result!)}"
        );
}
