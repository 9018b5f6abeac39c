using Cohilp.Common;
using Cohilp.Model.Choice;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Moves;

/// <summary>
/// A first plan by stochastic greedy: each step adds the best of a few sites, until none of them pays. It takes about
/// as long as scoring a few plans, so even a run that is stopped early has a sane one.
/// </summary>
internal static class Greedy
{
    // The best of so many is among the best tenth of all sites, five times in six.
    private const int SitesPerStep = 16;

    // A facility typically spends about a sixth of its catchment's demand on attractiveness.
    private const double DemandPerSpending = 6;

    /// <summary>Adds to an allowed layout. Null if no store was added.</summary>
    public static ScoredLayout? From(SolverRun run, int[] layout)
    {
        var state = PricedLayout.For(run.Market, run);
        if (!state.MoveTo(layout, run))
        {
            return null;
        }

        try
        {
            state.SetAttractiveness(FirstAttractiveness(run.Market, 1 + state.OpenSites.Count));
            AddStores(run, state);
        }
        catch (OperationCanceledException)
        {
            // The stores that were added still make a plan.
        }

        return state.Layout.AsSpan().SequenceEqual(layout) ? null : LocalOptimum.At(run, state.TakeUnscored(), 0).Plan;
    }

    private static void AddStores(SolverRun run, PricedLayout state)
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
            if (int.IsPow2(added) && run.Market.Instance.Sizing == Sizing.PerLevel)
            {
                state.OptimiseAttractiveness();
            }
        }
    }

    private static Move BestAdd(Market market, PricedLayout state, EvenSequence spread)
    {
        int[] closed = [.. Enumerable.Range(0, market.SiteCount).Where(site => state.Layout[site] == Market.Closed)];
        var best = Move.None with { Gain = 0 };
        for (var draw = 0; draw < Math.Min(SitesPerStep, closed.Length); draw++)
        {
            var site = closed[closed.Length <= SitesPerStep ? draw : spread.Next(closed.Length)];
            state.PriceAdds(site);
            for (var level = 0; level < market.Levels; level++)
            {
                var isAllowed =
                    market.Rules.Allows(site, level)
                    && state.Count(level) < market.Rules.MaxOpen[level]
                    && state.Fits(site, level, -1);
                if (isAllowed && state.AddGain(level) > best.Gain)
                {
                    best = new Move(site, level, -1, state.AddGain(level));
                }
            }
        }

        return best;
    }

    private static double[] FirstAttractiveness(Market market, int stores)
    {
        var catchment = market.TotalDemand / (stores + market.Instance.Competitors.Length);
        double Typical(Level level) =>
            Math.Clamp(
                catchment / (DemandPerSpending * Math.Max(level.AttractivenessCost, 1 / Limits.Magnitude)),
                level.MinAttractiveness,
                level.MaxAttractiveness
            );
        double[] attractiveness = [.. market.Instance.Levels.Select(Typical)];
        UnusedLevels.KeepInOrder(attractiveness, market, _ => true);
        return attractiveness;
    }
}
