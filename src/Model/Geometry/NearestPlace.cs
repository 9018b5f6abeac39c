using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>
/// Finds each customer's nearest place. Of places at exactly the same distance, the one listed first wins.
/// </summary>
internal sealed class NearestPlace(Places places, CustomerBlocks blocks)
{
    // Below this many places, looking at all of them is quicker than ruling some out.
    private const int Few = 8;

    private readonly Lanes[] _clearances = places.Count > Few ? new Lanes[Simd.Vectors(places.Count)] : [];
    private readonly Shortlist _shortlist = new(places, blocks);

    private Places Candidates => _shortlist.Places;

    /// <summary>The place is -1, and the distance infinite, where none is reachable.</summary>
    public (Lanes Distance, Lanes Place) Find(int block)
    {
        _shortlist.MoveTo(block);

        var nearest = (Distance: Simd.Infinity, Place: Simd.All(-1));
        if (Candidates.Count <= Few)
        {
            for (var candidate = 0; candidate < Candidates.Count; candidate++)
            {
                Consider(block, candidate, ref nearest);
            }

            return nearest;
        }

        var clearances = _clearances.AsSpan(0, Simd.Vectors(Candidates.Count));
        var reach = Simd.All(Reach(block, clearances));
        for (var vector = 0; vector < clearances.Length; vector++)
        {
            foreach (var lane in Simd.Each(Vector512.LessThanOrEqual(clearances[vector], reach)))
            {
                var candidate = vector * Simd.Width + lane;
                if (candidate < Candidates.Count)
                {
                    Consider(block, candidate, ref nearest);
                }
            }
        }

        return nearest;
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private void Consider(int block, int candidate, ref (Lanes Distance, Lanes Place) nearest)
    {
        var distance = Candidates.Distance(block, candidate);
        var nearer = Vector512.LessThan(distance, nearest.Distance);
        nearest.Distance = Simd.Choose(nearer, distance, nearest.Distance);
        nearest.Place = Simd.Choose(nearer, Simd.All(_shortlist.NumberOf(candidate)), nearest.Place);
    }

    // No customer of the block goes farther than to the place with the least clearance.
    private double Reach(int block, Span<Lanes> vectors)
    {
        Candidates.ClearancesOfBlock(block, vectors);
        var clearances = _clearances.AsDoubles()[..(vectors.Length * Simd.Width)];
        clearances[Candidates.Count..].Fill(double.PositiveInfinity);

        var least = Simd.Infinity;
        foreach (var vector in vectors)
        {
            least = Vector512.MinNative(least, vector);
        }

        var closest = Math.Max(0, clearances.IndexOf(Simd.Smallest(least)));
        return Simd.Largest(Candidates.Distance(block, closest));
    }
}
