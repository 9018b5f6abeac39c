using Cohilp.Experiments.Studies;
using Cohilp.Experiments.Tables;

namespace Cohilp.Tests;

public sealed class ComparisonTests : Workspace
{
    private static readonly Instance Small = InstanceGenerator.SmallSuite().First();

    [Fact]
    public void GapsAreToTheOptimumOrElseMarkedAsToTheBound()
    {
        var comparison = Comparison.Run(
            Small,
            new BranchAndBoundSolver(),
            [Annealer.Sarad(new() { Iterations = 2, Restarts = 1 }), new EnumerationSolver()],
            runs: 3
        );
        var (optimum, sarad) = (PlainModel.BruteForce(Small)!.Value, comparison.Solvers[0]);
        double[] profits = [.. sarad.Runs.Select(run => run.Result!.Profit!.Value)];
        Assert.Equal([1, 2, 3], sarad.Runs.Select(run => run.Seed));
        Check.Close((optimum - profits.Average()) / optimum, sarad.MeanGap);
        Check.Close(
            Math.Sqrt(profits.Sum(profit => Math.Pow(profit - profits.Average(), 2)) / 2),
            sarad.StandardDeviation
        );
        Assert.Equal(
            (ReferenceKind.Optimum, 1, 1),
            (comparison.Reference?.Kind, comparison.Solvers[1].Runs.Length, comparison.Solvers[1].Hits)
        );

        var cut = Comparison.Run(
            Small,
            new BranchAndBoundSolver(),
            [Annealer.Sarad()],
            1,
            new SolveOptions { TimeLimit = TimeSpan.Zero }
        );
        Assert.Equal(
            (new Reference(cut.Exact.Bound!.Value, ReferenceKind.Bound), null),
            (cut.Reference, cut.Solvers[0].Hits)
        );
        Check.Mentions(cut.ToString(), "at most ");
    }

    [Needs("/bin/sh")]
    public void AnOutsideHeuristicIsScoredAndItsFaultsAreReportedAsSuch()
    {
        const string plan = "\"facilities\":[{\"site\":\"c1\",\"level\":2}]";
        (string Name, string Body, string? Report)[] heuristics =
        [
            ("fine", $"grep -q cohilp-instance \"$1\" && test \"$2\" = 7 && echo '{{{plan}}}'", null),
            ("boaster", $"echo '{{{plan},\"profit\":1e6}}'", "overstated"),
            ("crasher", "echo oops >&2; exit 3", "crashed with exit code 3: oops"),
            ("sleeper", "sleep 600", "hung"),
            ("cheat", "echo '{\"facilities\":[{\"site\":\"c1\",\"level\":9}]}'", "broke a rule"),
            ("babbler", "echo hello", "printed no plan"),
        ];
        var outcome = Cli([
            "compare",
            Put("a b'$x.json", Small),
            "--runs",
            "1",
            "--seed",
            "7",
            "--time-limit",
            "1",
            "--json",
            .. heuristics.SelectMany(heuristic =>
                new[] { "--solver-command", $"{heuristic.Name}='{Script(heuristic.Name, heuristic.Body)}'" }
            ),
        ]);
        var runs = outcome.Json["instances"]![0]!["solvers"]!
            .AsArray()
            .Select(solver => solver!["runs"]![0]!)
            .ToArray();
        Assert.Equal(0, outcome.Code);
        Check.Each(runs[..2], run =>
            Assert.Equal(new Evaluator(Small).Evaluate(new Plan([new("c1", 2)])).Profit, (double?)run["profit"])
        );
        Check.Each(heuristics.Zip(runs), pair =>
            Assert.StartsWith(
                pair.First.Report ?? "none",
                (string?)(pair.Second["failure"] ?? pair.Second["note"]) ?? "none",
                StringComparison.Ordinal
            )
        );
    }

    [Fact]
    public void StatisticsMatchTextbookValues()
    {
        // Student's sleep data.
        double[] differences = [1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4];
        Check.Close(0.002833, Inference.PairedT(differences), 1e-6);
        Check.Close(2.0 / 512, Inference.Sign(9, 0));
        Assert.Null(Inference.PairedT([0, 0]));
    }

    [Fact]
    public void TablesKeepNamesAsText()
    {
        var table = new TextTable(
            "t",
            ["a"],
            [
                ["<b>|_x\\input{f}%\n"],
            ]
        );
        Check.Mentions(table.ToMarkdown(), @"| &lt;b>\|\_x\\input{f}%  |");
        Check.Mentions(table.ToLatex(), @"\textless{}b\textgreater{}\textbar{}\_x\textbackslash{}input\{f\}\% ");
    }
}
