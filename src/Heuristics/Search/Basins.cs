using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Heuristics.Search;

/// <summary>
/// Starting points across the range from many weak facilities to a few strong ones. A move judged at fixed
/// attractiveness never crosses between these basins, so the search has to be put into each.
/// </summary>
internal static class Basins
{
    // Under tight rules one order of the sites may lead to no layout for long. The caller knows an allowed one.
    private const int MostDeadEnds = 5;

    // No good plan opens more than one site in three, or spends more than a quarter of demand on fixed costs.
    private const double SitesPerFacility = 3;
    private const double DemandPerFixedCost = 4;

    // A facility typically spends about a sixth of its catchment's demand on attractiveness.
    private const double DemandPerSpending = 6;

    // A lower level has up to this many more facilities for each above it, and each spends a smaller part.
    private const double MostExtraBelow = 3;
    private const double SpendingAbovePerBelow = 4;

    // A shift scales a level by up to this factor. An unused level goes down to this share of the one above it.
    private const double WidestShift = 2.5;
    private const double LeastShareOfAbove = 0.01;

    /// <summary>A random layout at a position from 0 (one facility) to 1 (as many as could pay).</summary>
    public static (int[]? Layout, double[] Attractiveness) Start(MarketRun run, double position, Random random)
    {
        var market = run.Market;
        var top = market.Levels - 1;
        var counts = new int[market.Levels];
        var attractiveness = new double[market.Levels];
        var facilities = Math.Pow(MostFacilities(market), position);
        for (var level = top; level >= 0; level--)
        {
            var unitCost = Math.Max(market.UsualCosts(level).Unit, 1 / Limits.Magnitude);
            var typical = market.TotalDemand / (DemandPerSpending * facilities * unitCost);
            if (level < top)
            {
                typical = Math.Min(typical / SpendingAbovePerBelow, attractiveness[level + 1]);
            }

            // Where the top level offers every segment, the descent adds the lower ones.
            var isNeeded =
                level == top || !Enumerable.Range(0, market.Segments).All(segment => market.Offers(top, segment));
            attractiveness[level] = market.Sizes.Clamp(level, typical);
            counts[level] = Math.Min(isNeeded ? (int)Math.Round(facilities) : 0, market.Rules.Counts.Most[level]);
            facilities *= 1 + MostExtraBelow * random.NextDouble();
        }

        var order = random.Permutation(market.SiteCount);
        var feasibility = new Feasibility(market.Rules, () => run.ShouldStop) { MostDeadEnds = MostDeadEnds };
        var layout = feasibility.WithCounts(order, counts);
        while (layout is null && counts.Sum() > 0)
        {
            counts = Array.ConvertAll(counts, count => count / 2);
            layout = feasibility.WithCounts(order, counts);
        }

        return (layout, attractiveness);
    }

    /// <summary>A neighbouring basin: each level's attractiveness scaled by a random factor.</summary>
    public static double[] Shift(Market market, Snapshot from, Random random)
    {
        var shifted = new double[market.Levels];
        for (var level = market.Levels - 1; level >= 0; level--)
        {
            var above = level + 1 < market.Levels ? shifted[level + 1] : double.PositiveInfinity;
            var keepsItsScale = from.Layout.Contains(level) || double.IsInfinity(above);
            var value = keepsItsScale
                ? from.Attractiveness[level]
                    * Math.Pow(WidestShift, (2 * random.NextDouble() - 1) * random.NextDouble())
                : above * Math.Pow(LeastShareOfAbove, random.NextDouble());
            shifted[level] = market.Sizes.Clamp(level, Math.Min(value, above));
        }

        return shifted;
    }

    private static double MostFacilities(Market market)
    {
        var fixedCost = Enumerable
            .Range(0, market.SiteCount)
            .Select(site => market.FixedCost(site, market.Levels - 1))
            .DefaultIfEmpty()
            .Average();
        var affordable = market.TotalDemand / (DemandPerFixedCost * fixedCost + double.Epsilon);
        return Math.Max(1, Math.Min(market.SiteCount / SitesPerFacility, affordable));
    }
}
