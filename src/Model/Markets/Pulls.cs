using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// Any rule of choice, as solvers see it. Each customer's pulls are scaled so that everyone else's total is 1, and our
/// share is then the <see cref="Response"/> to the sum of our weighed pulls. A site's <i>unit</i> pull is that of strength 1.
/// It is infinite where the site takes everything at any size. Safe to share between threads.
/// </summary>
public sealed class Pulls
{
    /// <summary>Stands for an infinite pull. Its share is 1, and thousands can be added up.</summary>
    internal const double Overwhelming = 1e250;

    /// <summary>From this pull on, our share is 1 to the last digit.</summary>
    public const double Winning = 1e18;

    // A larger unit pull would change no share, and could overflow.
    private const double LargestUnit = 1e100;

    // The largest power of e that stays well short of overflow.
    private const double LargestPower = 600;

    private readonly Market _market;
    private readonly Lanes[] _others;
    private readonly Lanes[] _inverseOthers;
    private readonly Appeals _appeals;

    // By row, whether it is the usual case, which needs none of the care of AnyUnit and is several times as quick.
    private readonly bool[] _isPlain;

    // By row, the same but for the pole of the decay, at which no competitor stands.
    private readonly bool[] _hasPlainOthers;
    private readonly Lazy<Lanes[]> _settled;
    private readonly Reach[] _reach;
    private readonly UnitTable _table;

    internal Pulls(Market market)
    {
        var instance = market.Instance;
        _market = market;
        _reach = Reach.OfSegments(market);
        Reach = _reach[0];
        Others = new OtherPulls(market, _reach);
        Counts = market.Blocks.Gather(customer => instance.OursOf(instance.Customers[customer]));
        _appeals = market.SiteAppeals;
        _inverseOthers = Array.ConvertAll(Others.Log, log =>
            Simd.Choose(Vector512.Equals(log, -Simd.Infinity), Simd.Infinity, Exponential(-log))
        );
        _others = Array.ConvertAll(_inverseOthers, inverse => Lanes.One / inverse);
        _hasPlainOthers =
        [
            .. _inverseOthers.Select(
                (inverse, row) =>
                    ReachOn(row).IsInverseSquare
                    && Vector512.LessThanAll(inverse, Simd.Infinity)
                    && !Simd.Any(Others.IsAtPole[row])
            ),
        ];
        _isPlain = Array.ConvertAll(_hasPlainOthers, isPlain => isPlain && !Reach.HasPole);
        EveryoneWeighsAll =
            Joint is null && instance.Customers.All(customer => instance.OursOf(customer) >= market.SiteCount);
        _settled = new Lazy<Lanes[]>(SumSettled);
        _table = new UnitTable(market, this);
    }

    /// <summary>That of the first segment. The others may differ in their exponent alone.</summary>
    public Reach Reach { get; }

    public OtherPulls Others { get; }

    /// <summary>Null unless our stores can push the competitor's out of a customer's choice.</summary>
    public JointChoice? Joint => Others.Joint;

    /// <summary>By block, the most facilities of ours that each customer weighs.</summary>
    public Lanes[] Counts { get; }

    /// <summary>The most stores of ours that any customer weighs.</summary>
    public int MostWeighed => (int)Counts.Max(Simd.Largest);

    public bool EveryoneWeighsAll { get; }

    /// <summary>
    /// Whether open stores hide those behind them as <see cref="ChoiceOrder"/> says. Seen from the competitor's side, joint choice
    /// breaks some ties otherwise.
    /// </summary>
    public bool HidesByOrder => Joint is null || !_market.Instance.Parts.IsMirrored;

    /// <summary>By row, the pull of the stores that are <see cref="IsSettled"/>. Not to be changed.</summary>
    public Lanes[] Settled => _settled.Value;

    /// <summary>The pull of a facility of this strength.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(Lanes unit, double strength) =>
        Simd.Choose(Vector512.Equals(unit, Simd.Infinity), Simd.All(Overwhelming), unit * strength);

    /// <summary>A unit pull under a factor of <see cref="JointChoice"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes UnitUnder(Lanes unit, Lanes factor) =>
        Simd.Choose(
            Vector512.Equals(unit, Simd.Infinity) | Vector512.Equals(factor, Simd.Infinity),
            Simd.Infinity,
            Vector512.MinNative(unit * factor, Simd.All(LargestUnit))
        );

    /// <summary>The same for a pull.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Under(Lanes pull, Lanes factor) =>
        Simd.Choose(
            Vector512.Equals(factor, Simd.Infinity),
            Simd.All(Overwhelming),
            Vector512.MinNative(pull * factor, Simd.All(Overwhelming))
        );

    /// <summary>Whether a site has the same pull in every plan: it must stay, at a fixed size, and all weigh it.</summary>
    public bool IsSettled(int site) =>
        EveryoneWeighsAll
        && !_market.Rules.IsFree(site)
        && _market.Instance.Sites[site].Open is { } level
        && _market.Sizes.IsFixed(site, level - 1);

    internal int[] WithoutSettled(ReadOnlySpan<int> layout)
    {
        int[] rest = [.. layout];
        for (var site = 0; site < rest.Length; site++)
        {
            rest[site] = rest[site] != Layouts.Closed && IsSettled(site) ? Layouts.Closed : rest[site];
        }

        return rest;
    }

    internal Reach ReachOn(int row) => _reach[_market.SegmentOf(row)];

