using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>Each customer's nearest and second-nearest facility, and how far each block's interest reaches.</summary>
internal sealed class TwoNearest
{
    private readonly Market _market;
    private readonly Lanes[] _clearances;

    // By block, the farthest second-nearest facility. A site with more clearance than this cannot matter to the block.
    private readonly double[] _reach;

    public TwoNearest(Market market)
    {
        _market = market;
        First = new Rank(market.Demand.Length);
        Second = new Rank(market.Demand.Length);
        _clearances = new Lanes[Simd.Vectors(market.Blocks.Count)];
        _reach = new double[_clearances.Length * Simd.Width];
        Array.Fill(_reach, double.PositiveInfinity);
        _reach.AsSpan(market.Blocks.Count).Fill(double.NegativeInfinity);
    }

    public Rank First { get; }

    public Rank Second { get; }

    /// <summary>Lists the blocks to which a site could be nearest or second nearest, and returns how many.</summary>
    public int BlocksWithinReach(int site, Span<int> blocks)
    {
        _market.Sites.ClearancesOfPlace(site, _clearances);
        var reach = _reach.AsLanes();
        var count = 0;
        for (var vector = 0; vector < reach.Length; vector++)
        {
            foreach (var lane in Simd.Each(Vector512.LessThanOrEqual(_clearances[vector], reach[vector])))
            {
                blocks[count++] = vector * Simd.Width + lane;
            }
        }

        return count;
    }

    /// <summary>Ranks a facility in a row. True if it is now some customer's nearest.</summary>
    public bool Insert(int row, Lanes distance, int site, int level)
    {
        var isFirst = First.IsBeatenBy(row, distance, level);
        var isSecond = Second.IsBeatenBy(row, distance, level);
        Second.Set(row, isSecond, distance, Simd.All(site), Simd.All(level));
        Second.Set(row, isFirst, First.Distance[row], First.Site[row], First.Level[row]);
        First.Set(row, isFirst, distance, Simd.All(site), Simd.All(level));
        return Simd.Any(isFirst);
    }

    /// <summary>Ranks a row's facilities afresh.</summary>
    public void Reassign(int block, int segment, List<int> open, int[] layout)
    {
        var row = _market.Row(block, segment);
        First.Clear(row);
        Second.Clear(row);
        var reach = double.PositiveInfinity;
        foreach (var site in open)
        {
            if (_market.Offers(layout[site], segment) && _market.Sites.IsWithin(block, site, reach))
            {
                Insert(row, _market.Sites.QuickDistance(block, site), site, layout[site]);
                reach = Simd.Largest(Second.Distance[row]);
            }
        }
    }

    public void UpdateReach(int block) => _reach[block] = Farthest(Second, block);

    public double Farthest(Rank rank, int block)
    {
        var farthest = Lanes.Zero;
        for (var segment = 0; segment < _market.Segments; segment++)
        {
            farthest = Vector512.MaxNative(farthest, rank.Distance[_market.Row(block, segment)]);
        }

        return Simd.Largest(farthest);
    }
}
