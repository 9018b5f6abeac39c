using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using NetTopologySuite.Geometries;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>A table of shapes, and the way from its coordinate system into the market's frame.</summary>
internal sealed class Layer
{
    public Layer(Table table, PlaceTable customers, CommonFrame frame)
    {
        Table = table;
        var declared = table.Set.Settings[$"{table.Name}.crs"] is { } setting
            ? CoordinateSystem.FromName(setting.Value)
            : null;
        System = declared ?? table.System ?? customers.System ?? CoordinateSystem.Plane;
        Shapes =
        [
            .. table.Rows.Select(row => table.System is null ? Parse(table.Require("location"), row) : row.Geometry),
        ];
        ToFrame = IntoFrame(customers, frame);
    }

    public Table Table { get; }

    public CoordinateSystem System { get; }

    /// <summary>By row, in its own system.</summary>
    public Geometry?[] Shapes { get; }

    /// <summary>Null if there is no such way.</summary>
    public Func<Point, Point>? ToFrame { get; }

    private static Geometry Parse(Field field, GridRow row) =>
        CoordinateText.ReadShape(field.Text(row))
        ?? throw field.Fault(row, "it is not well-known text, such as LINESTRING (9 48, 10 49)");

    private Func<Point, Point>? IntoFrame(PlaceTable customers, CommonFrame frame)
    {
        if (customers.System is not { } theirs)
        {
            return null;
        }

        // As with places, one that names no system is taken to be in that of one that does.
        var isUnnamed = System.Definition is null || theirs.Definition is null;
        var isAlike = System.Kind == theirs.Kind && (isUnnamed || CommonFrame.IsSame(customers, System));
        return isAlike || System.Kind == CoordinateKind.Unknown ? customers.ToFrame
            : frame.IsGeographic ? Unprojection.Of(System)
            : null;
    }
}
