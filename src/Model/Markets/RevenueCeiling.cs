using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// The most that one store earns in any plan that has some other stores, all of fixed size. A customer who weighs a few
/// surely weighs the nearer ones too, so only those count against it. The ceiling is exact where customers weigh one store or
/// all. It falls with each store that is added, and the less the more there are already. For one thread.
/// </summary>
internal sealed class RevenueCeiling
{
    // A larger pull may have been capped, and then no longer tells the stores' parts.
    private const double LargestPlainPull = 1e30;

    private readonly Market _market;
    private readonly Column[] _open;
    private readonly bool _weighsAll;
    private readonly Lanes[] _space;
    private readonly Lanes[] _spare;
    private readonly Lanes[] _pulls;
    private readonly Lanes[] _ofAllOpen;

    // By row, the store earns _stake / _total: its demand times its pull, over all pull.
    private readonly Lanes[] _stake;
    private readonly Lanes[] _total;

    // By row, how far the store is, and for how many more nearer stores the customer has room beside it.
    private readonly Lanes[] _distance;
    private readonly Lanes[] _room;

    // From the customers whose pulls tell nothing.
    private double _unbounded;

    /// <param name="market">The market.</param>
    /// <param name="layout">The stores that every plan has.</param>
    public RevenueCeiling(Market market, int[] layout)
    {
        var rows = market.Demand.Length;
        _market = market;
        _open = [.. Layouts.OpenColumns(layout)];
        _weighsAll = market.Pulls.EveryoneWeighsAll;
        _space = new Lanes[rows];
        _spare = new Lanes[rows];
        _pulls = new Lanes[rows];
        _ofAllOpen = new Lanes[rows];
        _stake = new Lanes[rows];
        _total = new Lanes[rows];
        _distance = new Lanes[_weighsAll ? 0 : rows];
        _room = new Lanes[_distance.Length];
        foreach (var store in _weighsAll ? _open : [])
        {
            AddTo(_ofAllOpen, PullsOf(store));
        }
    }

    /// <summary>Turns to a store, and returns its ceiling beside the layout's stores.</summary>
    public double Begin(Column store)
    {
        var pulls = PullsOf(store);
        var isCounted = _weighsAll && _open.Contains(store);
        var unbounded = Lanes.Zero;
        for (var row = 0; row < pulls.Length; row++)
        {
            // Under joint choice it counts as if all that could be pushed out were.
            var factor = _market.Pulls.Joint?.Factor(row, _market.Pulls.Room(row, store.Site)) ?? Lanes.One;
            var isPlain = Vector512.LessThan(Pulls.Under(pulls[row], factor), Simd.All(LargestPlainPull));
            unbounded += Vector512.AndNot(_market.Demand[row], isPlain);
            _stake[row] = _market.Demand[row] * (pulls[row] & isPlain);
            _total[row] =
                Simd.Choose(isPlain, Lanes.One / factor, Lanes.One)
                + _ofAllOpen[row]
                + (isCounted ? Lanes.Zero : pulls[row]);
        }

        _unbounded = Vector512.Sum(unbounded);
        if (!_weighsAll)
        {
            CountNearer(store);
        }

        var revenue = Lanes.Zero;
        for (var row = 0; row < _stake.Length; row++)
        {
            revenue += _stake[row] / _total[row];
        }

        return _unbounded + Vector512.Sum(revenue);
    }

    /// <summary>The ceiling if one more store stood too.</summary>
    public double With(Column other) => Revenue(other, _spare);

    /// <summary>The same, and the store then stays.</summary>
    public double Add(Column other) => Revenue(other, _total);

    private static void AddTo(Lanes[] sums, Lanes[] terms)
    {
        for (var row = 0; row < sums.Length; row++)
        {
            sums[row] += terms[row];
        }
    }

    private double Revenue(Column other, Lanes[] newTotals)
    {
        // With one level that all weigh, the unit pulls serve as they are, which saves a pass.
        var isPlain = _weighsAll && _market.Levels == 1;
        var pulls = isPlain ? _market.Pulls.Units(other.Site, _space) : Against(other);
        var strength = isPlain ? StrengthOf(other) : 1;
        var stakes = _stake;
        var totals = _total;
        var revenue = Lanes.Zero;
        for (var row = 0; row < stakes.Length; row++)
        {
            var total = totals[row] + Pulls.Of(pulls[row], strength);
            newTotals[row] = total;
            revenue += stakes[row] / total;
        }

        return _unbounded + Vector512.Sum(revenue);
    }

    private double StrengthOf(Column store) => _market.Sizes.Strength(_market.Sizes.Least(store.Site, store.Level));

    private void CountNearer(Column store)
    {
        for (var row = 0; row < _room.Length; row++)
        {
            _distance[row] = _market.Sites.Distance(_market.BlockOf(row), store.Site);
            _room[row] = _market.Pulls.Room(row, store.Site) - Lanes.One;
            _stake[row] &= Vector512.GreaterThanOrEqual(_room[row], Lanes.Zero);
        }

        foreach (var other in _open.Where(other => other != store))
        {
            AddTo(_total, Against(other));
            for (var row = 0; row < _room.Length; row++)
            {
                _room[row] -= Lanes.One & IsNearer(other, row);
            }
        }
    }

    // The pull that another store surely has beside ours. One that takes the customer's last place leaves ours nothing.
    private Lanes[] Against(Column other)
    {
        var pulls = PullsOf(other);
        for (var row = 0; row < _room.Length; row++)
        {
            var isNearer = IsNearer(other, row);
            var isFull = Vector512.LessThanOrEqual(_room[row], Lanes.Zero);
            pulls[row] = isNearer & Simd.Choose(isFull, Simd.All(Pulls.Overwhelming), pulls[row]);
        }

        return pulls;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes IsNearer(Column other, int row) =>
        _market.Offers(other.Level, _market.SegmentOf(row))
            ? Vector512.LessThan(_market.Sites.Distance(_market.BlockOf(row), other.Site), _distance[row])
            : Lanes.Zero;

    // Good until the next call.
    private Lanes[] PullsOf(Column store)
    {
        var units = _market.Pulls.Units(store.Site, _space);
        var strength = StrengthOf(store);
        var segments = _market.Segments;
        for (var segment = 0; segment < segments; segment++)
        {
            var isOffered = _market.Offers(store.Level, segment);
            for (var row = segment; row < units.Length; row += segments)
            {
                _pulls[row] = isOffered ? Pulls.Of(units[row], strength) : Lanes.Zero;
            }
        }

        return _pulls;
    }
}
