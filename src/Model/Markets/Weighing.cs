using System.Runtime.CompilerServices;
using Cohilp.Model.Geometry;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// Finds the places that a block's customers weigh: each one's so many nearest. Reusable, on one thread.
/// </summary>
public sealed class Weighing(Places places, int? mostOffered = null)
{
    private readonly int[] _weighed = new int[mostOffered ?? places.Count];
    private readonly Lanes[] _masks = new Lanes[mostOffered ?? places.Count];
    private readonly int[] _positions = new int[mostOffered ?? places.Count];

    // Each customer's nearest so far, in order.
    private (Lanes Distance, Lanes Position)[] _ranking = [];

    /// <summary>How many places some customer weighs.</summary>
    public int Count { get; private set; }

    /// <summary>The farthest place that each customer weighs, if it has no room for another.</summary>
    public Ranked Last { get; private set; }

    /// <summary>The place that each customer would weigh if one of those it does were gone.</summary>
    internal Ranked Next { get; private set; }

    /// <summary>Whether every customer weighs every place that was offered.</summary>
    internal bool WeighsAll { get; private set; }

    /// <summary>How many each customer may weigh. Where limits apply, it is how many it does.</summary>
    internal Lanes Counts { get; private set; }

    /// <summary>The lanes in which limits apply. They always have a <see cref="Last"/>, at minus infinity if they weigh none.</summary>
    internal Lanes HasLimits { get; private set; }

    public ReadOnlySpan<int> Places => _weighed.AsSpan(0, Count);

    public int Place(int n) => _weighed[n];

    /// <summary>Where a weighed place stood among those offered.</summary>
    public int Position(int n) => WeighsAll ? n : _positions[n];

    /// <summary>The lanes that weigh a place, if they can reach it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Mask(int n) => WeighsAll ? Lanes.AllBitsSet : _masks[n];

    /// <param name="block">The customers.</param>
    /// <param name="offering">The places, in the order that breaks ties.</param>
    /// <param name="counts">How many each customer weighs.</param>
    /// <param name="limits">The distances that the nearest, the second nearest and so on must be below.</param>
    public void Weigh(int block, ReadOnlySpan<int> offering, Lanes counts, ReadOnlySpan<Lanes> limits = default)
    {
        var most = Vector512.MinNative(counts, Simd.All(places.Count));
        HasLimits = limits.IsEmpty ? Lanes.Zero : Vector512.LessThanOrEqual(most, Simd.All(limits.Length));
        counts = Simd.Choose(HasLimits, Vector512.MinNative(counts, Simd.All(offering.Length)), counts);
        Counts = counts;
        var isLimited = Vector512.LessThanOrEqual(counts, Simd.All(offering.Length));
        WeighsAll = !Simd.Any(isLimited);
        if (WeighsAll)
        {
            offering.CopyTo(_weighed);
            Count = offering.Length;
            Last = Ranked.None;
            Next = Ranked.None;
            return;
        }

        var depth = (int)Simd.Largest(counts & isLimited) + 1;
        var seen = Rank(block, offering, depth, skipsFarOnes: Simd.Count(isLimited) == Simd.Width);
        counts = Simd.Choose(HasLimits, CountBelow(limits[..Math.Min(depth, limits.Length)]), counts);
        Counts = counts;
        var last = AtRank(counts - Lanes.One, isLimited, depth);
        last.Distance = Simd.Choose(Vector512.Equals(counts, Lanes.Zero), -Simd.Infinity, last.Distance);
        Last = Named(last, offering);
        Next = Named(AtRank(counts, isLimited, depth), offering);
        Count = 0;
        for (var n = 0; n < seen; n++)
        {
            var distance = _masks[n];
            var winsTie =
                Vector512.Equals(distance, last.Distance)
                & Vector512.LessThanOrEqual(Simd.All(_positions[n]), last.Position);
            var mask = Vector512.LessThan(distance, last.Distance) | winsTie;
            if (Simd.Any(mask))
            {
                _weighed[Count] = offering[_positions[n]];
                _positions[Count] = _positions[n];
                _masks[Count] = mask;
                Count++;
            }
        }
    }

