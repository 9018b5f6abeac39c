using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// The profit of one level of a layout as a function of its attractiveness A: the sum of demand * A / (A + r),
/// less costs. It is concave.
/// </summary>
internal sealed class ProfitCurve(int rows)
{
    // Keeps the slope finite where both A and r are next to nothing.
    private const double LeastDivisor = 1e-300;

    private readonly Lanes[] _demand = new Lanes[rows];
    private readonly Lanes[] _breakEven = new Lanes[rows];
    private int _count;
    private double _uncontested;

    public int Facilities { get; private set; }

    public double FixedCost { get; private set; }

    public double UnitCost { get; private set; }

    public double ContestedDemand { get; private set; }

    public void Load(Market market, int level, ReadOnlySpan<int> layout, Lanes[] levels, Lanes[] breakEvens)
    {
        Facilities = 0;
        FixedCost = 0;
        UnitCost = 0;
        _count = 0;
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] == level)
            {
                Facilities = Facilities + 1;
                FixedCost = FixedCost + market.FixedCost(site, level);
                UnitCost = UnitCost + market.UnitCost(site, level);
            }
        }

        var uncontested = Lanes.Zero;
        var total = Lanes.Zero;
        for (var row = 0; row < levels.Length && Facilities > 0; row++)
        {
            var ours = Vector512.Equals(levels[row], Simd.All(level));
            var r = breakEvens[row];
            var contested = ours & Vector512.GreaterThan(r, Lanes.Zero) & Vector512.LessThan(r, Simd.Infinity);
            uncontested += market.Demand[row] & ours & Vector512.Equals(r, Lanes.Zero);
            if (Simd.Any(contested))
            {
                _demand[_count] = market.Demand[row] & contested;
                _breakEven[_count] = Simd.Choose(contested, r, Lanes.One);
                total += _demand[_count];
                _count++;
            }
        }

        _uncontested = Vector512.Sum(uncontested);
        ContestedDemand = Vector512.Sum(total);
    }

    public double Revenue(double attractiveness)
    {
        var a = Simd.All(attractiveness);
        var sum = Lanes.Zero;
        for (var n = 0; n < _count; n++)
        {
            sum += _demand[n] * (a / (a + _breakEven[n]));
        }

        return _uncontested + Vector512.Sum(sum);
    }

    public double Profit(double attractiveness) =>
        Facilities == 0 ? 0 : Revenue(attractiveness) - FixedCost - UnitCost * attractiveness;

    /// <summary>The first derivative of revenue, and half the size of its second.</summary>
    public (double Slope, double Bend) Derivatives(double attractiveness)
    {
        var a = Simd.All(attractiveness);
        var slope = Lanes.Zero;
        var bend = Lanes.Zero;
        for (var n = 0; n < _count; n++)
        {
            var inverse = Lanes.One / Vector512.MaxNative(a + _breakEven[n], Simd.All(LeastDivisor));
            var term = _demand[n] * (_breakEven[n] * inverse) * inverse;
            slope = slope + term;
            bend = bend + term * inverse;
        }

        return (Vector512.Sum(slope), Vector512.Sum(bend));
    }
}
