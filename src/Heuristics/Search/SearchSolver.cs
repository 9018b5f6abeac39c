using Cohilp.Heuristics.Descents;
using Cohilp.Heuristics.Search;
using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Problem;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics;

/// <summary>
/// Iterated tabu search with incremental moves, from a spread of attractiveness values. It takes every rule of the
/// model, and stops by itself when it no longer improves.
/// </summary>
public sealed class SearchSolver : ISolver, IRehearses, IImprovesPlans
{
    /// <inheritdoc/>
    public string Name => "search";

    /// <inheritdoc/>
    public bool IsSeeded => true;

    /// <inheritdoc/>
    public ModelRules Takes => ModelRuleBook.Scored | ModelRules.Reaction;

    /// <summary>Stops much sooner, with a plan good enough for an exact solver to start from.</summary>
    public bool Brief { get; init; }

    internal SearchParameters Parameters { get; init; } = new();

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest => Search(run, smallest));
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, new SearchSolver());

    LocalOptimum IImprovesPlans.Improve(MarketRun run, int[] layout, int turn, long work) =>
        new Walker(run, Parameters, turn, work).Improve(layout);

    private SolveResult Search(SolverRun run, int[] smallest)
    {
        if (run.Market.HasReply)
        {
            return ReplyRun.Solve(
                run,
                this,
                smallest,
                incumbent =>
                {
                    new ReplySearch(run, incumbent, Parameters).Run(Brief ? 0 : Parameters.Kicks);
                    return (null, null);
                },
                provesReply: !Brief
            );
        }

        var briefPatience = run.Market.IsNearest
            ? Math.Min(1, run.Market.SiteCount / Parameters.SitesForBriefRound)
            : Math.Min(Parameters.MostBriefPatience, run.Market.SiteCount / Parameters.SitesPerPatience);
        var patience = Brief
            ? briefPatience
            : Math.Min(
                Parameters.Patience.Most,
                Parameters.Patience.Least + run.Market.SiteCount / Parameters.SitesPerPatience
            );

        // Scoring a large plan takes a while, so those that are known already do not wait for the end.
        var known = new[] { run.Evaluator.Score(smallest), run.ScoreStart() }.OfType<ScoredLayout>().ToList();
        if (run.Market.TakesWorstFuture)
        {
            known.Add(FutureMixture.Fit(run, run.Start ?? smallest));
        }

        if (!run.ShouldStop)
        {
            var best =
                run.Market.CustomerCount < 2 * Parameters.SampleSize
                    ? FromAllBasins(run, smallest, patience)
                    : FromSample(run, smallest, patience);
            known.Insert(0, run.Evaluator.Score(best.Layout, start: best.Sizes(run.Market)));
        }

        return run.Conclude(run.Score(known.MaxBy(plan => plan.Profit) ?? known[0]), null) with
        {
            PlansScored = run.PlansScored.Total,
        };
    }

    private Snapshot FromAllBasins(SolverRun run, int[] smallest, int patience) =>
        new Population(run, Parameters, Parameters.Walkers).Search(
            (number, random) =>
            {
                var (layout, attractiveness) = Basins.Start(run, 1 - number / (Parameters.Walkers - 1.0), random);
                return ((number == 0 ? run.Start : null) ?? layout ?? smallest, attractiveness);
            },
            patience,
            changesBasins: true
        );

    private Snapshot FromSample(SolverRun run, int[] smallest, int patience)
    {
        var few = SmallerMarkets.Sample(run.Market, Parameters.SampleSize);
        var options = run.Options with { TimeLimit = run.TimeLeft / 2, Progress = null, Prepared = few };
        var sample = new SolverRun(Name, few.Instance, options, run.Cancellation);
        var rough = FromAllBasins(sample, smallest, patience);
        run.PlansScored.NewCounter().Value = sample.PlansScored.Total;
        run.ReserveFor(rough.Layout);
        if (run.ShouldStop)
        {
            return rough;
        }

        var faithful =
            Parameters.FaithfulSample * rough.Layout.Count(level => level != Layouts.Closed) <= Parameters.SampleSize;
        return new Population(run, Parameters, faithful ? Parameters.Polishers : Parameters.Walkers).Search(
            (_, _) => (rough.Layout, rough.Attractiveness),
            patience,
            changesBasins: !faithful
        );
    }
}
