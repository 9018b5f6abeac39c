using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Says which rows of a layer of polygons hold a place. A place on a border is inside.</summary>
internal sealed class Polygons
{
    private readonly STRtree<(int Row, IndexedPointInAreaLocator Area)> _index = new();

    public Polygons(Layer layer)
    {
        var table = layer.Table;
        var move = layer.ToFrame
            ?? throw table.Fault(
                null,
                null,
                $"it is in {layer.System.Name} and cannot be laid over the customers; save it in their system"
            );
        foreach (var (row, shape) in layer.Shapes.Index())
        {
            Polygon[] parts = shape is null
                ? []
                : [.. Extracter.GetPolygons(shape).OfType<Polygon>().Where(part => !part.IsEmpty)];
            if (parts.Length == 0)
            {
                throw table.Fault(table.Rows[row], null, "it has no polygon");
            }

            foreach (var part in parts.Select(part => Moved(part, move)))
            {
                _index.Insert(part.EnvelopeInternal, (row, new IndexedPointInAreaLocator(part)));
            }
        }
    }

    /// <summary>In order.</summary>
    public int[] RowsAt(Point place)
    {
        var point = new Coordinate(place.X, place.Y);
        var holding = _index.Query(new Envelope(point)).Where(part => part.Area.Locate(point) != Location.Exterior);
        return [.. holding.Select(part => part.Row).Distinct().Order()];
    }

    private static Polygon Moved(Polygon polygon, Func<Point, Point> move)
    {
        LinearRing Ring(LineString ring) =>
            new([
                .. ring
                    .Coordinates.Select(vertex => move(new Point(vertex.X, vertex.Y)))
                    .Select(place => new Coordinate(place.X, place.Y)),
            ]);

        return new Polygon(Ring(polygon.ExteriorRing), Array.ConvertAll(polygon.InteriorRings, Ring));
    }
}
