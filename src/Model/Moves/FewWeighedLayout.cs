using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>
/// Move pricing where customers weigh their few nearest stores. With the last store that each weighs and the next in
/// line at hand, a move costs only the rows that it touches.
/// </summary>
internal sealed class FewWeighedLayout : HuffLayout
{
    // The first stands for an infinite factor of joint choice. With the second, it gives even no pull the whole customer.
    private const double LargestFactor = 1e60;
    private const double LeastPull = 1e-45;

    private readonly LayoutRows _weighed;
    private readonly WeighedRow[] _rows;
    private readonly bool[] _isStale;

    // By block, the distance beyond which a site makes no difference.
    private readonly Lanes[] _reach;
    private readonly Lanes[] _clearances;
    private readonly double[] _losses;

    // The priced site's rows, and what its size is chosen from.
    private readonly List<(int Row, Lanes Distance)> _near = [];
    private readonly Lanes[] _demand;
    private readonly Lanes[] _rest;
    private readonly Lanes[] _units;
    private readonly (double Gain, double Size)[] _adds;

    // By column: what a swap gains beyond its add and its drop.
    private readonly double[] _regained;
    private readonly bool[] _isNeighbour;

    public FewWeighedLayout(Market market, DescentParameters parameters, RunClock? clock)
        : base(market, parameters, clock)
    {
        var rows = market.Demand.Length;
        _weighed = new LayoutRows(market);
        _rows = [.. market.Demand.Select(_ => new WeighedRow())];
        _isStale = [.. Enumerable.Repeat(true, market.Blocks.Count)];
        _reach = [.. Enumerable.Repeat(Simd.Infinity, Simd.Vectors(market.Blocks.Count))];
        _reach.AsDoubles()[market.Blocks.Count..].Fill(double.NaN);
        _clearances = new Lanes[_reach.Length];
        _losses = new double[market.SiteCount];
        _demand = new Lanes[rows];
        _rest = new Lanes[rows];
        _units = new Lanes[rows];
        _adds = new (double, double)[market.Levels];
        _regained = new double[market.Columns.Count];
        _isNeighbour = new bool[market.SiteCount];
    }

    public override List<int> Neighbours { get; } = [];

    public override void Price(int site)
    {
        CatchUp();
        foreach (var neighbour in Neighbours)
        {
            _isNeighbour[neighbour] = false;
            _regained.AsSpan(Market.Columns.Of(neighbour, 0), Market.Levels).Clear();
        }

        Neighbours.Clear();
        for (var level = 0; level < Market.Levels; level++)
        {
            if (Market.Rules.Allows(site, level))
            {
                PriceAt(new Column(site, level));
            }
        }
    }

    public override double AddGain(int level) => _adds[level].Gain;

    public override double SwapGain(int level, int closing) =>
        AddGain(level) + DropGain(closing) + _regained[Market.Columns.Of(closing, level)];

    protected override double PricedSize(int level, int closing) => _adds[level].Size;

    protected override double Loss(int site) => _losses[site];

    // Reaches are those of the last revaluing. A block that one change has left farther is stale already.
    protected override void Touch(int site)
    {
        Market.Sites.ClearancesOfPlace(site, _clearances);
        for (var vector = 0; vector < _reach.Length; vector++)
        {
            foreach (var lane in Simd.Each(Vector512.LessThanOrEqual(_clearances[vector], _reach[vector])))
            {
                _isStale[vector * Simd.Width + lane] = true;
            }
        }
    }

    protected override double Revalue()
    {
        _weighed.Load(Layout);
        for (var block = 0; block < _isStale.Length; block++)
        {
            if (_isStale[block])
            {
                Clock?.ThrowIfOverdue();
                var rows = Enumerable.Range(Market.Row(block, 0), Market.Segments);
                _reach.AsDoubles()[block] = rows.Max(row => Simd.Largest(Rebuild(row).Next.Distance));
                _isStale[block] = false;
            }
        }

        return _rows.Sum(row => row.Revenue);
    }

