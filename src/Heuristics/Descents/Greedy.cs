using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Heuristics.Descents;

/// <summary>
/// A first plan by stochastic greedy: each step adds the best of a few sites, until none of them pays. It takes about
/// as long as scoring a few plans, so even a run that is stopped early has a sane one.
/// </summary>
public static class Greedy
{
    /// <summary>Adds to an allowed layout. Null if no store was added.</summary>
    public static ScoredLayout? From(MarketRun run, int[] layout)
    {
        var state = PricedLayouts.For(run.Market, run);
        if (!state.MoveTo(layout, run))
        {
            return null;
        }

        try
        {
            state.SetAttractiveness(PricedLayouts.FirstAttractiveness(run.Market, state));
            AddStores(run, state);
        }
        catch (OperationCanceledException)
        {
            // The stores that were added still make a plan.
        }

        return state.Layout.AsSpan().SequenceEqual(layout)
            ? null
            : LocalOptimum.At(run, state.TakeUnscored(), 0).Plan with
            {
                FoundBy = "greedy",
            };
    }

    private static void AddStores(MarketRun run, PricedLayout state)
    {
        var spread = new EvenSequence();
        var added = 0;
        while (!run.ShouldStop && BestAdd(run.Market, state, spread) is { Exists: true } move)
        {
            var before = state.Profit;
            state.Improve(move);
            run.ReserveFor(state.Layout);
            if (state.Profit <= before)
            {
                return;
            }

            // The best sizes shift with the logarithm of the number of stores.
            added++;
            if (int.IsPow2(added) && run.Market.Sizes.AreShared)
            {
                state.OptimiseAttractiveness();
            }
        }
    }

    private static Move BestAdd(Market market, PricedLayout state, EvenSequence spread)
    {
        int[] closed = [.. Enumerable.Range(0, market.SiteCount).Where(site => state.Layout[site] == Layouts.Closed)];
        var best = Move.None with { Gain = 0 };
        for (var draw = 0; draw < Math.Min(state.Parameters.GreedySample, closed.Length); draw++)
        {
            var site = closed[closed.Length <= state.Parameters.GreedySample ? draw : spread.Next(closed.Length)];
            state.PriceAdds(site);
            for (var level = 0; level < market.Levels; level++)
            {
                if (
                    market.Rules.Allows(site, level)
                    && state.AddGain(level) > best.Gain
                    && state.Allows(site, level, Move.NoSite)
                )
                {
                    best = new Move(site, level, -1, state.AddGain(level));
                }
            }
        }

        return best;
    }
}
