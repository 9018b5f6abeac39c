using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;

/// <summary>The first nodes under the nearest rule, which between them hold every plan.</summary>
internal static class RootBoxes
{
    // Boxes of more pools than this would be too many if they were narrowed in advance.
    private const int MostNarrowedPools = 2;

    // An interval is not cut for less than this factor beyond the ratio, which would leave a sliver.
    private const double Leeway = 1.15;

    public static IEnumerable<Node> Wide(Market market) => NodesOf(market, AttractivenessBox.Cover(market));

    /// <summary>In a large market a node is too dear to spend on a box whose bound is sure to be useless.</summary>
    public static IEnumerable<Node> Narrow(Market market, MatrixFreeParameters parameters)
    {
        AttractivenessBox[] boxes = [.. AttractivenessBox.Cover(market)];
        IEnumerable<AttractivenessBox> Within(double ratio) => boxes.SelectMany(box => Narrowed(market, box, ratio));

        var ratios = parameters.RootRatios;
        return NodesOf(
            market,
            Within(ratios.FirstOrDefault(ratio => Within(ratio).Count() <= parameters.MostRoots, ratios[^1]))
        );
    }

    private static IEnumerable<Node> NodesOf(Market market, IEnumerable<AttractivenessBox> boxes)
    {
        var demand = new double[market.Segments];
        for (var row = 0; row < market.Demand.Length; row++)
        {
            demand[market.SegmentOf(row)] += Vector512.Sum(market.Demand[row]);
        }

        var levels = Enumerable.Range(0, market.Levels);
        foreach (var box in boxes)
        {
            var domain = market.Rules.RootDomain();
            foreach (var level in levels)
            {
                domain.Least[level] = Math.Max(domain.Least[level], box.Uses(level) ? 1 : 0);
                domain.Most[level] = box.Uses(level) ? domain.Most[level] : 0;
            }

            if (market.Rules.Propagate(domain))
            {
                // No plan earns more than the demand for the segments that it offers.
                var offered = Enumerable
                    .Range(0, market.Segments)
                    .Where(segment => levels.Any(level => box.Uses(level) && market.Offers(level, segment)));
                yield return new Node(domain, box, Rounding.Up(offered.Sum(segment => demand[segment])));
            }
        }
    }

    // Width matters only where attractiveness can be the larger part of a facility's cost.
    private static IEnumerable<AttractivenessBox> Narrowed(Market market, AttractivenessBox box, double ratio)
    {
        bool IsWide(int level)
        {
            if (!box.Uses(level) || box[level].High <= Leeway * ratio * box[level].Low)
            {
                return false;
            }

            var costs = market.UsualCosts(level);
            var typicalCost = Math.Max(costs.Fixed, market.TotalDemand / (4 * market.SiteCount));
            return box[level].High * costs.Unit > typicalCost;
        }

        var wide = Enumerable.Range(0, market.Levels).LastOrDefault(IsWide, -1);
        if (wide < 0 || box.Pools.Length > MostNarrowedPools)
        {
            return [box];
        }

        return box.Split(box.PoolOf(wide), box[wide].High / ratio)
            .OfType<AttractivenessBox>()
            .SelectMany(part => Narrowed(market, part, ratio));
    }
}
