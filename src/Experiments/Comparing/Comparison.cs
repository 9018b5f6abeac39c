using System.ComponentModel;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Runs;

namespace Cohilp.Experiments;

/// <summary>
/// Solvers beside an exact run on one instance. The exact run gets no plan from the solvers that it judges.
/// </summary>
public sealed class Comparison
{
    private Comparison(Instance instance, RunOutcome exact, List<RunOutcome> runs)
    {
        Instance = instance;
        Exact = exact.Result ?? throw new InvalidOperationException(exact.Failure);
        Results = [Exact, .. runs.Select(run => run.Result).OfType<SolveResult>()];
        Reference = Reference.Of(Results);
        Best = Results.MaxBy(result => result.Profit ?? double.NegativeInfinity) ?? Exact;
        ExactSummary = new SolverSummary(exact.Solver, [exact], Reference);
        Solvers = [.. runs.GroupBy(run => run.Solver).Select(group => new SolverSummary(group.Key, group, Reference))];
    }

    /// <summary>What was solved.</summary>
    public Instance Instance { get; }

    /// <summary>The exact run.</summary>
    public SolveResult Exact { get; }

    /// <summary>
    /// The optimum or, where the exact run did not finish, its bound. Null if there is neither plan nor bound.
    /// </summary>
    public Reference? Reference { get; private set; }

    /// <summary>The other solvers, in the order given.</summary>
    public ImmutableArray<SolverSummary> Solvers { get; }

    /// <summary>The file of the reference's certificate, if one was kept.</summary>
    internal string? Certificate { get; private set; }

    internal SolverSummary ExactSummary { get; }

    /// <summary>The best run of any solver.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolveResult Best { get; }

    /// <summary>Every run that did not fail, the exact one first.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolveResult[] Results { get; }

    /// <summary>The best plan, with the exact run's bound if it has none of its own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SolveResult Overall
    {
        get
        {
            if (Best.Bound is not null || Exact.Bound is not { } bound)
            {
                return Best;
            }

            // A general solver's bound may lie below the best plan by its tolerance, but no farther.
            bound = Math.Max(bound, Best.Profit ?? bound);
            var options = new SolveOptions { Seed = Best.Seed };
            return new SolveResult(Instance.Name, Best.Solver, options, Best.Best, bound, Exact.Scale, Best.Seconds);
        }
    }

    /// <summary>
    /// Runs the exact solver once, each seeded solver with consecutive seeds, and each other solver once.
    /// </summary>
    /// <param name="instance">What to solve.</param>
    /// <param name="exact">Provides the reference.</param>
    /// <param name="solvers">
    /// Solvers with distinct names. A run that crashes or breaks a rule is recorded as failed.
    /// </param>
    /// <param name="runs">How often a seeded solver runs.</param>
    /// <param name="options">The limits of each run, and the first seed.</param>
    /// <param name="cancellation">Ends the run under way, and starts no more.</param>
    /// <exception cref="SolverException">A solver is unavailable, or cannot take this instance.</exception>
    public static Comparison Run(
        Instance instance,
        ISolver exact,
        IEnumerable<ISolver> solvers,
        int runs = 5,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Run(instance, exact, solvers, runs, options ?? new SolveOptions(), _ => { }, cancellation);

    /// <summary>A table of each solver's profit, gap, hits and time.</summary>
    public override string ToString() => ComparisonTables.Solvers(this).ToMarkdown();

    /// <summary>Keeps a certificate from one more run, and marks the reference if that confirms it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Certify(CertificateFolder folder, ISolver solver, SolveOptions options, CancellationToken cancellation)
    {
        folder.Add(Instance, solver, options, cancellation);
        Certificate = folder.CertificateOf(Instance.Name);
        Reference = folder.Marked(Reference, Instance.Name, FileNames.Hash(InstanceFile.ToJson(Instance)));
    }

    internal static IEnumerable<int> Seeds(ISolver solver, int first, int runs) =>
        Enumerable.Range(0, solver.IsSeeded ? runs : 1).Select(run => unchecked(first + run));

    /// <summary>Runs a comparison, and announces each run before it begins.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Comparison Run(
        Instance instance,
        ISolver exact,
        IEnumerable<ISolver> solvers,
        int runs,
        SolveOptions options,
        Action<string> announce,
        CancellationToken cancellation
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(runs, 1);
        announce($"{instance.Name}, {exact.Name}");
        var reference = RunOutcome.Of(exact, instance, options, _ => true, cancellation);
        var outcomes = new List<RunOutcome>();
        foreach (var solver in solvers)
        {
            foreach (
                var seed in Seeds(solver, options.Seed, runs).TakeWhile(_ => !cancellation.IsCancellationRequested)
            )
            {
                announce($"{instance.Name}, {solver.Name}, seed {seed}");
                outcomes.Add(
                    RunOutcome.Of(
                        solver,
                        instance,
                        options with
                        {
                            Seed = seed,
                        },
                        error => error is SolverException && solver is not IOutsideSolver,
                        cancellation
                    )
                );
            }
        }

        var best = outcomes.Prepend(reference).Select(run => run.Result?.Best).MaxBy(plan => plan?.Profit);
        return new Comparison(
            instance,
            CheckedAgainst(best, reference),
            outcomes.ConvertAll(run => CheckedAgainst(best, run))
        );
    }

    // A bound below another run's plan is a bug if it is ours, and is withheld if it is a general solver's.
    private static RunOutcome CheckedAgainst(Evaluation? best, RunOutcome run)
    {
        if (best is null || run.Result is not { } result || !result.IsRefutedBy(best))
        {
            return run;
        }

        if (!result.BoundIsOutside)
        {
            throw new InvalidBoundException(run.Solver, result.Bound ?? double.NegativeInfinity, best.Profit);
        }

        var options = new SolveOptions { Seed = result.Seed };
        var withheld = new SolveResult(
            result.Instance,
            result.Solver,
            options,
            result.Best,
            null,
            result.Scale,
            result.Seconds
        )
        {
            Nodes = result.Nodes,
            Note = $"{result.Solver}'s bound is below another solver's plan, so it is not reported.",
        };
        return new RunOutcome(
            run.Solver,
            run.Seed,
            withheld,
            null,
            [.. run.Progress.Select(step => step with { Bound = null })]
        );
    }
}
