using System.ComponentModel;
using System.Diagnostics;
using Cohilp.Model.Markets;
using Cohilp.Model.Solving;

namespace Cohilp.Model;

/// <summary>Runs a heuristic, then an exact solver from its plan.</summary>
/// <param name="name">The name of the pair.</param>
/// <param name="heuristic">Runs first, for at most an eighth of the time limit.</param>
/// <param name="exact">Gets the heuristic's plan and the time that is left.</param>
public sealed class WarmStartedSolver(string name, ISolver heuristic, ISolver exact) : ISolver, IRehearses
{
    private const int TimeLimitPerHeuristicShare = 8;

    /// <inheritdoc/>
    public string Name => name;

    /// <inheritdoc/>
    public bool IsSeeded => exact.IsSeeded;

    /// <inheritdoc/>
    public ModelRules Takes => heuristic.Takes & exact.Takes;

    /// <summary>The limit that applies when the options have none.</summary>
    public TimeSpan? DefaultTimeLimit { get; init; }

    /// <summary>Where the heuristic is not worth running first.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Func<Market, bool>? SkipsHeuristic { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        var usesDefaultLimit = options?.TimeLimit is null && DefaultTimeLimit is not null;
        var limit = options?.TimeLimit ?? DefaultTimeLimit;
        var market = options?.Prepared ?? new Market(instance, options?.Threads);
        options = (options ?? new SolveOptions()) with { Prepared = market };

        // After a run on a variant of the market, that run's plan takes the heuristic's place.
        if (SkipsHeuristic?.Invoke(market) != true && options.Experience?.Suits(market) != true)
        {
            var brief = options with
            {
                TimeLimit = limit / TimeLimitPerHeuristicShare,
                Plans = null,
                Certificate = null,
            };
            var first = heuristic.Solve(instance, brief, cancellation);
            options = options with { Start = first.Best?.Plan ?? options.Start, StartScore = first.Best };
        }

        var rest = After(clock.Elapsed, limit, options);
        var result = exact.Solve(instance, rest, cancellation) with
        {
            Solver = name,
            Seconds = clock.Elapsed.TotalSeconds,
        };

        var metLimit =
            result is { Status: SolveStatus.Feasible, RanOutOfMemory: false } && !cancellation.IsCancellationRequested;
        if (!usesDefaultLimit || !metLimit)
        {
            return result;
        }

        return result with
        {
            Note =
                Invariant($"Stopped at the default limit of {limit?.TotalSeconds} s. ")
                + "To go on, give a longer --time-limit, and --start with this result to keep its plan.",
        };
    }

    void IRehearses.Rehearse(Rehearsal rehearsal)
    {
        (heuristic as IRehearses)?.Rehearse(rehearsal);
        (exact as IRehearses)?.Rehearse(rehearsal);
    }

    // The options for the time that is left, with progress still counted from the start.
    private static SolveOptions After(TimeSpan spent, TimeSpan? limit, SolveOptions options) =>
        options with
        {
            TimeLimit = limit < spent ? TimeSpan.Zero : limit - spent,
            Progress = options.Progress is { } progress
                ? step => progress(step with { Seconds = step.Seconds + spent.TotalSeconds })
                : null,
        };
}