    /// <summary>The unit pulls on one row of many sites that stand in its years.</summary>
    internal void Units(int row, ReadOnlySpan<int> sites, Span<Lanes> units)
    {
        if (_table.Remembers)
        {
            for (var n = 0; n < sites.Length; n++)
            {
                units[n] = Unit(row, sites[n]);
            }

            return;
        }

        _market.Sites.QuickDistances(_market.BlockOf(row), sites, units);
        if (!_isPlain[row] || _appeals.ArePersonal)
        {
            for (var n = 0; n < sites.Length; n++)
            {
                units[n] = AtDistance(row, units[n], _appeals.Of(_market.BlockOf(row), sites[n]));
            }

            return;
        }

        var inverse = _inverseOthers[row];
        var offset = Simd.All(Reach.Offset);
        var appeals = _appeals;
        for (var n = 0; n < sites.Length; n++)
        {
            units[n] = PlainUnit(inverse, units[n] + offset, Simd.All(appeals.Common(sites[n])));
        }
    }

    /// <summary>The sum of many sites' pulls on one row. It leaves each one's in the space given.</summary>
    internal Lanes Total(int row, ReadOnlySpan<int> sites, RowStrength[] strengths, Span<Lanes> pulls)
    {
        Units(row, sites, pulls);
        var total = Lanes.Zero;
        for (var n = 0; n < sites.Length; n++)
        {
            var pull = Of(pulls[n], strengths[sites[n]].On(row));
            pulls[n] = pull;
            total += pull;
        }

        return total;
    }

    /// <summary>The first site that has the same pulls as this one in every segment in which this one stands.</summary>
    public int TwinOf(int site) => _table.TwinOf(site);

    /// <summary>The most stores of ours that a customer weighs if a store at this site is among them.</summary>
    public Lanes Room(int row, int site) => Joint?.Room(row, site) ?? Counts[_market.BlockOf(row)];

    /// <summary>
    /// The size at which a lone store of appeal 1 would win half, at some distance: one over its unit pull. It is 0 where nothing
    /// else pulls, is infinite out of reach, and never falls with distance.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes BreakEven(int row, Lanes distance)
    {
        if (!_hasPlainOthers[row])
        {
            return Lanes.One / AnyUnit(row, distance, appeal: Lanes.One);
        }

        // A value of 0 wins a customer without any size, so only a store at the pole may have it.
        var span = distance + Simd.All(Reach.Offset);
        var least = Vector512.GreaterThan(span, Lanes.Zero) & Simd.All(1 / LargestUnit);
        return Vector512.MaxNative(span * span * _others[row], least);
    }

    /// <summary>For a solver that will ask for each site many times: keeps the answers, if they fit.</summary>
    public void Remember() => _table.Remember();

    /// <summary>A site's unit pull on a row, if its level offers the segment and it is weighed. It is 0 before its store opens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Unit(int row, int site) => _table.At(row, site);

    /// <summary>The same for every row. The answer may be in the space given, and must not be changed.</summary>
    public Lanes[] Units(int site, Lanes[] space) => _table.Of(site, space);

    /// <summary>The unit pull of a store at some distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Lanes AtDistance(int row, Lanes distance, Lanes appeal) =>
        _isPlain[row]
            ? PlainUnit(_inverseOthers[row], distance + Simd.All(Reach.Offset), appeal)
            : AnyUnit(row, distance, appeal);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes Exponential(Lanes power) => Vector512.Exp(Vector512.MinNative(power, Simd.All(LargestPower)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes PlainUnit(Lanes inverseOthers, Lanes span, Lanes appeal) =>
        Vector512.MinNative(inverseOthers / (span * span) * appeal, Simd.All(LargestUnit));

    private Lanes[] SumSettled()
    {
        var today = _market.Rules.Today();
        int[] settled = [.. Enumerable.Range(0, today.Length).Where(IsSettled)];
        var strengths = new RowStrength[today.Length];
        Array.ForEach(settled, site => strengths[site] = _market.Sizes.OfSize(_market.Sizes.Least(site, today[site])));
        int[][] offering =
        [
            .. Enumerable
                .Range(0, _market.Segments)
                .Select(segment =>
                    Array.FindAll(settled, site => _market.Offers(new Column(site, today[site]), segment))
                ),
        ];

        var sums = new Lanes[_market.Demand.Length];
        RowRuns.ForEach(_market, settled.Length, (first, end) =>
        {
            var units = new Lanes[settled.Length];
            for (var row = first; row < end; row++)
            {
                sums[row] = Total(row, offering[_market.SegmentOf(row)], strengths, units);
            }
        });
        return sums;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Lanes AnyUnit(int row, Lanes distance, Lanes appeal)
    {
        var inverse = _inverseOthers[row];
        var isAlone = Vector512.Equals(inverse, Simd.Infinity);
        var reach = ReachOn(row);
        var unit = reach.IsInverseSquare
            ? inverse / reach.Square(distance)
            : Exponential(reach.Log(_market.BlockOf(row), distance) - Others.Log[row]);
        if (Reach.HasPole)
        {
            // Against a competitor at the pole only ours at the pole count. Without one, those take everything.
            var isAtPole = Reach.IsAtPole(distance);
            unit = Simd.Choose(Others.IsAtPole[row], isAtPole & inverse, unit);
            isAlone = Simd.Choose(Others.IsAtPole[row], isAtPole & isAlone, isAtPole | isAlone);
        }

        unit = Simd.Choose(isAlone, Simd.Infinity, Vector512.MinNative(unit * appeal, Simd.All(LargestUnit)));
        return unit & Vector512.LessThan(distance, Simd.Infinity);
    }
}
