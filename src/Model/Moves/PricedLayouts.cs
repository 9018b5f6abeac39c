using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

public static class PricedLayouts
{
    /// <summary>An empty layout with the quickest pricing that knows a market's rule of choice. It knows of no reply.</summary>
    public static PricedLayout For(Market market, RunClock? clock = null, DescentParameters? parameters = null)
    {
        parameters ??= DescentParameters.Default;
        return market.IsNearest ? new NearestLayout(market, parameters)
            : market.Pulls.EveryoneWeighsAll ? new AllWeighedLayout(market, parameters, clock)
            : new FewWeighedLayout(market, parameters, clock);
    }

    /// <summary>By level, a size that suits one more store than a layout has.</summary>
    public static double[] FirstAttractiveness(Market market, PricedLayout state)
    {
        var catchment = market.TotalDemand / (1 + state.OpenSites.Count + market.CompetitorCount);
        double Typical(int level) =>
            market.Sizes.Clamp(
                level,
                catchment
                    / (
                        state.Parameters.DemandPerSpending
                        * Math.Max(market.UsualCosts(level).Unit, 1 / Limits.Magnitude)
                    )
            );
        double[] attractiveness = [.. Enumerable.Range(0, market.Levels).Select(Typical)];
        UnusedLevels.KeepInOrder(attractiveness, market, _ => true);
        return attractiveness;
    }
}
