using System.Collections.Concurrent;

namespace Cohilp.Model.Solving;

/// <summary>
/// Solves without timing, so that the runtime compiles a solver's code. That takes longer than a small solve, and
/// would be charged to whichever run came first.
/// </summary>
/// <param name="instance">The instance of the run that will be timed.</param>
/// <param name="options">That run's options.</param>
/// <param name="cancellation">That run's token.</param>
public sealed class Rehearsal(Instance instance, SolveOptions options, CancellationToken cancellation)
{
    // A run that outlasts this is long beside the compiling that may be left.
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(0.5);
    private static readonly ConcurrentDictionary<string, Lazy<bool>> Done = new();

    // Markets that agree in these run much the same code.
    private string Kind =>
        string.Join(
            ' ',
            instance.Rules,
            instance.Levels.Length,
            instance.Levels.All(level => level.MinAttractiveness == level.MaxAttractiveness),
            instance.Distances.Metric,
            instance.Decay.Function,
            (int)Math.Log10(instance.Customers.Length),
            (int)Math.Log10(1 + instance.Sites.Length)
        );

    /// <summary>
    /// Solves the toy markets, once for each key, and briefly the instance, if it is the key's first of its kind.
    /// Returns when that has been done, by this thread or another.
    /// </summary>
    /// <param name="key">Solvers that run different code need different keys.</param>
    /// <param name="solver">A solver that needs no time limit on the toys.</param>
    /// <param name="toySites">The sites of each toy.</param>
    public void Run(string key, ISolver solver, int toySites = ToyMarkets.Customers)
    {
        Once(key, () => SolveToys(solver, toySites));
        Once($"{key} on {Kind}", () => SolveBriefly(solver));
    }

    private static void Once(string key, Action work)
    {
        var first = new Lazy<bool>(() =>
        {
            work();
            return true;
        });
        try
        {
            _ = Done.GetOrAdd(key, first).Value;
        }
        catch
        {
            // A failure that was kept would fail every later run, also on other instances.
            Done.TryRemove(key, out _);
            throw;
        }
    }

    private static void SolveToys(ISolver solver, int sites)
    {
        foreach (var metric in Enum.GetValues<Metric>())
        {
            solver.Solve(ToyMarkets.Of(sites, metric), new SolveOptions { Gap = 0.01, Progress = _ => { } });
        }
    }

    private void SolveBriefly(ISolver solver)
    {
        var limit = options.TimeLimit < Longest ? options.TimeLimit : Longest;
        try
        {
            solver.Solve(instance, options with { TimeLimit = limit, Progress = _ => { } }, cancellation);
        }
        catch (SolverException)
        {
            // The timed run meets the same refusal, and reports it under its own name.
        }
    }
}
