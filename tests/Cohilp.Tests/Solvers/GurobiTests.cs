using System.Text.Json.Nodes;

namespace Cohilp.Tests;

/// <summary>The process boundary, with a shell script standing in for gurobi_cl.</summary>
public sealed class GurobiTests : Workspace
{
    private static readonly Instance Small = InstanceGenerator.Market(new MarketDesign(8) { Sites = 4 }, seed: 2);
    private static readonly Evaluation Optimum = new EnumerationSolver().Solve(Small).Best!;
    private static readonly string Variables = string.Join(
        ',',
        Optimum.Facilities.Select(facility => $$"""{"VarName":"x_{{facility.Site[1..]}}_{{facility.Level}}","X":1}""")
    );

    [Needs("/bin/sh")]
    public void PassesTheLimitsAndReadsAnOptimumOfAFileThatScipSolvesToo()
    {
        var result = Answering(
                Invariant(
                    $$"""{"SolutionInfo":{"Status":2,"ObjBound":{{Optimum.Profit}},"SolCount":2,"NodeCount":17},"Vars":[{{Variables}}]}"""
                )
            )
            .Solve(
                Small,
                new SolveOptions
                {
                    TimeLimit = TimeSpan.FromSeconds(500),
                    Gap = 0.002,
                    Threads = 3,
                }
            );
        Assert.Equal((SolveStatus.Optimal, Optimum.Profit, 17), (result.Status, result.Profit, result.Nodes));
        var arguments = File.ReadAllLines(At("arguments"));
        Check.Mentions(string.Join(' ', arguments), "MIPGap=0.001 ", "Threads=3 ", "TimeLimit=4", "InputFile=");
        Assert.False(Directory.Exists(Path.GetDirectoryName(arguments[^1])));
        Check.Close(Optimum.Profit, Check.ScipBound(At("seen.lp"), 1e-6), 1e-5);
    }

    [Needs("/bin/sh")]
    public void ATimeLimitGivesThePlanAndTheBoundAlsoInQuotes()
    {
        var result = Answering(
                $$"""{"SolutionInfo":{"Status":9,"ObjBound":"9.0e+02","SolCount":1},"Vars":[{{Variables}}]}"""
            )
            .Solve(Small);
        Assert.Equal((SolveStatus.Feasible, Optimum.Profit, 900), (result.Status, result.Profit, result.Bound));
        Assert.Null(Answering("""{"SolutionInfo":{"Status":9,"ObjBound":1e+100,"SolCount":0}}""").Solve(Small).Bound);
        Assert.Null(Answering("""{"SolutionInfo":{"Status":12,"ObjBound":900,"SolCount":0}}""").Solve(Small).Bound);
    }

    [Needs("/bin/sh")]
    public void TheFeasibilityToleranceIsAsTightAsScips()
    {
        Answering("""{"SolutionInfo":{"Status":9}}""").Solve(Small);
        Assert.Contains("FeasibilityTol=1e-07", File.ReadAllLines(At("arguments")));
    }

    [Needs("/bin/sh")]
    public void ABoundBelowTheSolversOwnPlanIsWithheldUnlessByItsTolerance()
    {
        SolveResult With(double bound) =>
            Answering(Invariant($$"""{"SolutionInfo":{"Status":2,"ObjBound":{{bound}}},"Vars":[{{Variables}}]}"""))
                .Solve(Small);

        var wrong = With(Optimum.Profit * 0.999);
        Assert.Equal((SolveStatus.Feasible, null), (wrong.Status, wrong.Bound));
        Check.Mentions(wrong.Note!, "not reported");
        Assert.Equal(SolveStatus.Optimal, With(Optimum.Profit * (1 - 1e-7)).Status);
    }

    [Needs("/bin/sh")]
    public void ABoundBelowAnotherSolversPlanIsWithheldFromAComparison()
    {
        var solver = Answering("""{"SolutionInfo":{"Status":2,"ObjBound":0,"SolCount":1}}""");
        var comparison = Comparison.Run(Small, solver, [new SearchSolver()], runs: 1);

        Assert.Equal(new Reference(Optimum.Profit, ReferenceKind.BestKnown), comparison.Reference);
        Assert.Equal((SolveStatus.Feasible, null), (comparison.Exact.Status, comparison.Overall.Bound));
        Check.Mentions(comparison.ToString(), "below another solver's plan");
    }

