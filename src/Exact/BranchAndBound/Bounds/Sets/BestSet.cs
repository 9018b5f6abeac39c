using System.Runtime.CompilerServices;
using Cohilp.Core.Markets;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Sets;

/// <summary>
/// Finds the set of at most k items with the highest share less multipliers, by a depth-first search from the strongest. The
/// last item is chosen in one vector scan. Reusable, on one thread.
/// </summary>
internal sealed class BestSet(int capacity)
{
    private static readonly Lanes Ordinals = Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7);

    // The items that fewer than k others beat in both pull and multiplier, padded with a vector that is never chosen.
    private readonly double[] _pull = new double[capacity + Simd.Width];
    private readonly double[] _multiplier = new double[capacity + Simd.Width];
    private readonly int[] _item = new int[capacity + Simd.Width];
    private readonly double[] _leastMultipliers = new double[SetBound.MostWeighed];
    private int _count;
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
        Shortlist(pulls, multipliers, most);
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
        Pulls.Share(beside + Vector512.Create(_pull, from)) - Vector512.Create(_multiplier, from);

    private void Shortlist(ReadOnlySpan<double> pulls, ReadOnlySpan<double> multipliers, int most)
    {
        var leastMultipliers = _leastMultipliers.AsSpan(0, most);
        leastMultipliers.Fill(double.PositiveInfinity);
        _count = 0;
        for (var item = 1; item < pulls.Length; item++)
        {
            if (multipliers[item] >= leastMultipliers[^1])
            {
                continue;
            }

            var place = most - 1;
            for (; place > 0 && leastMultipliers[place - 1] > multipliers[item]; place--)
            {
                leastMultipliers[place] = leastMultipliers[place - 1];
            }

            leastMultipliers[place] = multipliers[item];
            _pull[_count] = pulls[item];
            _multiplier[_count] = multipliers[item];
            _item[_count] = item;
            _count++;
        }

        _pull.AsSpan(_count, Simd.Width).Clear();
        _multiplier.AsSpan(_count, Simd.Width).Fill(double.PositiveInfinity);
    }

    private void Extend(ItemSet set, int from, double pull, double multipliers, int room)
    {
        var beside = Simd.All(pull);
        var most = -Simd.Infinity;
        for (var n = from; n < _count; n += Simd.Width)
        {
            most = Vector512.MaxNative(most, Earnings(n, beside));
        }

        Work += 4 + (_count - from) / 4;
        var withOneMore = Simd.Largest(most);
        if (withOneMore - multipliers > _value)
        {
            Keep(set, from, beside, withOneMore, multipliers);
        }

        // Share is concave, so no later item adds more than the best one does now.
        var share = pull / (1 + pull);
        if (room == 1 || share - multipliers + room * (withOneMore - share) <= _value + _tolerance)
        {
            return;
        }

        for (var n = from; n + 1 < _count; n++)
        {
            var joint = pull + _pull[n];
            var gain = joint / (1 + joint) - _multiplier[n] - share;
            if (gain > 0 && share - multipliers + gain + (room - 1) * (withOneMore - share) > _value + _tolerance)
            {
                Extend(set.WithHighest(_item[n]), n + 1, joint, multipliers + _multiplier[n], room - 1);
            }
        }
    }

    private void Keep(ItemSet set, int from, Lanes beside, double earnings, double multipliers)
    {
        for (var n = from; n < _count; n += Simd.Width)
        {
            var isBest = Vector512.Equals(Earnings(n, beside), Simd.All(earnings));
            if (Simd.Any(isBest))
            {
                _value = earnings - multipliers;
                _best = set.WithHighest(_item[n + (int)Simd.Largest(Ordinals & isBest)]);
                return;
            }
        }
    }
}
