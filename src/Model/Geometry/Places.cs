namespace Cohilp.Model.Geometry;

/// <summary>
/// A list of sites or competitors as the customer blocks see it. A <i>clearance</i> is a cheap lower bound on the
/// distance from a place to every customer of a block; it may be negative.
/// </summary>
public abstract class Places(int count)
{
    public int Count => count;

    /// <summary>The model's distance, infinite where unreachable.</summary>
    public abstract Lanes Distance(int block, int place);

    /// <summary>The distance up to rounding, for heuristics: it may break an exact tie.</summary>
    public virtual Lanes QuickDistance(int block, int place) => Distance(block, place);

    /// <summary>The same for many places, in a loop whose roots the processor can overlap.</summary>
    public virtual void QuickDistances(int block, ReadOnlySpan<int> places, Span<Lanes> distances)
    {
        for (var n = 0; n < places.Length; n++)
        {
            distances[n] = QuickDistance(block, places[n]);
        }
    }

    /// <summary>The distances to many places up to rounding, and never above the true ones, for bounds.</summary>
    public virtual void DistancesAtLeast(int block, ReadOnlySpan<int> places, Span<Lanes> distances) =>
        QuickDistances(block, places, distances);

    /// <summary>Whether the clearance between a block and a place is at most this.</summary>
    public abstract bool IsWithin(int block, int place, double reach);

    /// <summary>Fills whole vectors with the clearance of each place.</summary>
    public abstract void ClearancesOfBlock(int block, Span<Lanes> byPlace);

    /// <summary>Fills whole vectors with the clearance of each block.</summary>
    public abstract void ClearancesOfPlace(int place, Span<Lanes> byBlock);

    /// <summary>A lower bound, for each customer, on the distance to any place with at least this clearance.</summary>
    public abstract Lanes LeastDistance(int block, double clearance);

    public abstract Places Subset(ReadOnlySpan<int> places);

    /// <summary>In order, the places that could be nearest to a customer in a run of blocks; null for all.</summary>
    public virtual int[]? PossiblyNearest(int firstBlock, int endBlock) => null;
}
