using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;
using NetTopologySuite.Geometries;
using Point = Cohilp.Model.Point;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>
/// A table of customers, sites or competitors: their ids, and where they stand in the table's own system.
/// </summary>
internal sealed class PlaceTable
{
    private readonly Metric? _metric;
    private IdIndex? _index;

    /// <param name="table">The table.</param>
    /// <param name="metric">The metric that the user set, or that a table of distances implies.</param>
    public PlaceTable(Table table, Metric? metric)
    {
        Table = table;
        _metric = metric;
        Ids = [.. table.Rows.Select(table.Require("id").Text)];
        Shapes = [.. table.Rows.Select(row => row.Geometry)];
        var isLayer =
            table.System is not null && (Shapes.Length == 0 || Shapes.Any(shape => shape is not null) || !HasColumns());
        if (
            isLayer
            && table.Set.Settings.HeaderFor(table.Name, "longitude") is not null
            && Has("longitude", "latitude")
        )
        {
            // The columns decide. Shapes can then be drawn only if they are in degrees too.
            isLayer = false;
            Shapes = table.System?.Kind == CoordinateKind.Geographic ? Shapes : new Geometry?[Shapes.Length];
        }

        (System, Points) = isLayer ? FromGeometry(table.System!) : FromColumns();
        if (isLayer)
        {
            OwnCentres.Compare(this);
        }
    }

    public Table Table { get; }

    public string[] Ids { get; }

    /// <summary>By row; null where a row stands nowhere, which only a table of distances allows.</summary>
    public Point?[] Points { get; set; }

    /// <summary>By row, the shape that its place is the centre of, if any.</summary>
    public Geometry?[] Shapes { get; }

    /// <summary>Takes a point of its own system to where <see cref="Points"/> now are.</summary>
    public Func<Point, Point> ToFrame { get; set; } = point => point;

    /// <summary>Null for a table without coordinates.</summary>
    public CoordinateSystem? System { get; }

    /// <summary>The columns that the coordinates came from; null for geodata.</summary>
    public (Field X, Field Y)? Fields { get; private set; }

    private bool CoordinatesAreOptional => _metric == Metric.Matrix;

    private CoordinateSystem? Declared
    {
        get
        {
            var settings = Table.Set.Settings;
            if ((settings[$"{Table.Name}.crs"] ?? settings["crs"]) is not { } setting)
            {
                return null;
            }

            return CoordinateSystem.FromName(setting.Value) is { Kind: not CoordinateKind.Unknown } system
                ? system
                : throw setting.Fault(
                    $"{Wording.Quote(setting.Value)} is not a known coordinate system, such as EPSG:25832"
                );
        }
    }

    /// <summary>The id of the store that a row of the sites replaces, or null.</summary>
    public string? Replaced(GridRow row)
    {
        if (Table.Name != "sites" || Table["replaces"].OptionalText(row) is not { } id)
        {
            return null;
        }

        _index ??= new IdIndex(Ids);
        return _index.Find(id) is { } found ? Ids[found]
            : MissingValues.Is(id) ? null
            : id;
    }

    // A replacement without coordinates stands at the store that it replaces.
    private bool MayLackPlace(GridRow row) => CoordinatesAreOptional || Replaced(row) is not null;

    private bool Has(string first, string second) =>
        Table.Search(first) is not null && Table.Search(second) is not null;

    private bool HasColumns() => Has("longitude", "latitude") || Has("x", "y");

    // For coordinates that do not say what they are.
    private CoordinateSystem? Assumed() =>
        Declared
        ?? _metric switch
        {
            Metric.GreatCircle => CoordinateSystem.Degrees,
            Metric.Euclidean => CoordinateSystem.Plane,
            _ => null,
        };

    private (CoordinateSystem?, Point?[]) FromGeometry(CoordinateSystem own)
    {
        var isOverridden = own.Kind == CoordinateKind.Unknown || Table.Set.Settings[$"{Table.Name}.crs"] is not null;
        var system = isOverridden ? Assumed() ?? own : own;
        if (system.Kind == CoordinateKind.Unknown && !CoordinatesAreOptional)
        {
            throw Table.Fault(
                null,
                null,
                $"{own.Name}, its coordinates could be degrees or a projection. "
                    + $"Name the system with --set {Table.Name}.crs=EPSG:CODE, "
                    + "or --set metric=great-circle or --set metric=euclidean"
            );
        }

        return (system, Centres(system, null));
    }

    private Point?[] Centres(CoordinateSystem system, int? column)
    {
        var points = Array.ConvertAll(Shapes, shape => Globe.Centre(shape, system.Kind == CoordinateKind.Geographic));
        var lost = Enumerable
            .Range(0, points.Length)
            .FirstOrDefault(n => points[n] is null && !MayLackPlace(Table.Rows[n]), -1);
        return lost < 0
            ? points
            : throw Table.Fault(
                Table.Rows[lost],
                column,
                $"{Wording.Quote(Ids[lost])} has no geometry; give it one, or remove it"
            );
    }

