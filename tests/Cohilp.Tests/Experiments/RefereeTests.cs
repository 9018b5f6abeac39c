using System.Xml.Linq;

namespace Cohilp.Tests;

/// <summary>What a study gives a referee: effort, known values, options as a dimension, and figures.</summary>
public sealed class RefereeTests : Workspace
{
    private static readonly Instance Market = InstanceGenerator.Market(new MarketDesign(8), seed: 3);
    private static readonly double Optimum = new BranchAndBoundSolver().Solve(Market).Profit!.Value;

    [Fact]
    public void OptionsAreCrossedForTheSolversThatHaveThem()
    {
        string[] grid =
        [
            "--solvers",
            "bnb,sarad",
            "--restarts",
            "1",
            "--vary",
            "cooling=0.5,0.9",
            "--vary",
            "patience=1,4",
        ];
        Assert.Equal(0, Run(grid).Code);
        Assert.Equal(0, Cli("study", "report", At("study")).Code);

        var runs = File.ReadAllLines(At("study/runs.csv"));
        Assert.Equal(1 + 1 + 4, runs.Length);
        Check.Mentions(runs[^1], "sarad[cooling=0.9;patience=4]", "restarts=1 patience=4 cooling=0.9");
        var alone = Cli(
            "solve",
            At("market.json"),
            "--solver=sarad",
            "--restarts=1",
            "--cooling=0.9",
            "--patience=4",
            "--json"
        );
        Assert.EndsWith($",{alone.Json["plansScored"]},no", runs[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--vary coling=1", "is no option of sarad")]
    [InlineData("--vary cooling=0.5,0.5", "repeated")]
    [InlineData("--vary patience=soon", "soon")]
    [InlineData("--vary cooling=0.5 --cooling 0.9", "also given by itself")]
    public void ABadGridIsRefused(string arguments, string cause)
    {
        var outcome = Run(["--solvers", "sarad", .. arguments.Split(' ')]);
        Assert.Equal(2, outcome.Code);
        Check.Mentions(outcome.Errors, cause);
    }

    [Theory]
    [InlineData("search", "optimum", 0, "1/1")]
    [InlineData("search", "optimum", 10, "0/1")]
    [InlineData("search", "best", 10, "(best known)")]
    [InlineData("search", "best", -1, "beats the best known value")]
    [InlineData("search", "optimum", -1, "cannot be its optimum")]
    [InlineData("bnb", "best", 1, "above the bound")]
    public void AKnownValueStandsInForAProof(string solver, string column, double above, string said)
    {
        Run(["--solvers", solver]);
        var known = Put(
            "known.csv",
            Invariant($"instance,{column}\n{Market.Name},{Optimum + above:F2}\nelsewhere,5\n")
        );
        Assert.Equal(0, Cli("study", "report", At("study"), "--known", known).Code);
        Check.Mentions(File.ReadAllText(At("study/tables.md")), said, "elsewhere");
    }

    [Theory]
    [InlineData("instance,optimum\na,1\na,2\n", "row 3")]
    [InlineData("instance,optimum,best\na,1,2\n", "above the optimum")]
    [InlineData("instance,value\na,1\n", "no column")]
    public void ABadTableOfKnownValuesNamesItsFault(string table, string cause)
    {
        Run(["--solvers", "bnb"]);
        var outcome = Cli("study", "report", At("study"), "--known", Put("known.csv", table));
        Assert.Equal(2, outcome.Code);
        Check.Mentions(outcome.Errors, "known.csv", cause);
    }

    [Fact]
    public void EachFigureIsAnSvgFileWithItsData()
    {
        const string Name = "a<b>&_{c}";
        Run(["--solvers", "bnb", "--solver-command", Name + """=echo '{"facilities":[],"plansScored":12345}' #"""]);
        var files = Cli("study", "report", At("study"), "--target", "0.25", "--json").Output;

        foreach (var plot in (string[])["gaps", "convergence", "performance-profile", "time-to-target"])
        {
            Check.Mentions(files, $"{plot}.svg", $"{plot}.csv");
            var text = XDocument.Load(At($"study/plots/{plot}.svg")).Root!.Value;
            Check.Mentions(text.Replace("\u200B", "", StringComparison.Ordinal), "bnb", Name);
            Check.Mentions(File.ReadAllText(At($"study/plots/{plot}.csv")), "solver,", "bnb,");
        }

        Check.Mentions(File.ReadAllText(At("study/tables.md")), "12,345", "a gap of 25%");
        Assert.All(new Experiments.Studies.StudyResults(At("study")).Runs, run =>
            Assert.NotNull(run.Outcome.CpuSeconds)
        );
    }

    [Fact]
    public void RunsWithoutAPlanAreCountedApart()
    {
        Run(["--solvers", "sbb,bnb", "--time-limit", "0.000001"]);
        var summary = Experiments.Studies.StudyTables.Summary(new(At("study")));
        var column = Array.IndexOf(summary.Header, "no plan");
        Assert.Equal([("bnb", "0"), ("sbb", "1")], summary.Rows.Select(row => (row[0], row[column])));
    }

    private Outcome Run(string[] more) =>
        Cli(["study", "run", At("study"), "--instances", Put("market.json", Market), "--runs", "1", .. more]);
}
