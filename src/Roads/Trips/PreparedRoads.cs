using Cohilp.Roads.Hierarchies;
using Cohilp.Roads.Networks;

namespace Cohilp.Roads.Trips;

/// <summary>A network with all that can be worked out before any place is known.</summary>
/// <param name="Network">Its segments allow joining only where one can also come back.</param>
/// <param name="Components">By node, its strongly connected component.</param>
/// <param name="Hierarchy">Its contraction hierarchy.</param>
internal sealed record PreparedRoads(RoadNetwork Network, int[] Components, ContractionHierarchy Hierarchy)
{
    // A smaller piece is a car park behind a gate, or a stub at the extract's edge.
    private const double SmallestPieceKm = 5;

    public static PreparedRoads Of(RoadNetwork network, Work work)
    {
        var components = Networks.Components.Of(network);
        bool IsInside(Segment segment) => components[segment.From] == components[segment.To];
        var lengths = new double[components.Length];
        foreach (var segment in network.Segments.Where(IsInside))
        {
            lengths[components[segment.From]] += network.Kilometres(segment);
        }

        var enough = Math.Min(SmallestPieceKm, lengths.DefaultIfEmpty().Max());
        var segments = Array.ConvertAll(network.Segments, segment =>
            IsInside(segment) && lengths[components[segment.From]] >= enough
                ? segment
                : segment with
                {
                    Uses = segment.Uses & ~Uses.Joining,
                }
        );
        return new PreparedRoads(network with { Segments = segments }, components, Contraction.Of(network, work));
    }
}
