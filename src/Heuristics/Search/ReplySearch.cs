using Cohilp.BranchAndBound.Nodes;
using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;
using Cohilp.Core.Scoring;
using Cohilp.LocalSearch.Descents;
using Cohilp.LocalSearch.Moves;
using Cohilp.Model.Solving;

namespace Cohilp.Heuristics.Search;

/// <summary>
/// Local search against a competitor who replies. A better plan must also do better against the present plan's worst
/// reply, so moves are priced against that one, and only those that gain are put to the other replies.
/// </summary>
internal sealed class ReplySearch(SolverRun run, Incumbent incumbent, SearchParameters parameters)
{
    private readonly Market _market = run.Market;
    private readonly Random _random = RandomStream.Create(run.Options.Seed, 0);
    private readonly double _tolerance = Descent.Rounding * run.Market.TotalDemand;

    /// <summary>Offers the incumbent what it finds, until so many kicks in a row bring nothing.</summary>
    public void Run(int patience)
    {
        try
        {
            Echo();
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
            // The incumbent has only plans whose reply is proved.
        }

        _market.Game.EndRound();
    }

    private double Offer(int[] layout, double floor = double.NegativeInfinity)
    {
        run.ThrowIfStopped();
        var profit = run.Evaluator.BestProfit(layout, floor);
        if (profit > floor)
        {
            incumbent.Offer(new ScoredLayout(layout, profit) { FoundBy = "search" });
            run.Report(incumbent.Plan);
        }

        return profit;
    }

    private Reply WorstFor(int[] layout)
    {
        if (_market.Game.ProvedWorst(layout) is null)
        {
            Offer(layout);
        }

        return _market.Game.ProvedWorst(layout)?.Reply ?? throw new OperationCanceledException();
    }

    private void Echo()
    {
        var layout = incumbent.Layout;
        for (var echo = 0; echo < parameters.MostEchoes; echo++)
        {
            var copy = _market.Rules.Today();
            foreach (var site in WorstFor(layout).Sites.Where(_market.Rules.IsFree))
            {
                copy[site] = _market.Game.Reaction.Level - 1;
            }

            if (!_market.Rules.Allows(copy) || _market.Game.ProvedWorst(copy) is not null)
            {
                return;
            }

            Offer(copy);
            layout = copy;
        }
    }

    private void Descend(int[] start)
    {
        var layout = start;
        while (layout is not null)
        {
            layout = BetterNeighbour(layout);
        }
    }

    private int[]? BetterNeighbour(int[] layout)
    {
        var answered = _market.Game.After(WorstFor(layout).Sites);
        var state = PricedLayouts.For(answered, run);
        state.MoveTo(layout);
        state.SetAttractiveness([.. _market.Instance.Levels.Select(level => level.MinAttractiveness)]);
        var floor = state.Profit + _tolerance;
        var moves = Enumerable
            .Range(0, _market.SiteCount)
            .Where(_market.Rules.IsFree)
            .SelectMany(site => MovesAt(state, site))
            .Where(move => move.Gain > _tolerance);
        return moves
            .ToArray()
            .OrderByDescending(move => move.Gain)
            .Select(move => move.AppliedTo(layout))
            .Where(next => _market.Rules.Allows(next))
            .FirstOrDefault(next => Offer(next, floor) > floor);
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
