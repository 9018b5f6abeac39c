using System.Diagnostics;
using Cohilp.Exact.Gurobi;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Model;
using Cohilp.Model.Algebra;
using Cohilp.Model.Algebra.Writers;
using Cohilp.Model.Processes;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact;

/// <summary>
/// Global optimisation by Gurobi 9.5 or later, through its <c>gurobi_cl</c> program. It follows Gurobi's documentation
/// and is tested against a stand-in, but has not been run against Gurobi itself.
/// </summary>
public sealed class GurobiSolver : ModelSolver
{
    // Gurobi's own limit leaves out loading the model and writing the answer, so it gets this share of the time left.
    private const double SolvingShare = 0.9;

    // Gurobi may overrun its limit. It is then interrupted, and has this long to write its plan.
    private const double GraceSeconds = 5;

    /// <inheritdoc/>
    public override string Name => "gurobi";

    /// <summary>The path of <c>gurobi_cl</c>. Null looks on PATH, and then under GUROBI_HOME.</summary>
    public string? Executable { get; init; }

    internal static string? Find() =>
        ChildProcess.Find(
            "gurobi_cl",
            Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } home
                ? [Path.Combine(home, "bin"), home]
                : []
        );

    internal override void CheckAvailable() => Locate();

    private protected override ModelSolution Run(ModelRun run)
    {
        using var folder = new TemporaryFolder();
        var model = folder.File("model.lp");
        var start = folder.File("start.mst");
        var answer = folder.File("solution.json");
        var file = new LpFile(run.Model, run.Clock);
        using (var writer = new StoppableWriter(model, run.Clock))
        {
            file.Write(writer, []);
        }

        File.WriteAllLines(start, run.Start is null ? [] : file.StartLines(run.Start));
        var seconds = SolvingShare * run.Clock.SecondsLeft;
        string[] arguments =
        [
            $"ResultFile={answer}",
            $"MIPGap={Infix.Number(run.Gap)}",
            $"FeasibilityTol={Infix.Number(run.FeasibilityTolerance)}",
            $"Threads={Math.Min(run.Clock.Options.Threads, 1024)}",
            "NonConvex=2",
            // Otherwise an infeasible model may come back as "infeasible or unbounded".
            "DualReductions=0",
            .. double.IsFinite(seconds) ? [$"TimeLimit={Infix.Number(seconds)}"] : (string[])[],
            .. run.Start is null ? [] : (string[])[$"InputFile={start}"],
            model,
        ];

        // It writes gurobi.log into its working folder.
        var program = new ProcessStartInfo(Locate(), arguments) { WorkingDirectory = folder.Path };
        var child = new ChildProcess(program) { Seconds = run.Clock.SecondsLeft, GraceSeconds = GraceSeconds };
        var outcome = child.Run(run.Clock.Cancellation);
        string[] names = [.. run.Model.Variables.Select(variable => file.Names[variable])];
        var solution =
            outcome.ExitCode == 0 && File.Exists(answer)
                ? GurobiAnswer.Read(File.ReadAllText(answer), names)
                : WithoutAnswer(outcome, run.Clock);
        if (solution.EarlyEnd == GurobiAnswer.LackOfMemory)
        {
            run.Clock.StopForLackOfMemory();
        }

        return solution;
    }

    // Where Gurobi has no solution it may write no file, and only its log says why.
    private static ModelSolution WithoutAnswer(ChildOutcome outcome, RunClock clock)
    {
        var log = $"{outcome.Output}\n{outcome.Errors}".Split('\n', StringSplitOptions.TrimEntries);
        bool HasError(int code) => log.Any(line => line.Contains($"error {code}", StringComparison.OrdinalIgnoreCase));

        const int OutOfMemory = 10001;
        const int DataNotAvailable = 10005;
        var nothing = new ModelSolution(null, null, null);
        return log.Contains("Model is infeasible") ? nothing with { Bound = double.NegativeInfinity }
            : HasError(OutOfMemory) ? nothing with { EarlyEnd = GurobiAnswer.LackOfMemory }
            : clock.ShouldStop ? nothing
            : outcome.ExitCode == 0 || HasError(DataNotAvailable)
                ? nothing with
                {
                    EarlyEnd = "Gurobi ended without a solution.",
                }
            : throw Failure(outcome);
    }

    private static SolverException Failure(ChildOutcome outcome)
    {
        var complaint = $"{outcome.Output}\n{outcome.Errors}"
            .Split('\n')
            .LastOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase))
            ?? outcome.LastWords;
        return new SolverException(
            complaint.Contains("licen", StringComparison.OrdinalIgnoreCase)
            || complaint.Contains("10009", StringComparison.Ordinal)
                ? $"gurobi has no valid licence for this model: {Wording.Printable(complaint.Trim())}. "
                    + "Install one with grbgetkey or set GRB_LICENSE_FILE; scip and bnb need none."
                : $"gurobi_cl ended with exit code {outcome.ExitCode} and no solution: "
                    + $"{Wording.Printable(complaint.Trim())}"
        );
    }

    private string Locate() =>
        Executable
        ?? Find()
        ?? throw new SolverException(
            "gurobi is unavailable: gurobi_cl is not on PATH or under GUROBI_HOME. "
                + "Install Gurobi Optimizer 9.5 or later with a licence, or use scip or bnb, which need neither."
        );
}
