using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>
/// Takes the customers' polygons and the table <c>background</c> into the market's frame, for the map.
/// </summary>
internal sealed class ShapeReader(PlaceTable customers, CommonFrame frame)
{
    // A vertex that bends an outline by less than this share of the market's width cannot be seen, even zoomed in.
    private const double Detail = 1.0 / 5000;

    private readonly double _tolerance = Detail * Width(customers.Points.OfType<Point>());

    public MapShapes Read(Table? background)
    {
        var areas = Array.ConvertAll(customers.Shapes, shape => Area(shape, customers.ToFrame));
        var shapes = MapShapes.None with { Customers = Array.Exists(areas, rings => rings.Length > 0) ? areas : [] };
        if (background is null || background.Rows.Count == 0)
        {
            return shapes;
        }

        var layer = new Layer(background, customers, frame);
        Geometry[] geometries = [.. layer.Shapes.OfType<Geometry>()];
        if (layer.ToFrame is not { } move)
        {
            background.Set.Account.Warn(
                $"{background.Label}: it is not drawn, since it is in {layer.System.Name} and cannot be laid under "
                    + "the customers. Save it in their system."
            );
            return shapes;
        }

        if (geometries.Any(geometry => geometry.Dimension == Dimension.Point))
        {
            background.Set.Account.Warn($"{background.Label}: its points are not drawn, only its lines and polygons.");
        }

        return shapes with
        {
            BackgroundAreas = [.. geometries.Select(geometry => Area(geometry, move)).Where(rings => rings.Length > 0)],
            BackgroundLines =
            [
                .. geometries.SelectMany(Extracter.GetLines).OfType<LineString>().Select(line => Outline(line, move)),
            ],
        };
    }

    private static double Width(IEnumerable<Point> places)
    {
        var box = new Envelope();
        foreach (var (x, y) in places)
        {
            box.ExpandToInclude(x, y);
        }

        return box.MaxExtent;
    }

    private Point[][] Area(Geometry? shape, Func<Point, Point> move)
    {
        var polygons = shape is null
            ? []
            : Extracter.GetPolygons(shape).OfType<Polygon>().Where(polygon => !polygon.IsEmpty);
        return
        [
            .. polygons
                .SelectMany(polygon => polygon.InteriorRings.Prepend(polygon.ExteriorRing))
                .Select(ring => Outline(ring, move)),
        ];
    }

    private Point[] Outline(LineString line, Func<Point, Point> move)
    {
        var moved = line
            .Coordinates.Select(vertex => move(new Point(vertex.X, vertex.Y)))
            .Where(place => double.IsFinite(place.X + place.Y));
        Coordinate[] vertices = [.. moved.Select(place => new Coordinate(place.X, place.Y))];
        var kept =
            vertices.Length > 2
                ? DouglasPeuckerSimplifier.Simplify(new LineString(vertices), _tolerance).Coordinates
                : vertices;
        return Array.ConvertAll(kept, vertex => new Point(vertex.X, vertex.Y));
    }
}
