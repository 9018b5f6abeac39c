using Cohilp.Formats.Roads.Hierarchies;
using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Trips;

/// <summary>A network with all that can be worked out before any place is known.</summary>
/// <param name="Network">Its segments allow joining and through traffic only where one can also come back.</param>
/// <param name="Components">By node, its strongly connected component.</param>
/// <param name="Hierarchy">The contraction hierarchy of its <see cref="TripStages"/>.</param>
internal sealed record PreparedRoads(RoadNetwork Network, int[] Components, ContractionHierarchy Hierarchy)
{
    // A smaller piece is a car park behind a gate, or a stub at the extract's edge.
    private const double SmallestPieceKm = 5;

    public static PreparedRoads Of(RoadNetwork network, Work work)
    {
        var open = network with { Segments = Array.FindAll(network.Segments, segment => segment.Allows(Uses.Through)) };
        var components = Networks.Components.Of(network);
        var mayBeJoined = InLargePiece(network, components);
        var isThrough = InLargePiece(open, Networks.Components.Of(open));
        Segment Narrowed(Segment segment)
        {
            var possible =
                (mayBeJoined(segment) ? Uses.Joining : Uses.None) | (isThrough(segment) ? Uses.Through : Uses.None);
            return segment with { Uses = segment.Uses & possible };
        }

        var narrowed = network with { Segments = Array.ConvertAll(network.Segments, Narrowed) };
        return new PreparedRoads(narrowed, components, Contraction.Of(new TripStages(narrowed).Network(), work));
    }

    private static Predicate<Segment> InLargePiece(RoadNetwork network, int[] components)
    {
        bool IsInside(Segment segment) => components[segment.From] == components[segment.To];
        var lengths = new double[components.Length];
        foreach (var segment in network.Segments.Where(IsInside))
        {
            lengths[components[segment.From]] += network.Kilometres(segment);
        }

        var enough = Math.Min(SmallestPieceKm, lengths.DefaultIfEmpty().Max());
        return segment => IsInside(segment) && lengths[components[segment.From]] >= enough;
    }
}
