using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;

/// <summary>
/// A set of plans, described by their best attractiveness. The levels in use form <i>pools</i> that share a value,
/// each strictly above the last. A pool either sits on one of its limits, or lies in an interval and is flat there.
/// </summary>
internal sealed class AttractivenessBox : SizeRegion
{
    public const int Unused = -1;

    // A lower end below this would take hundreds of splits to leave, so the interval starts at zero.
    private const double AsGoodAsZero = 1e-100;

    // The evaluator finds a best attractiveness to well within this share.
    private const double PeakPrecision = 1e-9;

    private readonly Market _market;
    private readonly int[] _poolOfLevel;

    private AttractivenessBox(Market market, int[] poolOfLevel, Envelope[] pools)
    {
        _market = market;
        _poolOfLevel = poolOfLevel;
        Pools = pools;
    }

    public Envelope[] Pools { get; }

    public Envelope this[int level] => Pools[_poolOfLevel[level]];

    /// <summary>A digit for each level: unused, in the pool below, or the start of a pool at its least, flat, or at its most.</summary>
    public override int RootNumber
    {
        get
        {
            int Digit(int level)
            {
                if (!Uses(level) || Array.IndexOf(_poolOfLevel, PoolOf(level)) < level)
                {
                    return Uses(level) ? 1 : 0;
                }

                var least = _market.Sizes.LeastOf(Array.LastIndexOf(_poolOfLevel, PoolOf(level)));
                return this[level].Low < this[level].High ? 3
                    : this[level].Low == least ? 2
                    : 4;
            }

            return Enumerable
                .Range(0, _market.Levels)
                .Reverse()
                .Aggregate(0, (number, level) => 5 * number + Digit(level));
        }
    }

    /// <summary>Boxes that between them hold every plan. The empty plan has one without pools.</summary>
    public static IEnumerable<AttractivenessBox> Cover(Market market)
    {
        double[] leastUnitCost = [.. Enumerable.Range(0, market.Levels).Select(level => LeastUnitCost(market, level))];
        foreach (var poolOfLevel in Poolings(market, []))
        {
            List<Envelope[]> choices =
            [
                [],
            ];
            for (var pool = 0; poolOfLevel.Contains(pool); pool++)
            {
                int[] levels = [.. Enumerable.Range(0, market.Levels).Where(level => poolOfLevel[level] == pool)];
                var ranges = Ranges(market, levels, levels.Sum(level => leastUnitCost[level]));
                choices = [.. choices.SelectMany(chosen => ranges.Select(range => (Envelope[])[.. chosen, range]))];
            }

            foreach (var pools in choices)
            {
                if (Ordered(market, poolOfLevel, pools) is { } box)
                {
                    yield return box;
                }
            }
        }
    }

    public int PoolOf(int level) => _poolOfLevel[level];

    public bool Uses(int level) => _poolOfLevel[level] != Unused;

    /// <summary>The envelope has made profit linear, so a column has one size to be charged at.</summary>
    public override (double Low, double High) RangeOf(int column)
    {
        var charged = this[column % _poolOfLevel.Length].Charged;
        return (charged, charged);
    }

    public override double Typical(int level)
    {
        var middle = Enumerable.Range(0, level + 1).Where(Uses).Select(below => this[below].Middle).LastOrDefault();
        return _market.Sizes.Clamp(level, middle);
    }

    public override bool Holds(int[] layout, double[] sizes)
    {
        var attractiveness = _market.Sizes.ByLevel(layout, sizes);
        int[] used = [.. Enumerable.Range(0, _market.Levels).Where(level => attractiveness[level] is not null)];
        if (!used.SequenceEqual(Enumerable.Range(0, _market.Levels).Where(Uses)))
        {
            return false;
        }

        var pools = used.GroupBy(level => attractiveness[level].GetValueOrDefault()).ToArray();
        return pools.Length == Pools.Length
            && pools.Index().All(pool => pool.Item.All(level => PoolOf(level) == pool.Index))
            && pools.Zip(Pools).All(pool => Holds(pool.Second, pool.First));
    }

    // Profit need not be flat on a limit, so there only an envelope that is charged at that limit holds.
    private bool Holds(Envelope envelope, IGrouping<double, int> pool)
    {
        var value = pool.Key;
        var isOnLimit = pool.Any(level =>
            _market.Sizes.LeastOf(level) == value || _market.Sizes.MostOf(level) == value
        );
        return isOnLimit
            ? envelope.Charged == value
            : value >= envelope.Low * (1 - PeakPrecision) && value <= envelope.High * (1 + PeakPrecision);
    }

    /// <summary>The upper part comes first. One that holds no plan is null.</summary>
    public AttractivenessBox?[] Split(int pool, double at)
    {
        AttractivenessBox? With(Envelope half)
        {
            Envelope[] pools = [.. Pools];
            pools[pool] = half;
            return Ordered(_market, _poolOfLevel, pools);
        }

        return [With(new Envelope(at, Pools[pool].High)), With(new Envelope(Pools[pool].Low, at))];
    }

    private static double LeastUnitCost(Market market, int level)
    {
        var least = double.PositiveInfinity;
        for (var site = 0; site < market.SiteCount; site++)
        {
            if (market.Rules.Allows(site, level))
            {
                least = Math.Min(least, market.UnitCost(site, level));
            }
        }

        return least;
    }

    // Each level is unused, joins the pool below, or starts a new one.
    private static IEnumerable<int[]> Poolings(Market market, int[] below)
    {
        if (below.Length == market.Levels)
        {
            return [below];
        }

        var last = below.Length == 0 ? Unused : below.Max();
        int[] options = last == Unused ? [Unused, 0] : [Unused, last, last + 1];
        return options.SelectMany(pool => Poolings(market, [.. below, pool]));
    }

    private static List<Envelope> Ranges(Market market, int[] levels, double unitCost)
    {
        var low = market.Sizes.LeastOf(levels[^1]);
        var high = levels.Min(level => market.Sizes.MostOf(level));
        if (low > high)
        {
            return [];
        }

        // r / (A + r)^2 is at most 1 / (4 A), so beyond this, revenue rises more slowly than cost.
        var ceiling = unitCost > 0 ? Rounding.Up(market.TotalDemand / (4 * unitCost)) : double.PositiveInfinity;
        var hasInterior = low < Math.Min(high, ceiling);
        var ranges = new List<Envelope>();

        // An interval that starts at zero is charged at zero, so it also holds for a pool that sits there.
        if (low > 0 || !hasInterior)
        {
            ranges.Add(new Envelope(low, low));
        }

        if (hasInterior)
        {
            ranges.Add(new Envelope(low < AsGoodAsZero ? 0 : low, Math.Min(high, ceiling)));
        }

        if (hasInterior && high <= ceiling)
        {
            ranges.Add(new Envelope(high, high));
        }

        return ranges;
    }

    private static AttractivenessBox? Ordered(Market market, int[] poolOfLevel, Envelope[] pools)
    {
        for (var pool = 1; pool < pools.Length; pool++)
        {
            if (pools[pool].High <= pools[pool - 1].Low)
            {
                return null;
            }

            pools[pool] = new Envelope(Math.Max(pools[pool].Low, pools[pool - 1].Low), pools[pool].High);
        }

        for (var pool = pools.Length - 2; pool >= 0; pool--)
        {
            pools[pool] = new Envelope(pools[pool].Low, Math.Min(pools[pool].High, pools[pool + 1].High));
        }

        return new AttractivenessBox(market, poolOfLevel, pools);
    }
}
