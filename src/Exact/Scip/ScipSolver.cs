using Cohilp.Exact.ModelSolvers;
using Cohilp.Exact.Scip;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;
using static Cohilp.Exact.Scip.ScipApi;

namespace Cohilp.Exact;

/// <summary>
/// Global optimisation by SCIP 10, from the library that Google.OrTools ships. It needs no other install, and uses one
/// thread.
/// </summary>
public sealed class ScipSolver : ModelSolver, IRehearses
{
    private static readonly TimeSpan InterruptEvery = TimeSpan.FromMilliseconds(50);

    /// <inheritdoc/>
    public override string Name => "scip";

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run($"{Name} {Formulation}", this, toySites: 1);

    private protected override bool TakesCuts => true;

    internal override void CheckAvailable() => NativeLibraries.Load(NativeLibraries.Scip);

    /// <summary>Solves a .cip or .lp file, and returns the values of the named variables.</summary>
    internal static ModelSolution SolveFile(
        string modelPath,
        string? startPath,
        IEnumerable<string> names,
        ModelRun run
    )
    {
        Check(SCIPcreate(out var scip), "starting");
        HandlerCallbacks? callbacks = null;
        try
        {
            SCIPsetMessagehdlrQuiet(scip, 1);
            SCIPmessageSetErrorPrinting(0, 0);
            Check(SCIPincludeDefaultPlugins(scip), "starting");
            var cuts = run.Separator is null ? null : new CutHandler(scip, run, run.Separator);
            callbacks = cuts is null ? null : new HandlerCallbacks(scip, cuts);
            Check(SCIPreadProb(scip, modelPath, null), "reading the model");
            nint[] variables = [.. names.Select(name => SCIPfindVar(scip, name))];
            if (cuts is not null)
            {
                cuts.Variables = variables;
                ConfigureForCuts(scip, run, variables);
            }

            if (startPath is not null)
            {
                Check(SCIPreadSol(scip, startPath), "reading the starting point");
            }

            run.Clock.ThrowIfStopped();
            Configure(scip, run);
            var code = SolveInterruptibly(scip, run.Clock);
            callbacks?.ThrowIfFailed();

            // Its plan still stands where it gives up on an LP. Its bound is not trusted then.
            var hasGivenUp = code == LpError;
            Check(hasGivenUp ? Okay : code, "solving");
            var best = SCIPgetBestSol(scip);
            var bound = SCIPgetDualbound(scip);
            return new ModelSolution(
                best == 0 ? null : [.. variables.Select(variable => SCIPgetSolVal(scip, best, variable))],
                hasGivenUp || bound >= Infinity ? null
                    : bound <= -Infinity ? double.NegativeInfinity
                    : bound,
                SCIPgetNTotalNodes(scip)
            )
            {
                EarlyEnd = hasGivenUp
                    ? "SCIP gave up on an LP for numerical reasons, so nothing is proved. Use bnb."
                    : null,
            };
        }
        finally
        {
            // Freeing a large tree takes long, and the answer need not wait for it.
            AbandonedWork.LeaveBehind(
                Task.Run(() =>
                {
                    _ = SCIPfree(ref scip);
                    GC.KeepAlive(callbacks);
                })
            );
        }
    }

    private protected override ModelSolution Run(ModelRun run)
    {
        using var folder = TemporaryFolder.ForNativeCode();
        var file = new CipFile(run.Model);
        var modelPath = folder.File("model.cip");
        using (var writer = new StoppableWriter(modelPath, run.Clock))
        {
            foreach (var line in file.Lines())
            {
                writer.WriteLine(line);
            }
        }

        string? startPath = null;
        if (run.Start is not null)
        {
            startPath = folder.File("start.sol");
            File.WriteAllLines(startPath, file.StartLines(run.Start));
        }

        // SCIP looks at no clock while it reads a file, and in some steps of its presolving.
        var names = run.Model.Variables.Select(variable => file.Names[variable]);
        return AbandonedWork.RunUntilOverdue(run.Clock, () => SolveFile(modelPath, startPath, names, run))
            ?? ModelSolution.Nothing;
    }

    private static void Configure(nint scip, ModelRun run)
    {
        (string Name, double Value)[] limits =
        [
            ("limits/time", Math.Min(run.Clock.SecondsLeft, Infinity)),
            ("limits/gap", run.Gap),
            ("limits/absgap", run.AbsoluteGap),
            ("numerics/feastol", run.FeasibilityTolerance),
        ];
        foreach (var (name, value) in limits)
        {
            Check(SCIPsetRealParam(scip, name, value), $"setting {name}");
        }

        Check(SCIPsetBoolParam(scip, "misc/catchctrlc", 0), "setting misc/catchctrlc");

        // On these models it takes half of the time and closes next to nothing.
        Check(SCIPsetIntParam(scip, "separating/aggregation/freq", -1), "setting separating/aggregation/freq");
    }

    // SCIP sees only part of the problem, so it must not reason as if it saw all: by presolving, or in copies of it.
    private static void ConfigureForCuts(nint scip, ModelRun run, nint[] variables)
    {
        foreach (var name in (string[])["presolving/maxrounds", "presolving/maxrestarts", "misc/usesymmetry"])
        {
            Check(SCIPsetIntParam(scip, name, 0), $"setting {name}");
        }

        Check(SCIPsetBoolParam(scip, "misc/allowstrongdualreds", 0), "setting misc/allowstrongdualreds");
        Check(SCIPsetHeuristics(scip, Off, quiet: 1), "switching off heuristics");
        foreach (var variable in run.Model.Variables)
        {
            Check(
                SCIPchgVarBranchPriority(scip, variables[variable.Index], variable.BranchPriority),
                "setting priorities"
            );
        }
    }

    // SCIP clears its interrupt flag as it starts, so the request is repeated until the solve ends.
    private static int SolveInterruptibly(nint scip, RunClock clock)
    {
        var solving = Task.Factory.StartNew(
            () => SCIPsolve(scip),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (!solving.Wait(InterruptEvery, CancellationToken.None))
        {
            if (clock.ShouldStop)
            {
                _ = SCIPinterruptSolve(scip);
            }
        }

        return solving.Result;
    }
}
