using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// Under joint choice, finds the best set of exactly m items, which together push some of the competitor's stores out. It is a
/// depth-first search from the strongest item, pruned by eight tangents of the share at once: under a tangent, the best
/// way to finish a set is known from a table. Reusable, on one thread.
/// </summary>
internal sealed class BestFullSet(int capacity)
{
    private static readonly Lanes Spread = Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7) / 7;

    private readonly Contenders _items = new(capacity);

    // Under each tangent: by item, what it adds, and by number and item, the most that so many add from there on.
    private readonly Lanes[] _gain = new Lanes[capacity];
    private readonly Lanes[][] _most =
    [
        .. Enumerable.Range(0, ItemSet.Capacity + 1).Select(_ => new Lanes[capacity + 1]),
    ];
    private double _tolerance;
    private ItemSet _best;
    private double _value;

    public long Work { get; private set; }

    /// <summary>A set that earns more than the known value, if there is one beyond the tolerance, and what the better of the two earns.</summary>
    public (double Value, ItemSet? Better) Find(
        CustomerSubproblem customer,
        ReadOnlySpan<double> multipliers,
        int size,
        double known,
        double tolerance
    )
    {
        var items = customer.Items;
        _items.Begin(size);
        for (var item = 1; item < items.Length; item++)
        {
            if (items[item].Room >= size)
            {
                _items.Offer(item, customer.Offers.PullAmong(size, items[item].Pull), multipliers[item]);
            }
        }

        _value = known;
        _tolerance = tolerance;
        if (_items.Count >= size)
        {
            Extend(default, from: 0, pull: 0, paid: 0, Tabulate(size), size);
        }

        return (_value, _value > known ? _best : null);
    }

    // Returns the tangents' intercepts. A tangent that leaves the share l to others is (1 - l)^2 + l^2 * pull, and is
    // about equally good near each of its neighbours if the roots of the l are evenly spread.
    private Lanes Tabulate(int size)
    {
        var count = _items.Count;
        var (strongest, weakest) = (0.0, 0.0);
        for (var n = 0; n < size; n++)
        {
            strongest += _items.Pull[n];
            weakest += _items.Pull[count - 1 - n];
        }

        var root = Vector512.Lerp(Simd.All(1 / Math.Sqrt(1 + strongest)), Simd.All(1 / Math.Sqrt(1 + weakest)), Spread);
        var left = root * root;
        for (var n = 0; n < count; n++)
        {
            _gain[n] = left * left * _items.Pull[n] - Simd.All(_items.Multiplier[n]);
        }

        for (var number = 1; number <= size; number++)
        {
            var (most, fewer) = (_most[number], _most[number - 1]);
            most[count - number + 1] = -Simd.Infinity;
            for (var n = count - number; n >= 0; n--)
            {
                most[n] = Vector512.MaxNative(most[n + 1], _gain[n] + fewer[n + 1]);
            }
        }

        Work += count * (2 + size);
        return (Lanes.One - left) * (Lanes.One - left);
    }

    private void Extend(ItemSet set, int from, double pull, double paid, Lanes tangents, int missing)
    {
        bool MayBeBetter(Lanes limits) => Vector512.GreaterThanAll(limits, Simd.All(_value + _tolerance));

        var (most, fewer) = (_most[missing], _most[missing - 1]);
        for (var n = from; MayBeBetter(tangents + most[n]); n++)
        {
            Work += 3;
            var joint = pull + _items.Pull[n];
            var due = paid + _items.Multiplier[n];
            if (missing == 1 && Response.Share(joint) - due > _value)
            {
                _value = Response.Share(joint) - due;
                _best = set.With(_items.Item[n]);
            }
            else if (missing > 1 && MayBeBetter(tangents + _gain[n] + fewer[n + 1]))
            {
                Extend(set.With(_items.Item[n]), n + 1, joint, due, tangents + _gain[n], missing - 1);
            }
        }
    }
}
