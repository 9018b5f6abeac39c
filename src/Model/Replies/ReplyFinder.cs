using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model.Replies;

/// <summary>
/// Finds the worst reply to a plan: among all of them if they are few, and else by branch and bound on the mirrored
/// market.
/// </summary>
/// <param name="market">A market with a reaction.</param>
/// <param name="clock">Its limit cuts a proof short.</param>
/// <param name="mostListed">Up to this many replies are simply tried.</param>
public sealed class ReplyFinder(Market market, RunClock? clock, int mostListed = ReplyFinder.UsuallyListed)
{
    internal const int UsuallyListed = 200;

    /// <summary>A first try at the proof of a worst reply gets this much work, which takes under a second.</summary>
    public const long BriefWork = 200_000_000;

    private const string NeedsProver =
        "The competitor has too many replies to try them all. Add the package Cohilp.Exact, which proves the worst.";

    // Each listed reply keeps 192 bytes for each row.
    private const int MostListedRows = 500_000;

    // The worst reply is proved to this part of the gap that is asked of our own plan. That gap counts as at most the
    // default, so that a plan's score is as good in every run, and as at least one that rounding still lets a tree prove.
    private const double PartOfGap = 0.005;
    private const double LeastGap = 1e-8;

    private const int TimePerDescent = 3;

    private readonly ReplyGame _game = market.Game;
    private readonly PlanPull _pull = new(market);
    private readonly GapScale _scale = GapScale.OfDemand(market.TotalDemand);
    private readonly double _gap = PartOfGap * Math.Clamp(clock?.Options.Gap ?? 1, LeastGap, new SolveOptions().Gap);
    private Reply[]? _listed;

    /// <param name="layout">The plan.</param>
    /// <param name="sizes">By site.</param>
    /// <param name="enough">It stops, unproved, at the first reply that leaves us no more than this revenue.</param>
    /// <param name="mostWork">The tree's. With none, the reply is a local optimum.</param>
    internal WorstReply Find(int[] layout, double[] sizes, double enough, long mostWork = long.MaxValue)
    {
        _pull.Load(layout, sizes);
        _listed ??= [.. Subsets().Select(_game.Of)];
        if (_listed.MinBy(_pull.Revenue) is { } worst)
        {
            return new WorstReply(worst, _pull.Revenue(worst), 0, IsProved: true);
        }

        // No reply leaves us less than nothing.
        var revenue = _pull.Revenue(_game.NoReply);
        var unproved = new WorstReply(_game.NoReply, revenue, revenue, IsProved: revenue == 0);
        if (unproved.IsProved || clock?.ShouldStop == true)
        {
            return unproved;
        }

        try
        {
            return Prove(layout, sizes, enough, mostWork, IProver.Installed ?? throw new SolverException(NeedsProver));
        }
        catch (Exception error) when (clock is not null && Memory.IsExhausted(error))
        {
            // The tree can be collected only once this block is left.
        }

        clock?.StopForLackOfMemory();
        return unproved;
    }

    /// <summary>Has a prover of the caller's, such as one that writes a certificate, find the worst reply however few there are.</summary>
    public void ProveBy(IProver prover, int[] layout, double[] sizes)
    {
        _pull.Load(layout, sizes);
        Prove(layout, sizes, double.NegativeInfinity, long.MaxValue, prover);
    }

    private WorstReply Prove(int[] layout, double[] sizes, double enough, long mostWork, IProver prover)
    {
        // Rows that give us less than this are left out of the bounds, where a huge demand would drown the rest.
        var negligible = _gap * _scale.Floor / (2 * Simd.Width * market.Demand.Length);
        var mirror = new MirroredMarket(market, layout, sizes, _pull, negligible);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(clock?.Cancellation ?? default);
        void StopIfEnough(SolveProgress progress)
        {
            if (-progress.Profit <= enough)
            {
                stop.Cancel();
            }
        }

        var options = new SolveOptions
        {
            Threads = 1,
            TimeLimit = clock?.TimeLeft,
            Progress = StopIfEnough,
        };
        var run = new MarketRun(mirror.Instance, options, stop.Token);
        double Revenue(int[] mirrored) => _pull.Revenue(_game.Of(mirror.ReplyOf(mirrored)));
        var objective = new ReplyObjective(
            _scale,
            _gap,
            run.Market.TotalDemand,
            _pull.Cost,
            Revenue,
            isExact: !mirror.Instance.Rules.HasFlag(ModelRules.Together)
        );

        var today = run.Market.Rules.Today();
        var incumbent = new Incumbent(objective, new ScoredLayout(today, -_pull.Revenue(_game.NoReply)));

        // What our plan is sure to keep comes from the bound, so the search for a reply must leave it time.
        var brief = options with { TimeLimit = run.TimeLeft / TimePerDescent, Prepared = run.Market };
        prover.Descend(new MarketRun(mirror.Instance, brief, stop.Token), incumbent);
        run.Report(incumbent.Plan);

        var value =
            mostWork == 0 || objective.Cutoff(incumbent.Plan.Profit) >= 0
                ? 0
                : Math.Min(0, prover.Bound(run, incumbent, mostWork));
        var found = incumbent.Plan.Profit;
        if (value < found - BoundCheck.Rounding * run.Market.TotalDemand)
        {
            throw new InvalidBoundException("The search for the worst reply", value, found);
        }

        var reply = _game.Of(mirror.ReplyOf(incumbent.Layout));
        return new WorstReply(reply, -found, Math.Max(0, value - found), value <= objective.Cutoff(found));
    }

    // The smallest first; none if there are too many.
    private List<int[]> Subsets()
    {
        var most = Math.Min(mostListed, MostListedRows / market.Demand.Length);
        List<int[]> subsets =
        [
            [],
        ];
        for (var n = 0; n < subsets.Count && subsets.Count <= most; n++)
        {
            var subset = subsets[n];
            var later = market.ReplySites.Where(site =>
                subset.Length < _game.Reaction.Stores && site > subset.LastOrDefault(-1)
            );
            subsets.AddRange(later.Select(site => (int[])[.. subset, site]));
        }

        return subsets.Count <= most ? subsets : [];
    }
}
