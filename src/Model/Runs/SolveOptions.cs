using System.ComponentModel;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Model;

/// <summary>The settings that every solver accepts, also those it has no use for.</summary>
public sealed record SolveOptions
{
    /// <summary>
    /// The same seed gives the same result on any number of threads, unless a time limit cuts the run.
    /// </summary>
    public int Seed { get; init; } = 1;

    /// <summary>Wall time after which the best plan so far is returned; null for none.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init =>
            field =
                value < TimeSpan.Zero
                    ? throw new ArgumentOutOfRangeException(nameof(TimeLimit), "The time limit must not be negative.")
                    : value;
    }

    /// <summary>The relative gap within which a plan counts as optimal.</summary>
    public double Gap
    {
        get;
        init =>
            field = value is >= 0 and < 1
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Gap), "The gap must be at least 0 and below 1.");
    } = 1e-6;

    /// <summary>The most threads to use; all cores by default.</summary>
    public int Threads
    {
        get;
        init =>
            field =
                value >= 1
                    ? value
                    : throw new ArgumentOutOfRangeException(nameof(Threads), "There must be at least one thread.");
    } = Environment.ProcessorCount;

    /// <summary>A plan to start from.</summary>
    public Plan? Start { get; init; }

    /// <summary>Called as the best profit or the bound moves: from any thread, but never from two at once.</summary>
    public Action<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// Where to write a certificate of the run's bound and plan, for the checker to verify. Only branch and bound writes one,
    /// and Cohilp's other solvers refuse it.
    /// </summary>
    public Stream? Certificate { get; init; }

    /// <summary>How many of the best plans an exact solver ranks; null where none but the best is asked for.</summary>
    internal int? Plans { get; init; }

    /// <summary>Lets solvers that run in turn on one instance prepare its market once.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Market? Prepared { get; init; }

    /// <summary>Is shared by runs in turn on variants of one market.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Experience? Experience { get; init; }

    /// <summary>The score of the starting plan, where a solver has just made it.</summary>
    internal Evaluation? StartScore { get; init; }
}
