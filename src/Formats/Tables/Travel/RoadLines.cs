using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;
using NetTopologySuite.Geometries.Utilities;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Makes a network of a layer of lines. Lines that only cross do not meet, so a bridge is no junction.</summary>
internal sealed class RoadLines
{
    // Vertices within about 10 cm are one.
    private const double UnitsPerDegree = 1e6;

    private readonly Table _table;
    private readonly LineKinds _kinds;
    private readonly Dictionary<(long East, long North, double Height), int> _numbers = [];
    private readonly List<Point> _nodes = [];
    private readonly List<double> _heights = [];
    private readonly List<Segment> _segments = [];
    private readonly HashSet<int> _ends = [];

    /// <summary>Reads the whole layer.</summary>
    public RoadLines(Table table, TravelProfile profile)
    {
        _table = table;
        _kinds = new LineKinds(table, profile);
        var toDegrees = ToDegrees(table);
        var others = 0;
        foreach (var row in table.Rows)
        {
            var lines = LinesOf(table, row, toDegrees);
            others += lines.Length == 0 ? 1 : 0;
            Add(row, lines);
        }

        if (others > 0)
        {
            table.Remarks.Add($"{Wording.Count(others, "row")} without a line");
        }
    }

    /// <summary>The lines as they are drawn, which meet only where they share a vertex.</summary>
    public RoadNetwork Drawn => new([.. _nodes], [.. _segments]);

    /// <summary>The nodes at which a line ends.</summary>
    public int[] Ends => [.. _ends];

    /// <summary>By node, the level of a flyover or an underpass. It is 0 on the ground.</summary>
    public double[] Heights => [.. _heights];

    public static Func<Point, Point> ToDegrees(Table table)
    {
        var stated = table.Set.Settings["roads.crs"]
            ?? (table.System is { Kind: not CoordinateKind.Unknown } ? null : table.Set.Settings["crs"]);
        var system = stated is null
            ? table.System ?? CoordinateSystem.Degrees
            : CoordinateSystem.FromName(stated.Value);
        return Unprojection.Of(system)
            ?? throw table.Fault(
                null,
                null,
                $"its coordinates, {system.Name}, cannot be turned into degrees. Name the system with --set roads.crs=EPSG:CODE"
            );
    }

    /// <summary>None for a point or a polygon, of which an export from a map has some among its roads.</summary>
    public static Point[][] LinesOf(Table table, GridRow row, Func<Point, Point> toDegrees)
    {
        var shape = table.System is null
            ? CoordinateText.ReadShape(table.Require("location").Text(row))
                ?? throw table.Fault(row, null, "it is no line")
            : row.Geometry;
        var lines = shape is { IsEmpty: false } ? Extracter.GetLines(shape).Where(line => !line.IsEmpty) : [];
        Point[][] places =
        [
            .. lines.Select(line =>
                Array.ConvertAll(line.Coordinates, vertex => toDegrees(new Point(vertex.X, vertex.Y)))
            ),
        ];
        return places.SelectMany(line => line).All(place => Math.Abs(place.X) <= 180 && Math.Abs(place.Y) <= 90)
            ? places
            : throw table.Fault(row, null, "it is not in degrees. Name its system with --set roads.crs=EPSG:CODE");
    }

    private void Add(GridRow row, Point[][] lines)
    {
        var km = lines.Sum(line => line.Zip(line.Skip(1), StraightLine.Kilometres).Sum());
        if (lines.Length == 0 || _kinds.Of(row, km)?.Over(km) is not { } kind)
        {
            return;
        }

        var firstHeight = _table["from_level"].OptionalNumber(row) ?? 0;
        var lastHeight = _table["to_level"].OptionalNumber(row) ?? 0;
        foreach (var line in lines)
        {
            // Between its ends, a ramp is on neither level.
            double HeightAt(int vertex) =>
                vertex == 0 ? firstHeight
                : vertex == line.Length - 1 ? lastHeight
                : (firstHeight + lastHeight) / 2;
            int[] nodes = [.. line.Select((place, vertex) => NumberOf(place, HeightAt(vertex)))];
            _segments.AddRange(
                nodes.Zip(nodes.Skip(1), (from, to) =>
                    kind.Between(from, to, StraightLine.Kilometres(_nodes[from], _nodes[to]))
                )
            );
            _ends.UnionWith([nodes[0], nodes[^1]]);
        }
    }

    private int NumberOf(Point place, double height)
    {
        var key = ((long)Math.Round(place.X * UnitsPerDegree), (long)Math.Round(place.Y * UnitsPerDegree), height);
        if (_numbers.TryAdd(key, _nodes.Count))
        {
            _nodes.Add(place);
            _heights.Add(height);
        }

        return _numbers[key];
    }
}
