using Cohilp.Heuristics.Descents;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Replies;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics.Search;

/// <summary>
/// Local search against a competitor who replies. A better plan must also do better against the present plan's worst reply, so
/// moves are priced against that one, and only those that gain are put to the other replies and to a search for a worse one.
/// That search proves nothing. Only the end of a descent gets a proof, if it seems to beat the incumbent.
/// </summary>
internal sealed class ReplySearch(SolverRun run, Incumbent incumbent, SearchParameters parameters)
{
    private readonly Market _market = run.Market;
    private readonly ReplyScorer _scorer = new(run.Market, run);
    private readonly Random _random = RandomStream.Create(run.Options.Seed, 0);
    private readonly double _tolerance = Descent.Rounding * run.Market.TotalDemand;

    /// <summary>Offers the incumbent what it finds, until so many kicks in a row bring nothing.</summary>
    public void Run(int patience)
    {
        try
        {
            Prove(BestEcho());
            if (patience > 0)
            {
                Descend(incumbent.Layout);
            }

            for (var stale = 0; stale < patience; stale++)
            {
                var before = incumbent.Profit;
                Descend(Kicked(incumbent.Layout));
                stale = incumbent.Profit > before + _tolerance ? -1 : stale;
            }
        }
        catch (OperationCanceledException)
        {
            // The incumbent has only what its plans are sure to keep.
        }

        _market.Game.EndRound();
    }

    // No reply that is known leaves less, unless one leaves no more than the floor.
    private ScoredLayout Estimate(int[] layout, double floor = double.NegativeInfinity)
    {
        run.ThrowIfStopped();
        return _scorer.Estimate(layout, floor);
    }

    // Returns the plan with any worse reply that the proof has met.
    private ScoredLayout Prove(ScoredLayout plan)
    {
        var floor = incumbent.Plan.UpperBound + _tolerance;
        if (plan.UpperBound <= floor)
        {
            return plan;
        }

        var proved = _scorer.Score(plan.Layout, floor, ReplyFinder.BriefWork);
        incumbent.Offer(proved with { FoundBy = "search" });
        run.Report(incumbent.Plan);
        return proved;
    }

    private ScoredLayout BestEcho()
    {
        List<ScoredLayout> echoes = [Estimate(incumbent.Layout)];
        while (echoes.Count <= parameters.MostEchoes)
        {
            var copy = _market.Rules.Today();
            foreach (var site in _scorer.Last.Sites.Where(_market.Rules.IsFree))
            {
                copy[site] = _market.Game.Reaction.Level - 1;
            }

            if (!_market.Rules.Allows(copy) || PlanRanking.Find([.. echoes], copy) >= 0)
            {
                break;
            }

            echoes.Add(Estimate(copy));
        }

        return echoes.MaxBy(plan => plan.UpperBound) ?? echoes[0];
    }

    private void Descend(int[] start)
    {
        var plan = Estimate(start);
        while (true)
        {
            // A descent that the clock will stop leaves nothing unless it is proved in time.
            var better =
                run.TimeLeft < run.Options.TimeLimit / parameters.TimeLimitPerLastProof ? null : BetterNeighbour(plan);
            var next = better ?? Prove(plan);
            if (better is null && next.UpperBound >= plan.UpperBound - _tolerance)
            {
                return;
            }

            plan = next;
        }
    }

    private ScoredLayout? BetterNeighbour(ScoredLayout plan)
    {
        var floor = plan.UpperBound + _tolerance;
        var state = PricedLayouts.For(_market.Game.After(_scorer.WorstMet(plan.Layout).Sites), run);
        state.MoveTo(plan.Layout);
        state.SetAttractiveness([.. Enumerable.Range(0, _market.Levels).Select(_market.Sizes.LeastOf)]);
        return Enumerable
            .Range(0, _market.SiteCount)
            .Where(_market.Rules.IsFree)
            .SelectMany(site => MovesAt(state, site))
            .Where(move => move.Gain > _tolerance)
            .OrderByDescending(move => move.Gain)
            .Select(move => move.AppliedTo(plan.Layout))
            .Where(next => _market.Rules.Allows(next))
            .Select(next => Estimate(next, floor))
            .FirstOrDefault(next => next.UpperBound > floor);
    }

    private IEnumerable<Move> MovesAt(PricedLayout state, int site)
    {
        run.ThrowIfStopped();
        var isOpen = state.Layout[site] != Layouts.Closed;
        if (isOpen)
        {
            yield return new Move(-1, Layouts.Closed, site, state.DropGain(site));
        }

        state.Price(site);
        foreach (
            var level in Enumerable
                .Range(0, _market.Levels)
                .Where(level => level != state.Layout[site] && _market.Rules.Allows(site, level))
        )
        {
            foreach (var closing in isOpen ? [site] : state.OpenSites.Where(_market.Rules.IsFree).Append(-1))
            {
                yield return new Move(
                    site,
                    level,
                    closing,
                    closing < 0 ? state.AddGain(level) : state.SwapGain(level, closing)
                );
            }
        }
    }

    private int[] Kicked(int[] layout)
    {
        for (var kick = 0; kick < parameters.MovesPerKick && layout.Length > 0; kick++)
        {
            int[] open = [-1, .. Enumerable.Range(0, layout.Length).Where(site => layout[site] != Layouts.Closed)];
            var next = new Move(
                _random.Next(layout.Length),
                _random.Next(_market.Levels),
                open[_random.Next(open.Length)],
                0
            ).AppliedTo(layout);
            layout = _market.Rules.Allows(next) ? next : layout;
        }

        return layout;
    }
}
