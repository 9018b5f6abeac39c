using Cohilp.Heuristics.Search;
using Cohilp.Model;
using Cohilp.Model.Choice;
using Cohilp.Model.Moves;
using Cohilp.Model.Replies;
using Cohilp.Model.Rules;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics;

/// <summary>
/// Iterated tabu search with incremental moves, from a spread of attractiveness values. It takes every rule of the
/// model, and stops by itself when it no longer improves.
/// </summary>
public sealed class SearchSolver : ISolver, IRehearses, IImprovesPlans
{
    // Fixed, not the number of cores, so that every machine gives the same result.
    private const int Walkers = 8;
    private const int Polishers = 2;

    // With fewer sampled customers than this to a facility, the sample cannot tell basins apart.
    private const int FaithfulSample = 20;

    // Patience is the rounds without a better plan that end the search. More sites hide more local optima.
    private const int LeastPatience = 2;
    private const int MostPatience = 8;
    private const int SitesPerPatience = 150;

    // A smaller market is proved sooner than a round would take, so a brief search only descends.
    private const int SitesForBriefRound = 750;

    // Under other rules proofs take longer, and gain more from a plan that is the best.
    private const int MostBriefPatience = 4;
    private const int KicksAgainstReplies = 12;

    /// <inheritdoc/>
    public string Name => "search";

    /// <inheritdoc/>
    public bool IsSeeded => true;

    /// <inheritdoc/>
    public ModelRules Takes => ModelRuleBook.Scored | ModelRules.Reaction;

    /// <summary>Stops much sooner, with a plan good enough for an exact solver to start from.</summary>
    public bool Brief { get; init; }

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var run = SolverRun.Begin(this, instance, options, cancellation);
        return run.Execute(smallest => Search(run, smallest));
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, new SearchSolver());

    LocalOptimum IImprovesPlans.Improve(SolverRun run, int[] layout, int turn, long work) =>
        new Walker(run, turn, work).Improve(layout);

    private SolveResult Search(SolverRun run, int[] smallest)
    {
        var instance = run.Market.Instance;

        if (instance.Reaction is not null)
        {
            return ReplyRun.Solve(run, this, incumbent =>
            {
                new ReplySearch(run, incumbent).Run(Brief ? 0 : KicksAgainstReplies);
                return (null, null);
            });
        }

        var briefPatience = run.Market.IsNearest
            ? Math.Min(1, instance.Sites.Length / SitesForBriefRound)
            : Math.Min(MostBriefPatience, instance.Sites.Length / SitesPerPatience);
        var patience = Brief
            ? briefPatience
            : Math.Min(MostPatience, LeastPatience + instance.Sites.Length / SitesPerPatience);

        // Scoring a large plan takes a while, so those that are known already do not wait for the end.
        var known = new[] { run.Evaluator.Score(smallest), run.ScoreStart() }.OfType<ScoredLayout>().ToList();
        if (!run.ShouldStop)
        {
            var best =
                instance.Customers.Length < 2 * CustomerSample.Size
                    ? FromAllBasins(run, patience)
                    : FromSample(run, patience);
            known.Insert(0, run.Evaluator.Score(best.Layout, start: best.Sizes(run.Market)));
        }

        return run.Conclude(run.Score(known.MaxBy(plan => plan.Profit) ?? known[0]), null);
    }

    private static Snapshot FromAllBasins(SolverRun run, int patience) =>
        new Population(run, Walkers).Search(
            (number, random) =>
            {
                var (layout, attractiveness) = Basins.Start(run.Market, 1 - number / (Walkers - 1.0), random);
                return (number == 0 ? run.Start ?? layout : layout, attractiveness);
            },
            patience,
            changesBasins: true
        );

    private Snapshot FromSample(SolverRun run, int patience)
    {
        var options = run.Options with { TimeLimit = run.TimeLeft / 2, Progress = null };
        var rough = FromAllBasins(
            new SolverRun(Name, CustomerSample.Of(run.Market), options, run.Cancellation),
            patience
        );
        run.ReserveFor(rough.Layout);
        if (run.ShouldStop)
        {
            return rough;
        }

        var faithful = FaithfulSample * rough.Layout.Count(level => level != Market.Closed) <= CustomerSample.Size;
        return new Population(run, faithful ? Polishers : Walkers).Search(
            (_, _) => (rough.Layout, rough.Attractiveness),
            patience,
            changesBasins: !faithful
        );
    }
}
