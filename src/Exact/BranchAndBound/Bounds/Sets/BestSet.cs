using System.Runtime.CompilerServices;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// Finds the set of at most k items with the highest share less multipliers, by a depth-first search from the strongest. The
/// last item is chosen in one vector scan. Reusable, on one thread.
/// </summary>
internal sealed class BestSet(int capacity)
{
    private static readonly Lanes Ordinals = Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7);

    private readonly Contenders _items = new(capacity);
    private double _tolerance;
    private ItemSet _best;
    private double _value;

    public long Work { get; private set; }

    /// <summary>
    /// A limit on what any set earns, and a set that is within the tolerance of that if the known one is not.
    /// </summary>
    /// <param name="pulls">By item, falling. Item 0 is none.</param>
    /// <param name="multipliers">By item, as shares of the demand.</param>
    /// <param name="most">The size of a set.</param>
    /// <param name="known">What some set earns.</param>
    /// <param name="tolerance">Sets that would gain no more than this are not looked for.</param>
    public (double Bound, ItemSet? Better) Find(
        ReadOnlySpan<double> pulls,
        ReadOnlySpan<double> multipliers,
        int most,
        double known,
        double tolerance
    )
    {
        _items.Begin(most);
        for (var item = 1; item < pulls.Length; item++)
        {
            _items.Offer(item, pulls[item], multipliers[item]);
        }

        _items.End();
        _value = known;
        _tolerance = most > 2 ? tolerance : 0;
        Extend(default, 0, 0, 0, most);
        return (_value + _tolerance, _value > known ? _best : null);
    }

    /// <summary>
    /// The item from a position on that earns the most beside some pull, and its share of both less its multiplier.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Earnings(int from, Lanes beside) =>
        Response.Share(beside + Vector512.Create(_items.Pull, from)) - Vector512.Create(_items.Multiplier, from);

    private void Extend(ItemSet set, int from, double pull, double multipliers, int room)
    {
        var beside = Simd.All(pull);
        var most = -Simd.Infinity;
        for (var n = from; n < _items.Count; n += Simd.Width)
        {
            most = Vector512.MaxNative(most, Earnings(n, beside));
        }

        Work += 4 + (_items.Count - from) / 4;
        var withOneMore = Simd.Largest(most);
        if (withOneMore - multipliers > _value)
        {
            Keep(set, from, beside, withOneMore, multipliers);
        }

        // Share is concave, so no later item adds more than the best one does now.
        var share = Response.Share(pull);
        if (room == 1 || share - multipliers + room * (withOneMore - share) <= _value + _tolerance)
        {
            return;
        }

        for (var n = from; n + 1 < _items.Count; n++)
        {
            var joint = pull + _items.Pull[n];
            var gain = Response.Share(joint) - _items.Multiplier[n] - share;
            if (gain > 0 && share - multipliers + gain + (room - 1) * (withOneMore - share) > _value + _tolerance)
            {
                Extend(set.With(_items.Item[n]), n + 1, joint, multipliers + _items.Multiplier[n], room - 1);
            }
        }
    }

    private void Keep(ItemSet set, int from, Lanes beside, double earnings, double multipliers)
    {
        for (var n = from; n < _items.Count; n += Simd.Width)
        {
            var isBest = Vector512.Equals(Earnings(n, beside), Simd.All(earnings));
            if (Simd.Any(isBest))
            {
                _value = earnings - multipliers;
                _best = set.With(_items.Item[n + (int)Simd.Largest(Ordinals & isBest)]);
                return;
            }
        }
    }
}
