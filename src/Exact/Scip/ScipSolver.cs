using Cohilp.Common;
using Cohilp.Core.Runs;
using Cohilp.Exact.ModelSolvers;
using Cohilp.Exact.Scip;
using Cohilp.Model.Solving;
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

    internal override void CheckAvailable() => Load();

    /// <summary>Solves a .cip or .lp file, and returns the values of the named variables.</summary>
    internal static ModelSolution SolveFile(
        string modelPath,
        string? startPath,
        IEnumerable<string> names,
        ModelRun run
    )
    {
        Check(SCIPcreate(out var scip), "starting");
        try
        {
            SCIPsetMessagehdlrQuiet(scip, 1);
            Check(SCIPincludeDefaultPlugins(scip), "starting");
            Check(SCIPreadProb(scip, modelPath, null), "reading the model");
            if (startPath is not null)
            {
                Check(SCIPreadSol(scip, startPath), "reading the starting point");
            }

            run.Clock.ThrowIfStopped();
            Configure(scip, run);
            SolveInterruptibly(scip, run.Clock);
            var best = SCIPgetBestSol(scip);
            var bound = SCIPgetDualbound(scip);
            return new ModelSolution(
                best == 0 ? null : [.. names.Select(name => SCIPgetSolVal(scip, best, SCIPfindVar(scip, name)))],
                bound >= Infinity ? null
                    : bound <= -Infinity ? double.NegativeInfinity
                    : bound,
                SCIPgetNTotalNodes(scip)
            );
        }
        finally
        {
            // Freeing a large tree takes long, and the answer need not wait for it.
            Stragglers.LeaveBehind(Task.Run(() => SCIPfree(ref scip)));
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
        return Stragglers.RunUntilOverdue(run.Clock, () => SolveFile(modelPath, startPath, names, run))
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

    // SCIP clears its interrupt flag as it starts, so the request is repeated until the solve ends.
    private static void SolveInterruptibly(nint scip, RunClock clock)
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

        Check(solving.Result, "solving");
    }
}
