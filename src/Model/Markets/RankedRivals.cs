using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// The competitor's stores that a block's customers could weigh beside ours, the nearest first. At one distance those of
/// today come before the reply's. Reusable, on one thread.
/// </summary>
/// <param name="market">The market.</param>
/// <param name="reach">The decay of one segment.</param>
/// <param name="weights">By competitor, its common appeal times its strength.</param>
internal sealed class RankedRivals(Market market, Reach reach, double[] weights)
{
    private readonly int _firstReply = market.Instance.Competitors.Length - market.Instance.Parts.RepliedStores;
    private Rival[] _ranking = [];
    private int _block;
    private int _count;

    /// <summary>The lanes whose nearest stands at the pole of the decay.</summary>
    public Lanes IsAtPole => _count > 0 ? reach.IsAtPole(_ranking[0].Distance) : Lanes.Zero;

    /// <param name="block">The customers.</param>
    /// <param name="listed">The stores that choice.theirs leaves them.</param>
    /// <param name="most">How many to keep.</param>
    public void Rank(int block, Weighing listed, int most)
    {
        _block = block;
        _count = Math.Min(most, listed.Count);
        _ranking = _ranking.Length < _count ? new Rival[_count] : _ranking;
        _ranking.AsSpan(0, _count).Fill(new Rival(Simd.Infinity, Simd.Infinity, Lanes.Zero));
        for (var n = 0; n < listed.Count && _count > 0; n++)
        {
            var store = listed.Place(n);
            var distance = Simd.Choose(listed.Mask(n), market.Competitors.Distance(block, store), Simd.Infinity);
            var limit = store < _firstReply ? distance : JustBeyond(distance);
            Insert(new Rival(distance, limit, market.CompetitorAppeals.Personal(block, store) * weights[store]));
        }

        SumPulls();
    }

    /// <summary>The distance below which a store of ours has no more than so many before it.</summary>
    public Lanes Limit(Lanes before)
    {
        var limit = Simd.Infinity;
        for (var rank = 0; rank < _count; rank++)
        {
            limit = Simd.Choose(Vector512.Equals(before, Simd.All(rank)), _ranking[rank].Limit, limit);
        }

        return limit;
    }

    /// <summary>The logarithm of the pull of the nearest so many, with the outside's unless one is at the pole.</summary>
    public Lanes LogPull(Lanes count, Lanes logOutside)
    {
        var log = -Simd.Infinity;
        for (var rank = 0; rank < _count; rank++)
        {
            log = Simd.Choose(Vector512.GreaterThan(count, Simd.All(rank)), _ranking[rank].LogSoFar, log);
        }

        return Simd.Choose(IsAtPole & Vector512.GreaterThan(count, Lanes.Zero), log, Simd.LogOfSum(log, logOutside));
    }

    // The next double up, so that a store of ours at the same distance is nearer.
    private static Lanes JustBeyond(Lanes distance) =>
        Simd.Choose(
            Vector512.LessThan(distance, Simd.Infinity),
            (Vector512.Abs(distance).AsInt64() + Vector512<long>.One).AsDouble(),
            distance
        );

    // A newcomer stays behind those that it ties with. Each that it passes moves one place back.
    private void Insert(Rival carried)
    {
        if (!Vector512.LessThanAny(carried.Limit, _ranking[_count - 1].Limit))
        {
            return;
        }

        var hasPassed = Lanes.Zero;
        foreach (ref var placed in _ranking.AsSpan(0, _count))
        {
            hasPassed |= Vector512.LessThan(carried.Limit, placed.Limit);
            (placed, carried) = (Rival.Choose(hasPassed, carried, placed), Rival.Choose(hasPassed, placed, carried));
        }
    }

    private void SumPulls()
    {
        var sum = -Simd.Infinity;
        foreach (ref var rival in _ranking.AsSpan(0, _count))
        {
            var counts = Simd.Choose(
                IsAtPole,
                reach.IsAtPole(rival.Distance),
                Vector512.LessThan(rival.Distance, Simd.Infinity)
            );
            var log = Vector512.AndNot(reach.Log(_block, rival.Distance), IsAtPole) + Vector512.Log(rival.Weight);
            sum = Simd.LogOfSum(sum, Simd.Choose(counts, log, -Simd.Infinity));
            rival.LogSoFar = sum;
        }
    }

    private record struct Rival(Lanes Distance, Lanes Limit, Lanes Weight)
    {
        public Lanes LogSoFar { get; set; }

        public static Rival Choose(Lanes mask, in Rival whereSet, in Rival elsewhere) =>
            new(
                Simd.Choose(mask, whereSet.Distance, elsewhere.Distance),
                Simd.Choose(mask, whereSet.Limit, elsewhere.Limit),
                Simd.Choose(mask, whereSet.Weight, elsewhere.Weight)
            );
    }
}
