using Cohilp.Model.Support;

namespace Cohilp.Model.Geometry;

/// <summary>Places as customers with a maxDistance see them: one that is farther is unreachable.</summary>
/// <param name="all">The places at their own distances.</param>
/// <param name="limits">By block, each customer's maxDistance.</param>
internal sealed class PlacesInReach(Places all, Lanes[] limits) : Places(all.Count)
{
    // A quick distance is off by far less than this share, so only one that is this near the limit needs the exact one.
    private const double Doubt = 1e-7;

    public override Lanes Distance(int block, int place) => Within(all.Distance(block, place), limits[block]);

    public override Lanes QuickDistance(int block, int place) => Settled(block, place, all.QuickDistance(block, place));

    public override void QuickDistances(int block, ReadOnlySpan<int> places, Span<Lanes> distances)
    {
        all.QuickDistances(block, places, distances);
        for (var n = 0; n < places.Length; n++)
        {
            distances[n] = Settled(block, places[n], distances[n]);
        }
    }

    public override void DistancesAtLeast(int block, ReadOnlySpan<int> places, Span<Lanes> distances)
    {
        all.DistancesAtLeast(block, places, distances);
        for (var n = 0; n < places.Length; n++)
        {
            distances[n] = Within(distances[n], limits[block]);
        }
    }

    public override bool IsWithin(int block, int place, double reach) =>
        all.IsWithin(block, place, Math.Min(reach, Simd.Largest(limits[block])));

    public override void ClearancesOfBlock(int block, Span<Lanes> byPlace) => all.ClearancesOfBlock(block, byPlace);

    public override void ClearancesOfPlace(int place, Span<Lanes> byBlock) => all.ClearancesOfPlace(place, byBlock);

    public override Lanes LeastDistance(int block, double clearance) =>
        Within(all.LeastDistance(block, clearance), limits[block] * (1 + Doubt));

    public override Places Subset(ReadOnlySpan<int> places) => new PlacesInReach(all.Subset(places), limits);

    public override int[]? PossiblyNearest(int firstBlock, int endBlock) => all.PossiblyNearest(firstBlock, endBlock);

    private static Lanes Within(Lanes distance, Lanes limit) =>
        Simd.Choose(Vector512.LessThanOrEqual(distance, limit), distance, Simd.Infinity);

    private Lanes Settled(int block, int place, Lanes quick)
    {
        var isInDoubt = Vector512.LessThanAny(Vector512.Abs(quick - limits[block]), (quick + Lanes.One) * Doubt);
        return isInDoubt ? Distance(block, place) : Within(quick, limits[block]);
    }
}
