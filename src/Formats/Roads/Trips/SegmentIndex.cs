using Cohilp.Formats.Roads.Networks;
using Cohilp.Model;

namespace Cohilp.Formats.Roads.Trips;

/// <summary>The point at which a place joins the roads.</summary>
/// <param name="Segment">The segment's number.</param>
/// <param name="Part">How far along it, from 0 to 1.</param>
/// <param name="Kilometres">The straight way from the place.</param>
internal readonly record struct Junction(int Segment, double Part, double Kilometres);

/// <summary>Finds the nearest point of a segment that may be joined, with a grid of cells in degrees.</summary>
internal sealed class SegmentIndex
{
    public const double FarthestKm = 2;

    // About 300 m, which holds a few streets in a city.
    private const double Cell = 0.003;
    private const long CellsInRow = 1 << 20;

    private readonly RoadNetwork _network;

    // Sorted by cell, row after row. A segment is listed at points along it that are at most a cell apart.
    private readonly long[] _cells;
    private readonly int[] _segments;

    public SegmentIndex(RoadNetwork network)
    {
        _network = network;
        var cells = new List<long>();
        var segments = new List<int>();
        foreach (var (number, segment) in network.Segments.Index().Where(entry => entry.Item.Allows(Uses.Joining)))
        {
            var (from, to) = (network.Nodes[segment.From], network.Nodes[segment.To]);

            // One that crosses the antimeridian would seem to span the globe.
            var points =
                Math.Abs(to.X - from.X) > 180
                    ? 0
                    : 1 + (int)(Math.Max(Math.Abs(to.X - from.X), Math.Abs(to.Y - from.Y)) / Cell);
            for (var point = 0; point < points; point++)
            {
                var part = (point + 0.5) / points;
                cells.Add(Key(Line(from.Y + part * (to.Y - from.Y)), Line(from.X + part * (to.X - from.X))));
                segments.Add(number);
            }
        }

        _cells = [.. cells];
        _segments = [.. segments];
        Array.Sort(_cells, _segments);
    }

    /// <summary>Null where no such road is within <see cref="FarthestKm"/>.</summary>
    public Junction? Join(Point place)
    {
        if (!(Math.Abs(place.X) <= 180 && Math.Abs(place.Y) < 90))
        {
            return null;
        }

        for (var km = FarthestKm / 16; km <= FarthestKm; km *= 2)
        {
            if (NearestAround(place, km) is { } nearest && nearest.Kilometres <= km)
            {
                return nearest;
            }
        }

        return null;
    }

    private static long Line(double degrees) => (long)Math.Floor(degrees / Cell);

    private static long Key(long row, long column) => row * CellsInRow + column;

    // Looks at every segment that comes within a distance, and at some more.
    private Junction? NearestAround(Point place, double km)
    {
        var squeeze = double.CosPi(place.Y / 180);
        var north = km / RoadNetwork.KmPerDegree + Cell / 2;
        var east = Math.Min(360, km / RoadNetwork.KmPerDegree / squeeze + Cell / 2);
        Junction? best = null;
        for (var row = Line(place.Y - north); row <= Line(place.Y + north); row++)
        {
            var last = Key(row, Line(place.X + east));
            for (var n = FirstFrom(Key(row, Line(place.X - east))); n < _cells.Length && _cells[n] <= last; n++)
            {
                var foot = Foot(place, _segments[n], squeeze);
                if (best is not { } other || Preference(foot).CompareTo(Preference(other)) < 0)
                {
                    best = foot;
                }
            }
        }

        return best;
    }

    // Two segments that share a node are equally near, but for rounding. A through road then comes first.
    private (double Km, bool IsOther, int Segment) Preference(Junction junction) =>
        (
            Math.Round(junction.Kilometres, 10),
            !_network.Segments[junction.Segment].Allows(Uses.Through),
            junction.Segment
        );

    private int FirstFrom(long key)
    {
        var index = Array.BinarySearch(_cells, key);
        while (index > 0 && _cells[index - 1] == key)
        {
            index--;
        }

        return index < 0 ? ~index : index;
    }

    // On a flat map around the place.
    private Junction Foot(Point place, int number, double squeeze)
    {
        var segment = _network.Segments[number];
        var (from, to) = (_network.Nodes[segment.From], _network.Nodes[segment.To]);
        var (x, y) = ((from.X - place.X) * squeeze, from.Y - place.Y);
        var (east, north) = ((to.X - from.X) * squeeze, to.Y - from.Y);
        var length = east * east + north * north;
        var part = length > 0 ? Math.Clamp(-(x * east + y * north) / length, 0, 1) : 0;
        return new Junction(number, part, double.Hypot(x + part * east, y + part * north) * RoadNetwork.KmPerDegree);
    }
}
