using Cohilp.Formats.Roads.Networks;
using Cohilp.Model;

namespace Cohilp.Formats.Roads.Trips;

/// <summary>
/// Keeps through traffic off the other roads. A trip leaves on other roads, follows through roads, and arrives on other
/// roads. So each other road has two copies: the first leads only onto through roads, and the second only away from
/// them. Any path in that larger network is an allowed trip.
/// </summary>
internal sealed class TripStages
{
    private const int NoCopy = -1;

    private readonly RoadNetwork _roads;

    // By node, its copy for leaving. That for arriving has the next number.
    private readonly int[] _copies;

    // The nodes that have copies, in the order of those.
    private readonly List<int> _copied = [];

    public TripStages(RoadNetwork roads)
    {
        _roads = roads;
        _copies = [.. Enumerable.Repeat(NoCopy, roads.Nodes.Length)];
        foreach (var segment in OtherRoads)
        {
            Copy(segment.From);
            Copy(segment.To);
        }
    }

    private IEnumerable<Segment> OtherRoads => _roads.Segments.Where(segment => !segment.Allows(Uses.Through));

    /// <summary>A segment of the roads as a trip that starts on it finds it.</summary>
    public Segment Leaving(Segment segment) => Staged(segment, 0);

    /// <summary>A segment of the roads as a trip that ends on it finds it.</summary>
    public Segment Arriving(Segment segment) => Staged(segment, 1);

    public RoadNetwork Network()
    {
        static Segment Step(int from, int to) => new(from, to, Forward: 0, Backward: Ticks.Never, Uses.None, Rank: 0);
        Point[] nodes = [.. _roads.Nodes, .. _copied.SelectMany(node => Enumerable.Repeat(_roads.Nodes[node], 2))];
        Segment[] segments =
        [
            .. _roads.Segments.Select(Leaving),
            .. OtherRoads.Select(Arriving),
            .. _copied.Select(node => Step(_copies[node], node)),
            .. _copied.Select(node => Step(node, _copies[node] + 1)),
        ];
        return new RoadNetwork(nodes, segments);
    }

    private void Copy(int node)
    {
        if (_copies[node] == NoCopy)
        {
            _copies[node] = _copies.Length + (2 * _copied.Count);
            _copied.Add(node);
        }
    }

    private Segment Staged(Segment segment, int copy) =>
        segment.Allows(Uses.Through)
            ? segment
            : segment with
            {
                From = _copies[segment.From] + copy,
                To = _copies[segment.To] + copy,
            };
}
