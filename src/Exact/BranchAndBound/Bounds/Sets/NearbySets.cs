using System.Runtime.CompilerServices;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// Fills a customer's working list with the sets that the steps may soon want: for each item, the best set that it makes by
/// taking a place in a set in use. It proves nothing. Reusable, on one thread.
/// </summary>
internal sealed class NearbySets(int capacity, SetParameters parameters)
{
    // Stands for an infinite factor of joint choice.
    private const double LargestFactor = 1e30;

    // By item: its room, the most that it earns, and the set and place where it does.
    private readonly Lanes[] _room = new Lanes[Simd.Vectors(capacity + 1)];
    private readonly Lanes[] _earned = new Lanes[Simd.Vectors(capacity + 1)];
    private readonly Lanes[] _origin = new Lanes[Simd.Vectors(capacity + 1)];

    public long Work { get; private set; }

    /// <param name="customer">The customer.</param>
    /// <param name="pulls">By item, padded to whole vectors.</param>
    /// <param name="multipliers">By item.</param>
    /// <param name="best">What its best set earns after those.</param>
    public void AddTo(CustomerSubproblem customer, double[] pulls, double[] multipliers, double best)
    {
        var items = customer.Items;
        var vectors = Simd.Vectors(items.Length);
        _earned.AsSpan(0, vectors).Fill(-Simd.Infinity);
        var room = _room.AsDoubles();
        for (var item = 0; item < items.Length; item++)
        {
            room[item] = items[item].Room;
        }

        var sets = customer.Sets;
        for (var set = 0; set < sets.Length; set++)
        {
            if (sets[set].Weight > parameters.LeastWeight)
            {
                TryPlaces(customer.Offers, sets[set].Members, pulls, multipliers, vectors, set * ItemSet.Capacity);
            }
        }

        var earned = _earned.AsDoubles();
        var origins = _origin.AsDoubles();
        for (var item = 1; item < items.Length; item++)
        {
            if (earned[item] - multipliers[item] > best + parameters.LeastGain)
            {
                var (set, place) = Math.DivRem((int)origins[item], ItemSet.Capacity);
                customer.Add(customer.Sets[set].Members.Without(place).With(item));
            }
        }
    }

    private void TryPlaces(Offers offers, ItemSet set, double[] pulls, double[] multipliers, int vectors, int origin)
    {
        Span<ushort> members = stackalloc ushort[ItemSet.Capacity];
        set.Items.CopyTo(members);
        var size = set.Count;
        var (pull, paid) = (set.Sum(pulls), set.Sum(multipliers));

        // For now the members have no room, so that none is added twice.
        var room = _room.AsDoubles();
        var leastRoom = (double)offers.Weighs;
        foreach (var member in members[..size])
        {
            leastRoom = Math.Min(leastRoom, room[member]);
            room[member] = -room[member];
        }

        // The place after its last member is a free one.
        for (var place = 0; place < size || (place == size && size < leastRoom); place++)
        {
            var count = Math.Max(size, place + 1);
            var factor = Simd.All(Math.Min(offers.Factors[count], LargestFactor));
            var beside = Simd.All(place == size ? pull : set.Without(place).Sum(pulls));
            Try(pulls.AsLanes()[..vectors], beside, factor, paid - multipliers[members[place]], count, origin + place);
        }

        foreach (var member in members[..size])
        {
            room[member] = -room[member];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Try(ReadOnlySpan<Lanes> pulls, Lanes beside, Lanes factor, double paid, int count, int origin)
    {
        for (var v = 0; v < pulls.Length; v++)
        {
            var value = Response.Share((beside + pulls[v]) * factor) - Simd.All(paid);
            var isBetter =
                Vector512.GreaterThan(value, _earned[v]) & Vector512.GreaterThanOrEqual(_room[v], Simd.All(count));
            _earned[v] = Simd.Choose(isBetter, value, _earned[v]);
            _origin[v] = Simd.Choose(isBetter, Simd.All(origin), _origin[v]);
        }

        Work += 4 + 2 * pulls.Length;
    }
}
