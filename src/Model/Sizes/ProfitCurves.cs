using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>A layout's profit as a function of attractiveness, and its exact peak. Reusable, on one thread.</summary>
internal sealed class ProfitCurves(Market market)
{
    // Newton's method needs about six steps. The rest are for bisection, where a double's whole range is in play.
    private const int MostSteps = 200;
    private const double Precision = 1e-9;

    // Down from an interval that starts at zero, which has no geometric mean.
    private const double StepDown = 16;

    private readonly ProfitCurve[] _curves =
    [
        .. market.Instance.Levels.Select(_ => new ProfitCurve(market.Demand.Length)),
    ];

    private double _closingCost;

    public ProfitCurve this[int level] => _curves[level];

    public void Load(ReadOnlySpan<int> layout, Lanes[] levels, Lanes[] breakEvens)
    {
        _closingCost = market.Closing.Of(layout);
        for (var level = 0; level < _curves.Length; level++)
        {
            _curves[level].Load(market, level, layout, levels, breakEvens);
        }
    }

    public double Profit(ReadOnlySpan<double> attractiveness)
    {
        var profit = 0 - _closingCost;
        for (var level = 0; level < _curves.Length; level++)
        {
            profit += _curves[level].Profit(attractiveness[level]);
        }

        return profit;
    }

    /// <summary>
    /// Writes the best attractiveness of each level in use, by pooling adjacent violators: neighbouring levels whose
    /// peaks come out in the wrong order share one value.
    /// </summary>
    public void Optimise(Span<double> attractiveness)
    {
        Span<int> poolStart = stackalloc int[_curves.Length];
        var pools = 0;
        for (var top = 0; top < _curves.Length; top++)
        {
            if (_curves[top].Facilities == 0)
            {
                continue;
            }

            var bottom = top;
            var peak = Peak(top, top);
            while (pools > 0 && attractiveness[poolStart[pools - 1]] > peak)
            {
                pools--;
                bottom = poolStart[pools];
                peak = Peak(bottom, top);
            }

            poolStart[pools++] = bottom;
            for (var level = bottom; level <= top; level++)
            {
                if (_curves[level].Facilities > 0)
                {
                    attractiveness[level] = peak;
                }
            }
        }
    }

    /// <summary>The best common attractiveness of a run of levels, within their limits.</summary>
    public double Peak(int bottom, int top)
    {
        var pool = _curves.AsSpan(bottom, top - bottom + 1);
        var low = market.Instance.Levels[top].MinAttractiveness;
        var high = double.PositiveInfinity;
        var unitCost = 0.0;
        var demand = 0.0;
        for (var level = bottom; level <= top; level++)
        {
            unitCost = unitCost + _curves[level].UnitCost;
            demand = demand + _curves[level].ContestedDemand;
            if (_curves[level].Facilities > 0)
            {
                high = Math.Min(high, market.Instance.Levels[level].MaxAttractiveness);
            }
        }

        if (low >= high || Derivatives(pool, low).Slope <= unitCost)
        {
            return low;
        }

        // r / (A + r)^2 is at most 1 / (4 A), so revenue rises more slowly than cost beyond this.
        var ceiling = Math.Max(low, Math.Min(high, demand / (4 * unitCost)));
        return WhereSlopeMeetsCost(pool, unitCost, low, ceiling);
    }

    private static double WhereSlopeMeetsCost(Span<ProfitCurve> pool, double unitCost, double low, double high)
    {
        var attractiveness = high;
        for (var step = 0; step < MostSteps && low < high; step++)
        {
            var (slope, bend) = Derivatives(pool, attractiveness);
            if (slope >= unitCost)
            {
                low = attractiveness;
            }
            else
            {
                high = attractiveness;
            }

            // Newton's method on 1 / sqrt(slope), which is a straight line for a single customer.
            var next = attractiveness + slope / bend * (Math.Sqrt(slope / unitCost) - 1);
            if (Math.Abs(next - attractiveness) <= Precision * attractiveness && double.IsFinite(bend))
            {
                return Math.Clamp(next, low, high);
            }

            var middle = low > 0 ? Math.Sqrt(low) * Math.Sqrt(high) : high / StepDown;
            attractiveness = next > low && next < high ? next : middle;
        }

        return Math.Clamp(attractiveness, low, high);
    }

    private static (double Slope, double Bend) Derivatives(Span<ProfitCurve> pool, double attractiveness)
    {
        var slope = 0.0;
        var bend = 0.0;
        foreach (var curve in pool)
        {
            var part = curve.Derivatives(attractiveness);
            slope = slope + part.Slope;
            bend = bend + part.Bend;
        }

        return (slope, bend);
    }
}
