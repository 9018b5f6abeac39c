using System.Runtime.CompilerServices;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// Works out and remembers each site's unit pulls. Rows of one block that have the same decay differ only in what pulls against us,
/// so one <i>leading</i> row is worked out, and the others are multiples of it. Blueprints that differ only in their year share
/// their pulls too. Safe to share between threads.
/// </summary>
internal sealed class UnitTable
{
    // 256 MB.
    private const long MostRemembered = 1 << 22;

    // A row that differs more from its leader is worked out by itself, since the leader's pull may be capped or have underflowed.
    private const double WidestLogRatio = 14;

    private readonly Market _market;
    private readonly Pulls _pulls;
    private readonly Appeals _appeals;

    // The leading segments, and by segment the place of its leader among them.
    private readonly int[] _leaders;
    private readonly int[] _leaderOf;

    // By row, its unit pulls over its leader's. It is not a number in the irregular rows, where that differs between sites.
    private readonly Lanes[] _ratios = [];
    private readonly int[] _irregular = [];

    // By site, the first that has the same pulls.
    private readonly int[] _twins;

    // Whether every row leads, and every store stands in all.
    private readonly bool _isPlain;
    private Lanes[]?[]? _remembered;

    public UnitTable(Market market, Pulls pulls)
    {
        _market = market;
        _pulls = pulls;
        _appeals = market.SiteAppeals;
        int[] segments = [.. Enumerable.Range(0, market.Segments)];

        // Without futures or years the rows are few, and a table of them all is the quickest.
        var firsts = market.Instance.HasOutlook
            ? market.Shared(segment => segment.Future?.DecayExponent ?? -1, (_, number) => number)
            : segments;
        _leaders = [.. firsts.Distinct()];
        _leaderOf = Array.ConvertAll(firsts, first => Array.BinarySearch(_leaders, first));
        _twins = TwinsOf(market.Instance.Sites);
        _isPlain = _leaders.Length == segments.Length && market.Instance.Sites.All(site => site.Opens == 1);
        if (!_isPlain)
        {
            _ratios = [.. Enumerable.Range(0, market.Demand.Length).Select(RatioOf)];
            _irregular = [.. Enumerable.Range(0, _ratios.Length).Where(row => double.IsNaN(_ratios[row][0]))];
        }
    }

    public bool Remembers => _remembered is not null;

    private int LeadingRows => _market.Blocks.Count * _leaders.Length;

    public int TwinOf(int site) => _twins[site];

    public void Remember()
    {
        if (_remembered is null && (long)_twins.Distinct().Count() * LeadingRows <= MostRemembered)
        {
            _remembered = new Lanes[_market.SiteCount][];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes At(int row, int site) =>
        _isPlain && _remembered is { } table ? (table[site] ?? Keep(table, site))[row] : Derive(row, site);

    /// <summary>By row. The answer may be in the space given, and must not be changed.</summary>
    public Lanes[] Of(int site, Lanes[] space)
    {
        var leading = _remembered is { } table ? table[site] ?? Keep(table, site) : FillLeading(site, space);
        if (_isPlain)
        {
            return leading;
        }

        // The leading rows may be at the start of the same space, so it is filled from its end.
        var leaderOf = _leaderOf;
        Span<bool> stands = [.. leaderOf.Select((_, segment) => _market.Stands(site, segment))];
        for (var block = _market.Blocks.Count - 1; block >= 0; block--)
        {
            var leaders = leading.AsSpan(block * _leaders.Length, _leaders.Length);
            var ratios = _ratios.AsSpan(block * leaderOf.Length, leaderOf.Length);
            var units = space.AsSpan(block * leaderOf.Length, leaderOf.Length);
            for (var segment = leaderOf.Length - 1; segment >= 0; segment--)
            {
                if (stands[segment])
                {
                    units[segment] = leaders[leaderOf[segment]] * ratios[segment];
                }
                else
                {
                    units[segment] = Lanes.Zero;
                }
            }
        }

        Array.ForEach(_irregular, row => space[row] = Derive(row, site));
        return space;
    }

    private static int[] TwinsOf(ImmutableArray<Site> sites)
    {
        var twins = new int[sites.Length];
        for (var site = 1; site < sites.Length; site++)
        {
            var (own, before) = (sites[site], sites[site - 1]);
            var isAlike =
                own.Opens > before.Opens
                && own.Id == before.Id
                && own.Appeal == before.Appeal
                && own.Attributes == before.Attributes;
            twins[site] = isAlike ? twins[site - 1] : site;
        }

        return twins;
    }

    private Lanes RatioOf(int row)
    {
        var others = _pulls.Others;
        var leader = _market.Row(_market.BlockOf(row), _leaders[_leaderOf[_market.SegmentOf(row)]]);
        var log = Vector512.AndNot(
            others.Log[leader] - others.Log[row],
            Vector512.Equals(others.Log[leader], others.Log[row])
        );
        var isNear = Vector512.LessThanAll(Vector512.Abs(log), Simd.All(WidestLogRatio));
        return isNear && !Simd.Any(others.IsAtPole[leader] ^ others.IsAtPole[row])
            ? Vector512.Exp(log)
            : Simd.All(double.NaN);
    }

    private Lanes Derive(int row, int site)
    {
        var (block, segment) = Math.DivRem(row, _market.Segments);
        return !_market.Stands(site, segment) ? Lanes.Zero
            : _remembered is { } table && !double.IsNaN(_ratios[row][0])
                ? (table[site] ?? Keep(table, site))[block * _leaders.Length + _leaderOf[segment]] * _ratios[row]
            : Compute(row, site);
    }

    private Lanes Compute(int row, int site)
    {
        var block = _market.BlockOf(row);
        return _pulls.AtDistance(row, _market.Sites.QuickDistance(block, site), _appeals.Of(block, site));
    }

    // Two threads may both do this, to the same effect.
    private Lanes[] Keep(Lanes[]?[] table, int site)
    {
        var twin = _twins[site];
        var units = twin < site ? table[twin] ?? Keep(table, twin) : FillLeading(site, new Lanes[LeadingRows]);
        Volatile.Write(ref table[site], units);
        return units;
    }

    private Lanes[] FillLeading(int site, Lanes[] units)
    {
        for (var block = 0; block < _market.Blocks.Count; block++)
        {
            var distance = _market.Sites.QuickDistance(block, site);
            var appeal = _appeals.Of(block, site);
            for (var n = 0; n < _leaders.Length; n++)
            {
                units[block * _leaders.Length + n] = _pulls.AtDistance(
                    _market.Row(block, _leaders[n]),
                    distance,
                    appeal
                );
            }
        }

        return units;
    }
}