    private WeighedRow Rebuild(int number)
    {
        var row = _rows[number];
        var weighing = _weighed.Weighing;
        Book(number, -1);
        _weighed.MoveTo(number);
        Lanes Pull(int n) =>
            weighing.Mask(n)
            & PullOf(Market.Pulls.Unit(number, weighing.Place(n)), Strengths[weighing.Place(n)].On(number));

        row.Total = Lanes.Zero;
        for (var n = 0; n < weighing.Count; n++)
        {
            row.Total += Pull(n);
        }

        row.Last = Placed(number, _weighed.Last());
        row.Next = Placed(number, _weighed.Next());
        row.Factor = Finite(_weighed.Factor);

        var share = ShareOf(row.Total, row.Factor);
        row.Revenue = Vector512.Sum(Market.Demand[number] * share);
        row.Stores.Clear();
        for (var n = 0; n < weighing.Count; n++)
        {
            var others = row.Total - Pull(n);
            var lost = weighing.Mask(n) & (share - ShareOf(others + row.Next.Pull, row.Next.Factor));
            row.Stores.Add(new WeighedStore(weighing.Place(n), weighing.Mask(n), others, lost));
        }

        Book(number, 1);
        Work += OpenSites.Count + weighing.Count;
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ShareOf(Lanes pull, Lanes factor) => Response.Share((pull + Simd.All(LeastPull)) * factor);

    private static Lanes Finite(Lanes factor) => Vector512.MinNative(factor, Simd.All(LargestFactor));

    private PlacedStore Placed(int row, (Ranked, Lanes) place)
    {
        var (ranked, factor) = place;
        Span<double> tieBreaks = stackalloc double[Simd.Width];
        ranked.Place.CopyTo(tieBreaks);
        foreach (ref var value in tieBreaks)
        {
            var site = double.ConvertToIntegerNative<int>(value);
            value = site < 0 ? double.NegativeInfinity : ChoiceOrder.TieBreak(Market, site, Layout[site]);
        }

        return new PlacedStore(
            ranked.Distance,
            Vector512.Create<double>(tieBreaks),
            Capped(_weighed.PullOf(row, ranked, Strengths)),
            Finite(factor)
        );
    }

    private Lanes TieBreak(Column store) => Simd.All(ChoiceOrder.TieBreak(Market, store.Site, store.Level));

    private void Book(int row, double sign)
    {
        foreach (ref readonly var store in CollectionsMarshal.AsSpan(_rows[row].Stores))
        {
            _losses[store.Site] += sign * Vector512.Sum(Market.Demand[row] * store.LostShare);
        }
    }

    private void PriceAt(Column store)
    {
        FindNearRows(store);
        var size = SizeOf(store.Site, store.Level);
        if (IsSizedAlone(store.Site, store.Level))
        {
            size = SizeBeside(store, size);
        }

        var strength = Market.Sizes.OfSize(size);
        var tieBreak = TieBreak(store);
        var won = Lanes.Zero;
        foreach (var (number, distance) in _near)
        {
            var row = _rows[number];
            var pull = PullOf(Market.Pulls.Unit(number, store.Site), strength.On(number));
            var share = ShareOf(row.Total, row.Factor);
            var withIt = ShareOf(row.Total - row.Last.Pull + pull, row.Last.Factor);
            var added = row.Last.ComesAfter(distance, tieBreak) & (withIt - share);
            won += Market.Demand[number] * added;

            var comesIn = row.Next.ComesAfter(distance, tieBreak);
            var incoming = Simd.Choose(comesIn, pull, row.Next.Pull);
            BookSwaps(number, store.Level, incoming, Simd.Choose(comesIn, row.Factor, row.Next.Factor), share + added);
        }

        _adds[store.Level] = (Vector512.Sum(won) - PricedCost(store.Site, store.Level, size), size);
    }

    private void BookSwaps(int row, int level, Lanes incoming, Lanes factor, Lanes shareWithBoth)
    {
        var stores = CollectionsMarshal.AsSpan(_rows[row].Stores);
        foreach (ref readonly var store in stores)
        {
            var regained = store.Mask & (ShareOf(store.Others + incoming, factor) - shareWithBoth + store.LostShare);
            _regained[Market.Columns.Of(store.Site, level)] += Vector512.Sum(Market.Demand[row] * regained);
            if (!_isNeighbour[store.Site])
            {
                _isNeighbour[store.Site] = true;
                Neighbours.Add(store.Site);
            }
        }

        Work += 1 + stores.Length;
    }

    private void FindNearRows(Column store)
    {
        _near.Clear();
        Market.Sites.ClearancesOfPlace(store.Site, _clearances);
        for (var vector = 0; vector < _reach.Length; vector++)
        {
            foreach (var lane in Simd.Each(Vector512.LessThanOrEqual(_clearances[vector], _reach[vector])))
            {
                var block = vector * Simd.Width + lane;
                var distance = Market.Sites.QuickDistance(block, store.Site);
                for (var segment = 0; segment < Market.Segments; segment++)
                {
                    var row = Market.Row(block, segment);
                    if (
                        Market.Offers(store, segment) && Simd.Any(_rows[row].Next.ComesAfter(distance, TieBreak(store)))
                    )
                    {
                        _near.Add((row, distance));
                    }
                }
            }
        }

        Work += _reach.Length;
    }

    private double SizeBeside(Column store, double start)
    {
        foreach (var (n, (number, distance)) in _near.Index())
        {
            var row = _rows[number];
            _demand[n] = Market.Demand[number];
            _rest[n] = Capped(row.Last.Factor * (row.Total - row.Last.Pull));
            _units[n] =
                row.Last.ComesAfter(distance, TieBreak(store))
                & Capped(row.Last.Factor * Market.Pulls.Unit(number, store.Site));
        }

        return BestSize(store, _demand, _rest, _units.AsSpan(0, _near.Count), start);
    }
}