    private (CoordinateSystem?, Point?[]) FromColumns()
    {
        var settings = Table.Set.Settings;
        var hasDegrees = Has("longitude", "latitude");
        var hasPlane = Has("x", "y");
        var asksForPlane =
            _metric == Metric.Euclidean
            || (settings.HeaderFor(Table.Name, "x") is not null && settings.HeaderFor(Table.Name, "longitude") is null);
        if (hasDegrees && hasPlane && _metric is null && !asksForPlane)
        {
            Table.Set.Account.Warn(
                $"{Table.Label} has both longitude and latitude, and x and y. The first pair is used; "
                    + "--set metric=euclidean takes the second."
            );
        }

        if (settings.HeaderFor(Table.Name, "location") is null && (hasDegrees || hasPlane))
        {
            var inDegrees = hasDegrees && !(hasPlane && asksForPlane);
            var (x, y) = inDegrees ? (Table["longitude"], Table["latitude"]) : (Table["x"], Table["y"]);
            Fields = (x, y);
            var system = inDegrees ? CoordinateSystem.Degrees : Assumed() ?? CoordinateSystem.Plane;
            return (
                system,
                [.. Table.Rows.Select(row => ReadPoint(row, x, y, system.Kind == CoordinateKind.Geographic))]
            );
        }

        if ((FromOneColumn() ?? FromGridCodes()) is { } found)
        {
            return found;
        }

        return CoordinatesAreOptional
            ? (null, new Point?[Ids.Length])
            : throw Table.Missing(
                "no pair of coordinate columns (x and y, or longitude and latitude), and no distances table",
                Table.Search("latitude") is null ? "latitude" : "longitude"
            );
    }

    private Point? ReadPoint(GridRow row, Field x, Field y, bool inDegrees)
    {
        double? Read(Field field)
        {
            var text =
                inDegrees && field.Index is { } index && !NumberText.IsNumber(row[index])
                    ? field.OptionalText(row)
                    : null;
            if (text is null || CoordinateText.ReadAngle(text) is not { } angle)
            {
                return MayLackPlace(row) ? field.OptionalNumber(row) : field.Number(row);
            }

            var isMisplaced = field == x ? angle.IsLatitude : angle.IsLongitude;
            return isMisplaced
                ? throw field.Fault(
                    row,
                    $"{Wording.Quote(text)} belongs in the other column; longitude and latitude are swapped"
                )
                : angle.Degrees;
        }

        var east = Read(x);
        var north = Read(y);
        return east is null && north is null ? null : new Point(east ?? x.Number(row), north ?? y.Number(row));
    }

    // A column of WKT or of "lat, lon". One of the same name that holds addresses is none.
    private (CoordinateSystem?, Point?[])? FromOneColumn()
    {
        bool Holds(int column, Func<string, bool> isCoordinates) =>
            Table.Rows.Exists(row => isCoordinates(row[column].Text));
        var isNamed = Table.Set.Settings.HeaderFor(Table.Name, "location") is not null;
        int[] candidates = isNamed
            ? [Table.Search("location").GetValueOrDefault()]
            : Table.Matches(header =>
                Columns.Spellings("location").Any(header.Is) || PairColumn.NamesBothAngles(header)
            );
        foreach (var column in candidates)
        {
            if (Holds(column, text => CoordinateText.ReadShape(text) is not null))
            {
                return FromWellKnownText(Table.Use("location", column));
            }

            if (isNamed || Holds(column, text => CoordinateText.ReadPair(text) is not null))
            {
                var field = Table.Use("location", column);
                Fields = (field, field);
                return (CoordinateSystem.Degrees, new PairColumn(field, Table.Headers[column]).Read(MayLackPlace));
            }
        }

        return null;
    }

    private (CoordinateSystem?, Point?[])? FromGridCodes()
    {
        bool HoldsCodes(int column) => Table.Rows is [var first, ..] && GridCodes.Read(first[column].Text) is not null;
        if (Table.Matches(_ => true).Where(HoldsCodes).ToArray() is not [var column, ..])
        {
            return null;
        }

        var field = Table.Use("location", column);
        var epsg = GridCodes.Read(field.Text(Table.Rows[0]))?.Epsg;
        Point? CentreOf(GridRow row) =>
            GridCodes.Read(field.Text(row)) is { } cell && cell.Epsg == epsg
                ? cell.Centre
                : throw field.Fault(row, $"{Wording.Quote(field.Text(row))} is no cell of the first row's grid");
        Table.Notes.Add("each row stands at the centre of its grid cell");
        return (CoordinateSystem.FromName(Invariant($"EPSG:{epsg}")), [.. Table.Rows.Select(CentreOf)]);
    }

    private (CoordinateSystem?, Point?[]) FromWellKnownText(Field field)
    {
        Fields = (field, field);
        foreach (var (index, row) in Table.Rows.Index())
        {
            Shapes[index] =
                field.OptionalText(row) is { } text && !MissingValues.Is(text)
                    ? CoordinateText.ReadShape(text)
                        ?? throw field.Fault(
                            row,
                            $"{Wording.Quote(text)} is not well-known text, such as POINT (9.1 48.7)"
                        )
                    : null;
        }

        Geometry[] shapes = [.. Shapes.OfType<Geometry>()];
        int[] codes = [.. shapes.Select(shape => shape.SRID).Where(code => code > 0).Distinct()];
        if (codes.Length > 1)
        {
            throw Table.Fault(
                null,
                field.Index,
                $"its shapes are in different systems, EPSG:{codes[0]} and EPSG:{codes[1]}"
            );
        }

        var fitsDegrees = shapes.All(shape =>
            shape.IsEmpty || new Envelope(-180, 180, -90, 90).Contains(shape.EnvelopeInternal)
        );
        var stated =
            codes is [var code]
            && CoordinateSystem.FromName(Invariant($"EPSG:{code}")) is { Kind: not CoordinateKind.Unknown } known
                ? known
                : null;
        var system = stated ?? Assumed() ?? (fitsDegrees ? CoordinateSystem.Degrees : CoordinateSystem.Plane);
        if (stated is null && Assumed() is null && fitsDegrees)
        {
            Table.Set.Account.Warn(
                $"{Table.Place(null, field.Index)}: WKT names no system, "
                    + "and is read as longitudes and latitudes; --set metric=euclidean says otherwise."
            );
        }

        return (system, Centres(system, field.Index));
    }
}