    private static Ranked Named((Lanes Distance, Lanes Position) ranked, ReadOnlySpan<int> offering)
    {
        Span<double> named = stackalloc double[Simd.Width];
        ranked.Position.CopyTo(named);
        foreach (ref var place in named)
        {
            place = place < 0 ? -1 : offering[double.ConvertToIntegerNative<int>(place)];
        }

        return new Ranked(ranked.Distance, Vector512.Create<double>(named));
    }

    // Leaves the distances of the places that it looked at where their masks will be, and returns how many.
    private int Rank(int block, ReadOnlySpan<int> offering, int depth, bool skipsFarOnes)
    {
        if (_ranking.Length < depth)
        {
            _ranking = new (Lanes, Lanes)[depth];
        }

        var ranking = _ranking.AsSpan(0, depth);
        ranking.Fill((Simd.Infinity, Simd.All(-1)));
        var reach = double.PositiveInfinity;
        var seen = 0;
        for (var position = 0; position < offering.Length; position++)
        {
            if (skipsFarOnes && !places.IsWithin(block, offering[position], reach))
            {
                continue;
            }

            var distance = places.Distance(block, offering[position]);
            _masks[seen] = distance;
            _positions[seen] = position;
            seen++;
            if (Vector512.LessThanAny(distance, ranking[^1].Distance))
            {
                Insert(ranking, distance, Simd.All(position));
                reach = Simd.Largest(ranking[^1].Distance);
            }
        }

        return seen;
    }

    // From the far end, so that a newcomer stays behind those that it ties with.
    private static void Insert(Span<(Lanes Distance, Lanes Position)> ranking, Lanes distance, Lanes position)
    {
        for (var rank = ranking.Length - 1; rank >= 0; rank--)
        {
            var isAhead = Vector512.LessThan(distance, ranking[rank].Distance);
            if (!Simd.Any(isAhead))
            {
                return;
            }

            var before = ranking[Math.Max(0, rank - 1)];
            var pushes = rank > 0 ? Vector512.LessThan(distance, before.Distance) : Lanes.Zero;
            ranking[rank].Distance = Simd.Choose(
                isAhead,
                Simd.Choose(pushes, before.Distance, distance),
                ranking[rank].Distance
            );
            ranking[rank].Position = Simd.Choose(
                isAhead,
                Simd.Choose(pushes, before.Position, position),
                ranking[rank].Position
            );
        }
    }

    private Lanes CountBelow(ReadOnlySpan<Lanes> limits)
    {
        var count = Lanes.Zero;
        for (var rank = 0; rank < limits.Length; rank++)
        {
            count += Lanes.One & Vector512.LessThan(_ranking[rank].Distance, limits[rank]);
        }

        return count;
    }

    private (Lanes Distance, Lanes Position) AtRank(Lanes ranks, Lanes isLimited, int depth)
    {
        var found = (Distance: Simd.Infinity, Position: Simd.All(-1));
        for (var rank = 0; rank < depth; rank++)
        {
            var isHere = isLimited & Vector512.Equals(ranks, Simd.All(rank));
            found.Distance = Simd.Choose(isHere, _ranking[rank].Distance, found.Distance);
            found.Position = Simd.Choose(isHere, _ranking[rank].Position, found.Position);
        }

        return found;
    }
}

/// <summary>One place for each customer of a block: -1, at an infinite distance, where there is none.</summary>
public readonly record struct Ranked(Lanes Distance, Lanes Place)
{
    public static Ranked None => new(Simd.Infinity, Simd.All(-1));

    /// <summary>With no place in some lanes, at a given distance.</summary>
    internal Ranked Unless(Lanes lanes, Lanes distance) =>
        new(Simd.Choose(lanes, distance, Distance), Simd.Choose(lanes, Simd.All(-1), Place));
}
