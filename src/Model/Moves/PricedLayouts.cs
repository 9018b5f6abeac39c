using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

internal static class PricedLayouts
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
        var catchment = market.TotalDemand / (1 + state.OpenSites.Count + market.Instance.Competitors.Length);
        double Typical(Level level) =>
            Math.Clamp(
                catchment
                    / (state.Parameters.DemandPerSpending * Math.Max(level.AttractivenessCost, 1 / Limits.Magnitude)),
                level.MinAttractiveness,
                level.MaxAttractiveness
            );
        double[] attractiveness = [.. market.Instance.Levels.Select(Typical)];
        UnusedLevels.KeepInOrder(attractiveness, market, _ => true);
        return attractiveness;
    }
}
