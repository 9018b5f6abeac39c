using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// The fast case of sizing. Under the nearest rule no two levels share a customer, so each level has a
/// <see cref="StoreCurve"/> of its own, and only their order ties them together.
/// </summary>
internal sealed class NearestSizing(Market market) : LayoutSizing
{
    private const double Precision = 1e-9;

    // The customers that each level in use contests, lowest level first, so that a pool of levels has one run of them.
    private readonly Lanes[] _demand = new Lanes[market.Demand.Length * market.Levels];
    private readonly Lanes[] _units = new Lanes[market.Demand.Length * market.Levels];
    private readonly List<UsedLevel> _used = [];
    private readonly List<Column> _open = [];

    // This is the revenue that needs no size, less the costs that no size changes.
    private double _fixedProfit;
    private double _bestProfit;

    public Assignment Assignment => field ??= new Assignment(market);

    public override void Load(ReadOnlySpan<int> layout)
    {
        Assignment.Assign(layout);
        Load(layout, Assignment.Level, Assignment.BreakEven);
    }

    /// <summary>Turns to a layout, given by row the level and the break-even size of the store that each customer weighs.</summary>
    public void Load(ReadOnlySpan<int> layout, Lanes[] levels, Lanes[] breakEvens)
    {
        _fixedProfit = 0 - market.Closing.Of(layout);
        _open.Clear();
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed)
            {
                _open.Add(new Column(site, layout[site]));
            }
        }

        _used.Clear();
        for (var level = 0; level < market.Levels; level++)
        {
            if (layout.Contains(level))
            {
                AddLevel(level, levels, breakEvens);
            }
        }
    }

    public override bool IsShared(int level) => _used.Exists(used => used.Level == level);

    public override SizedProfit Solve(double[] sizes, double precision)
    {
        var byLevel = new double[market.Levels];
        Peak(byLevel, keepsOrder: true);
        _open.ForEach(store => sizes[store.Site] = byLevel[store.Level]);
        _bestProfit = ProfitAt(byLevel);
        return new SizedProfit(_bestProfit, BudgetPrice: 0, WasCutShort: false);
    }

    /// <summary>Each peak is found to the last digits of its profit.</summary>
    public override double UpperBound() => _bestProfit;

    public override void Peak(Span<double> byLevel, bool keepsOrder)
    {
        Span<double> peaks = stackalloc double[_used.Count];
        if (keepsOrder)
        {
            AdjacentViolators.Pool(peaks, PeakOf);
        }

        for (var n = 0; n < peaks.Length; n++)
        {
            byLevel[_used[n].Level] = keepsOrder ? peaks[n] : PeakOf(n, n);
        }
    }

    public override double ProfitAt(double[] byLevel)
    {
        var profit = _fixedProfit;
        foreach (var used in _used)
        {
            var size = byLevel[used.Level];
            var revenue = Lanes.Zero;
            for (var n = used.Start; n < used.End; n++)
            {
                revenue += _demand[n] * Response.Share(_units[n] * size);
            }

            profit += Vector512.Sum(revenue) - used.UnitCost * size;
        }

        return profit;
    }

    private void AddLevel(int level, Lanes[] levels, Lanes[] breakEvens)
    {
        var unitCost = 0.0;
        foreach (var store in _open)
        {
            unitCost += store.Level == level ? market.UnitCost(store.Site, level) : 0;
            _fixedProfit -= store.Level == level ? market.FixedCost(store.Site, level) : 0;
        }

        var start = _used.Count == 0 ? 0 : _used[^1].End;
        var end = start;
        var uncontested = Lanes.Zero;
        for (var row = 0; row < levels.Length; row++)
        {
            var ours = Vector512.Equals(levels[row], Simd.All(level));
            var isWon = Vector512.Equals(breakEvens[row], Lanes.Zero);
            var isContested = Vector512.AndNot(ours, isWon);
            uncontested += market.Demand[row] & ours & isWon;
            if (Simd.Any(isContested))
            {
                _demand[end] = market.Demand[row] & isContested;
                _units[end] = (Lanes.One / breakEvens[row]) & isContested;
                end++;
            }
        }

        _fixedProfit += Vector512.Sum(uncontested);
        _used.Add(new UsedLevel(level, start, end, unitCost));
    }

    private double PeakOf(int first, int last)
    {
        var low = market.Sizes.LeastOf(_used[last].Level);
        var high = market.Sizes.MostOf(_used[first].Level);
        var unitCost = 0.0;
        for (var n = first; n <= last; n++)
        {
            unitCost += _used[n].UnitCost;
            high = Math.Min(high, market.Sizes.MostOf(_used[n].Level));
        }

        // A share never rises faster than 1 / (4 * size), so revenue rises more slowly than cost beyond this.
        high = Math.Max(low, unitCost > 0 ? Math.Min(high, market.TotalDemand / (4 * unitCost)) : high);
        var run = _used[first].Start.._used[last].End;
        return new StoreCurve(_demand.AsSpan(run), [], _units.AsSpan(run), unitCost, exponent: 1).Peak(
            low,
            high,
            high,
            Precision
        );
    }

    private readonly record struct UsedLevel(int Level, int Start, int End, double UnitCost);
}
