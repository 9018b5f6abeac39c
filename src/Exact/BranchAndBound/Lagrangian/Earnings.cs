using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>What a relaxation's multipliers credit each column with in each region. It only steers the decomposition.</summary>
/// <param name="market">The market.</param>
/// <param name="regionOfBlock">Regions are numbered from 0, in the order of the blocks.</param>
internal sealed class Earnings(Market market, int[] regionOfBlock)
{
    private readonly (double Revenue, double Slope)[,] _sums = new (double, double)[
        market.Columns.Count,
        regionOfBlock[^1] + 1
    ];

    /// <summary>By column, the size at which it earns that. It matters only where sizes are to be chosen.</summary>
    public double[] Sizes { get; } = new double[market.Columns.Count];

    /// <summary>A column's revenue in a region, and how fast that rises with its size.</summary>
    public (double Revenue, double Slope) this[int column, int region] => _sums[column, region];

    public void Add(int column, int row, double revenue, double slope = 0)
    {
        ref var sum = ref _sums[column, regionOfBlock[market.BlockOf(row)]];
        sum = (sum.Revenue + revenue, sum.Slope + slope);
    }
}
