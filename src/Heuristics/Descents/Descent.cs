using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Heuristics.Descents;

/// <summary>
/// Makes improving moves until there are none. It looks only at sites that are active: those near a recent change.
/// </summary>
internal sealed class Descent(MarketRun run, PricedLayout state, TabuList tabu, Random random)
{
    /// <summary>Gains below this share of all demand are rounding.</summary>
    public const double Rounding = 1e-11;

    private const int SitesPerLookAtClock = 16;

    private readonly Market _market = run.Market;
    private readonly MoveFinder _finder = new(run.Market, state, tabu, run.PlansScored.NewCounter());
    private readonly ActiveSites _active = new(run.Market.SiteCount, state.Parameters.MostActiveSites, random);

    public double Tolerance => Rounding * _market.TotalDemand;

    /// <summary>It stops once the layout has done this much work in all.</summary>
    public long MostWork { get; init; } = long.MaxValue;

    private bool ShouldStop => state.Work > MostWork || run.ShouldStop;

    public void Activate(int site) => _active.Activate(site);

    public void ActivateAll()
    {
        var share =
            Math.Max(_active.MostAtOnce, state.Parameters.SitesPerStore * state.OpenSites.Count) / _market.SiteCount;
        for (var site = 0; site < _market.SiteCount; site++)
        {
            _active.ActivateByChance(site, state.Layout[site] == Layouts.Closed ? share : 1);
        }

        state.ForgetChanges();
    }

    /// <summary>Alternates moves and exact attractiveness until neither gains.</summary>
    public void Run(double bestProfit)
    {
        var reached = double.NegativeInfinity;
        while (true)
        {
            MakeMoves(bestProfit);
            var hasShifted = Reoptimise();
            if (!hasShifted || state.Profit <= reached + Tolerance || ShouldStop)
            {
                return;
            }

            reached = state.Profit;
        }
    }

    /// <summary>
    /// Moves to the best attractiveness. If that is notably different, activates every site and returns true.
    /// </summary>
    public bool Reoptimise()
    {
        if (_market.Sizes.AllAreFixed)
        {
            return false;
        }

        Span<double> before = [.. state.Attractiveness.AsSpan(0, _market.Levels)];
        state.OptimiseAttractiveness();
        for (var level = 0; level < before.Length; level++)
        {
            if (Math.Abs(state.Attractiveness[level] - before[level]) > state.Parameters.NotableChange * before[level])
            {
                ActivateAll();
                return true;
            }
        }

        return state.HasResized;
    }

    private void MakeMoves(double bestProfit)
    {
        state.ActivateNearChanges(_active);
        for (var looked = 1; _active.Count > 0; looked++)
        {
            if (looked % SitesPerLookAtClock == 0 && ShouldStop)
            {
                return;
            }

            // Aspiration is by the best profit at the best attractiveness, so a tabu move is taken only for a record.
            var aspiration = bestProfit - state.Profit + Tolerance;
            var move = _finder.Best(_active.TakeAny(), aspiration, Tolerance);
            if (move.Gain > Tolerance)
            {
                state.Improve(move);
                state.ActivateNearChanges(_active);
            }
        }
    }
}
