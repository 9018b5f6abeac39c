using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Trips;
using NetTopologySuite.Algorithm.Hull;
using NetTopologySuite.Geometries;
using NetTopologySuite.Simplify;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>What a map shows of a market's roads.</summary>
/// <param name="router">The roads.</param>
/// <param name="customers">Their extent is the map's.</param>
/// <param name="source">The files that they came from.</param>
public sealed class RoadMap(Router router, Point[] customers, RoadSource source)
{
    // Lesser roads are added, rank by rank, while a page stays small.
    private const int MostSegments = 60_000;
    private const double Margin = 0.15;
    private const double Detail = 1.0 / 4000;

    // An area's outline follows its roads to about this part of its width.
    private const int CellsAcross = 48;
    private const double LongestEdgeInCells = 5;
    private const double StepKm = 0.1;

    /// <summary>The minutes of <see cref="AreasAround"/>.</summary>
    public static int[] Minutes { get; } = [5, 10, 15];

    internal RoadSource Source => source;

    public string? Credit => source.Credit;

    /// <summary>Lets a market whose table of distances was made on these roads find times for new places.</summary>
    internal Model.InstanceParts AddTo(Model.InstanceParts parts) =>
        parts with
        {
            Distances = parts.Distances.WithRouter(router),
        };

    /// <summary>The larger roads in and around the market.</summary>
    /// <param name="major">Whether to give the primary roads and above, or else the rest.</param>
    public Point[][] Lines(bool major)
    {
        const int FirstMinorRank = 3;
        var network = router.Roads.Network;
        var box = BoxOf(customers);
        box.ExpandBy(Margin * box.MaxExtent + 0.01);
        var shown = Array.FindAll(network.Segments, segment =>
            box.Contains(network.Nodes[segment.From].X, network.Nodes[segment.From].Y)
        );
        var lastRank =
            shown.Length <= MostSegments
                ? byte.MaxValue
                : Math.Max(0, shown.Select(segment => segment.Rank).Order().ElementAt(MostSegments) - 1);

        var lines = new List<List<int>>();
        foreach (
            var segment in shown.Where(segment => segment.Rank <= lastRank && segment.Rank < FirstMinorRank == major)
        )
        {
            if (lines.Count == 0 || lines[^1][^1] != segment.From)
            {
                lines.Add([segment.From]);
            }

            lines[^1].Add(segment.To);
        }

        LineString Line(List<int> nodes) =>
            new([.. nodes.Select(node => new Coordinate(network.Nodes[node].X, network.Nodes[node].Y))]);
        return
        [
            .. lines.Select(line =>
                Rounded(DouglasPeuckerSimplifier.Simplify(Line(line), Detail * box.MaxExtent).Coordinates)
            ),
        ];
    }

    /// <summary>For each of <see cref="Minutes"/>, the outline of the roads from which a store is reached in that time.</summary>
    public Point[][] AreasAround(Point store)
    {
        var reached = router.Around(store, Minutes[^1], StepKm).ToArray();
        return Array.ConvertAll(Minutes, limit =>
            Outline([store, .. reached.Where(point => point.Minutes <= limit).Select(point => point.Place)])
        );
    }

    private static Envelope BoxOf(Point[] places)
    {
        var box = new Envelope();
        Array.ForEach(places, place => box.ExpandToInclude(place.X, place.Y));
        return box;
    }

    // To about a metre.
    private static Point[] Rounded(IEnumerable<Coordinate> vertices) =>
        [.. vertices.Select(vertex => new Point(Math.Round(vertex.X, 5), Math.Round(vertex.Y, 5)))];

    // A concave hull of one point from each cell of a grid, on a map that is square at the store.
    private static Point[] Outline(Point[] places)
    {
        var squeeze = double.CosPi(places[0].Y / 180);
        var flat = Array.ConvertAll(places, place => place with { X = place.X * squeeze });
        var cell = Math.Max(BoxOf(flat).MaxExtent / CellsAcross, StepKm / 2 / RoadNetwork.KmPerDegree);
        var thinned = flat.DistinctBy(place => (Math.Floor(place.X / cell), Math.Floor(place.Y / cell)));
        var points = GeometryFactory.Default.CreateMultiPointFromCoords([
            .. thinned.Select(place => new Coordinate(place.X, place.Y)),
        ]);
        var hull =
            points.ConvexHull() is Polygon
                ? ConcaveHull.ConcaveHullByLength(points, LongestEdgeInCells * cell)
                : points.ConvexHull();
        return hull.Buffer(cell / 2, quadrantSegments: 1) is Polygon area
            ? Rounded(area.ExteriorRing.Coordinates.Select(vertex => new Coordinate(vertex.X / squeeze, vertex.Y)))
            : [];
    }
}