    [Needs("/bin/sh")]
    public void AProgramThatIgnoresItsLimitIsEndedAndTheStartIsKept()
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.5), Start = Optimum.Plan };
        var result = new GurobiSolver { Executable = Script("deaf", "sleep 100000") }.Solve(Small, options);
        Assert.Equal((SolveStatus.Feasible, Optimum.Profit), (result.Status, result.Profit));
    }

    [Needs("/bin/sh")]
    public void TroubleAndALackOfMemoryAreNotTakenForAnswers()
    {
        Check.Each([(12, "numerical"), (13, "numerical"), (17, "memory"), (4, "status 4"), (9, "stopped")], ending =>
        {
            var result = Answering($$"""{"SolutionInfo":{"Status":{{ending.Item1}},"SolCount":0} }""").Solve(Small);
            Assert.Equal((SolveStatus.Unknown, ending.Item1 == 17), (result.Status, result.RanOutOfMemory));
            Check.Mentions(result.Note!, ending.Item2);
        });
        Assert.True(Saying("echo 'Error 10001: Out of memory'; exit 1").Solve(Small).RanOutOfMemory);
    }

    [Needs("/bin/sh")]
    public void WithoutAResultFileTheLogSaysWhatHappened()
    {
        Check.Each(
            ["echo 'Solution count 0'", "echo \"Error 10005: Unable to retrieve attribute 'X'\"; exit 1"],
            script => Check.Mentions(Saying(script).Solve(Small).Note!, "without a solution", "no plan of its own")
        );
        var formulation = new Formulation(Small);
        formulation.Model.Add("impossible", formulation.Open("s1") >= 2);
        Assert.Equal(SolveStatus.Infeasible, Saying("echo 'Model is infeasible'").SolveFormulation(formulation).Status);
    }

    [Needs("/bin/sh", "setsid", "python3")]
    public void AnOverrunAndACtrlCToTheWholeGroupEachInterruptItOnceAndKeepItsPlan()
    {
        Put("small.json", Small);
        Put("answer.json", $$"""{"SolutionInfo":{"Status":11,"SolCount":1},"Vars":[{{Variables}}]}""");
        Put(
            "slow.py",
            $"""
            import shutil, signal, sys, time
            signal.signal(signal.SIGINT, lambda *_: print('once', file=open('{At("interrupts")}', 'a'), flush=True))
            open('{At("ready")}', 'w').close()
            signal.pause()
            time.sleep(0.3)
            shutil.copy('{At("answer.json")}', sys.argv[1].removeprefix('ResultFile='))
            """
        );
        Script("bin/gurobi_cl", $"exec python3 '{At("slow.py")}' \"$@\"");
        const string Solve =
            "PATH=$PWD/bin:$PATH setsid env --default-signal=INT $COHILP solve small.json --solver gurobi --json";
        string[] scripts =
        [
            $"{Solve} --time-limit 4",
            $"{Solve} & until [ -f ready ]; do sleep 0.05; done; kill -INT -$!; wait",
        ];
        Check.Each(scripts, script =>
        {
            var outcome = Shell($"rm -f ready interrupts; {script}");
            Check.Close(Optimum.Profit, (double?)JsonNode.Parse(outcome.Output)!["profit"]);
            Assert.Equal(["once"], File.ReadAllLines(At("interrupts")));
        });
    }

    [Needs("/bin/sh")]
    public void InfeasibleIsBelievedOnlyWithoutAKnownPlan()
    {
        var (solver, formulation) = (Answering("""{"SolutionInfo":{"Status":3}}"""), new Formulation(Small));
        Assert.True(solver.Solve(Small) is { Status: SolveStatus.Feasible, Bound: null });
        formulation.Model.Add("impossible", formulation.Open("s1") >= 2);
        Assert.Equal(SolveStatus.Infeasible, solver.SolveFormulation(formulation).Status);
    }

    [Needs("/bin/sh")]
    public void FailuresAreExplained()
    {
        string Failure(GurobiSolver solver) => Assert.Throws<SolverException>(() => solver.Solve(Small)).Message;
        Check.Mentions(
            Failure(new() { Executable = Script("unlicensed", "echo 'Error 10009: No Gurobi license found'; exit 1") }),
            "licence",
            "10009",
            "scip"
        );
        Check.Mentions(Failure(new() { Executable = Script("crashing", "kill -SEGV $$") }), "exit code 139");
        Check.Mentions(Failure(Answering("{ half")), "cannot be read");
    }

    [Needs("/bin/sh")]
    public void TheCommandLineLooksUnderGurobiHomeAndOtherwiseSaysWhatToInstall()
    {
        Put("small.json", Small);
        Script("home/bin/gurobi_cl", "echo 'Error 10009: no license'; exit 1");
        Assert.True(
            Shell("PATH=/nowhere GUROBI_HOME= $COHILP solve small.json --solver gurobi") is { ExitCode: 2 } absent
                && absent.Errors.Contains("Install Gurobi", StringComparison.Ordinal)
        );
        Check.Mentions(
            Shell("PATH=/nowhere GUROBI_HOME=home $COHILP solve small.json --solver gurobi").Errors,
            "10009"
        );
    }

    [Needs("gurobi_cl")]
    public void TheRealProgramProvesTheOptimum()
    {
        var result = new GurobiSolver().Solve(Small, new SolveOptions { Gap = 1e-4 });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Check.Honest(Small, Optimum.Profit, result, 1e-4, 1e-6);
    }

    private GurobiSolver Saying(string script) => new() { Executable = Script("gurobi_cl", script) };

    private GurobiSolver Answering(string json) =>
        new()
        {
            Executable = Script(
                "gurobi_cl",
                $$"""
                printf '%s\n' "$@" > '{{At("arguments")}}'
                for argument; do case $argument in ResultFile=*) cp '{{Put(
                    "answer.json",
                    json
                )}}' "${argument#*=}";; esac; done
                cp "$argument" '{{At("seen.lp")}}'
                """
            ),
        };
}
