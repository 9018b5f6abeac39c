using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>The multipliers of the decomposition: each column's charge, shared among the regions by what it earns from each. None is negative.</summary>
internal sealed class CostShares(Market market, int regions)
{
    // Size must cost something everywhere, or a region's market would have no optimum. A share of the charge for it.
    private const double LeastUnitShare = 1e-5;

    private readonly (double Fixed, double Unit)[][] _shares =
    [
        .. Enumerable.Range(0, regions).Select(_ => new (double, double)[market.Columns.Count]),
    ];

    /// <summary>By column.</summary>
    public (double Fixed, double Unit)[] Of(int region) => _shares[region];

    /// <summary>Sets a column's shares, and returns the most by which they can exceed its charge.</summary>
    public double Share(
        int column,
        double size,
        (double Low, double High) range,
        (double Fixed, double Unit) charge,
        (double Revenue, double Slope)[] earnings
    )
    {
        var (site, level) = market.Columns[column];
        var isSized = !market.Sizes.IsFixed(site, level);
        var total = earnings.Sum(region => region.Revenue);
        var cost = charge.Fixed + charge.Unit * size;
        var leastUnit = isSized ? Math.Max(LeastUnitShare * charge.Unit / regions, 1 / Limits.Magnitude) : 0;
        var home = Array.IndexOf(earnings, earnings.MaxBy(region => region.Revenue));
        var left = isSized ? charge : (Fixed: cost, Unit: 0);
        foreach (var region in Enumerable.Range(0, regions).Where(region => region != home))
        {
            var share = total > 0 ? Math.Max(0, cost * earnings[region].Revenue / total) : 0;
            var unit = isSized ? Math.Max(leastUnit, Math.Min(earnings[region].Slope, size > 0 ? share / size : 0)) : 0;
            _shares[region][column] = (Math.Max(0, share - unit * size), unit);
            left = (left.Fixed - _shares[region][column].Fixed, left.Unit - unit);
        }

        _shares[home][column] = (Math.Max(0, left.Fixed), Math.Max(leastUnit, left.Unit));
        double Surplus(double at)
        {
            var collected = _shares.Sum(region => region[column].Fixed + region[column].Unit * at);
            return collected
                - charge.Fixed
                - charge.Unit * at
                + Rounding.Margin * (collected + Math.Abs(charge.Fixed) + charge.Unit * at);
        }

        return Math.Max(Surplus(range.Low), Surplus(range.High));
    }
}
