using Cohilp.Experiments.Comparing;
using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;

namespace Cohilp.Experiments;

/// <summary>One run of one solver on one instance: a result, or the reason why there is none.</summary>
public sealed class RunOutcome
{
    internal RunOutcome(
        string solver,
        int seed,
        SolveResult? result,
        string? failure,
        ImmutableArray<SolveProgress> progress
    )
    {
        Solver = solver;
        Seed = seed;
        Result = result;
        Failure = failure;
        Progress = progress;
    }

    /// <summary>The solver's name.</summary>
    public string Solver { get; }

    /// <summary>The seed of the run.</summary>
    public int Seed { get; }

    /// <summary>Null if the run failed.</summary>
    public SolveResult? Result { get; }

    /// <summary>Why the run failed: a crash, a hang or a broken rule. Null if it did not.</summary>
    public string? Failure { get; }

    /// <summary>Processor time on all threads. Null where it is not known, as for runs that shared their process.</summary>
    public double? CpuSeconds { get; internal set; }

    /// <summary>Whether it ended well, but without a plan and without a proof that there is none.</summary>
    internal bool FoundNoPlan => Result?.Status == SolveStatus.Unknown;

    /// <summary>How the best profit and the bound moved.</summary>
    internal ImmutableArray<SolveProgress> Progress { get; }

    /// <summary>
    /// Runs a solver. Whatever it throws is a failure of this run, except what the filter lets through.
    /// </summary>
    internal static RunOutcome Of(
        ISolver solver,
        Instance instance,
        SolveOptions options,
        Func<Exception, bool> isFatal,
        CancellationToken cancellation
    )
    {
        var trace = new ProgressTrace();
        try
        {
            // Neither compiling this solver nor tidying up after the last one may count as this run's time.
            (solver as IRehearses)?.Rehearse(new Rehearsal(instance, options, cancellation));
            AbandonedWork.Await(cancellation);
            var cpu = new CpuClock();
            var result = solver.Solve(instance, options with { Progress = options.Progress + trace.Add }, cancellation);
            return new RunOutcome(solver.Name, options.Seed, result, null, trace.Finish(result))
            {
                CpuSeconds = solver switch
                {
                    CommandSolver => cpu.Children,
                    IOutsideSolver => null,
                    _ => cpu.Own + (cpu.Children ?? 0),
                },
            };
        }
        catch (Exception error)
            when (error is not InvalidBoundException && !Memory.IsExhausted(error) && !isFatal(error))
        {
            var failure = error switch
            {
                InputException => $"broke a rule: {error.Message}",
                SolverException => error.Message,
                _ => $"crashed: {error.GetType().Name}: {error.Message}",
            };
            return new RunOutcome(solver.Name, options.Seed, null, failure, []);
        }
    }

    internal double? GapTo(Reference? reference) => Result?.Profit is { } profit ? reference?.GapOf(profit) : null;
}
