using Cohilp.Core.Markets;
using Cohilp.Core.Runs;

namespace Cohilp.LocalSearch.Moves;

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
}
