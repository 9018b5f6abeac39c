using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Brings the places of all tables into one system, in which distances are true.</summary>
/// <param name="IsGeographic">Whether that system is longitudes and latitudes.</param>
/// <param name="Description">The system and its unit, for the account.</param>
internal sealed record CommonFrame(bool IsGeographic, string Description)
{
    // Within this of its centre, a flat map stretches no distance by more than 0.4%.
    private const double FlatRadiusKm = 1000;
    private const double MetresPerKm = 1000;

    // Two definitions that put a place within this of each other are one system under two names.
    private const double SameWithinKm = 0.005;

    /// <summary>Changes the tables' points where need be.</summary>
    public static CommonFrame Unify(IEnumerable<PlaceTable> all, Metric? metric, Account account)
    {
        PlaceTable[] tables =
        [
            .. all.Where(table =>
                table.System is { Kind: not CoordinateKind.Unknown } && table.Points.Any(point => point is not null)
            ),
        ];
        PlaceTable[] planar = [.. tables.Where(table => table.System?.Kind == CoordinateKind.Planar)];
        if (planar.Length == 0)
        {
            return InDegrees(tables, all, metric, account);
        }

        // Columns x and y name no system, and are taken to be in that of the tables that do.
        PlaceTable[] defined = [.. planar.Where(table => table.System?.Definition is not null)];
        var shared = defined.FirstOrDefault()?.System ?? CoordinateSystem.Plane;
        var isOneSystem = planar.Length == tables.Length && defined.All(table => IsSame(table, shared));
        if (!isOneSystem || metric == Metric.GreatCircle)
        {
            return Reprojected(tables, account);
        }

        if (Unprojection.IsWebMercator(shared))
        {
            return Unstretched(tables, shared, account);
        }

        if (defined.Length > 0 && metric != Metric.Matrix)
        {
            var stretch = Stretch.Of(shared, [.. tables.SelectMany(table => table.Points).OfType<Point>()]);
            if (stretch > Stretch.Tolerated)
            {
                account.Warn(
                    Invariant($"Where this market lies, lengths in {shared.Name} are off by up to {100 * stretch:F0}%.")
                );
                return Unstretched(tables, shared, account);
            }

            if (stretch is null && !Stretch.IsRegional(shared) && metric is null)
            {
                account.Ask(
                    $"{defined[0].Table.Label}: {shared.Name} stretches distances, and cannot be undone. For true distances, save the places in WGS 84.",
                    new Remedy("straight lines in that projection will do", "metric", Spelling.Of(Metric.Euclidean))
                );
            }
        }

        return new CommonFrame(
            false,
            defined.Length == 0 ? "x and y, in their own unit" : $"coordinates in {shared.Name}, in that system's unit"
        );
    }

    /// <summary>Turns every table's points into longitudes and latitudes, as roads need them.</summary>
    public static CommonFrame OfDegrees(IEnumerable<PlaceTable> tables)
    {
        foreach (var table in tables)
        {
            var fitsDegrees =
                table.System?.Kind != CoordinateKind.Geographic
                || table.Points.All(point => point is not var (x, y) || (Math.Abs(x) <= 180 && Math.Abs(y) <= 180));
            Move(
                table,
                (fitsDegrees ? Unprojection.Of(table.System ?? CoordinateSystem.Plane) : null)
                    ?? throw table.Table.Fault(
                        null,
                        null,
                        $"roads need places that can be turned into degrees. Name their system with --set {table.Table.Name}.crs=EPSG:CODE"
                    )
            );
        }

        return new CommonFrame(true, "longitudes and latitudes");
    }

    private static CommonFrame InDegrees(
        PlaceTable[] tables,
        IEnumerable<PlaceTable> all,
        Metric? metric,
        Account account
    )
    {
        foreach (var table in tables)
        {
            if (
                table.System?.Definition is { } text
                && new WktDefinition(text) is { HasPlainDegrees: false } definition
            )
            {
                Move(table, definition.InDegrees);
            }
        }

        if (metric == Metric.Euclidean && tables.Length > 0)
        {
            account.Warn(
                $"{tables[0].Table.Label}: it has longitudes and latitudes, "
                    + "but the metric is set to euclidean, so distances are in degrees."
            );
        }

        // A market without a place still has its customers' kind of columns.
        var isGeographic =
            tables.Length > 0 || (metric != Metric.Matrix && all.First().System?.Kind == CoordinateKind.Geographic);
        return new CommonFrame(isGeographic, "longitudes and latitudes");
    }

    public static bool IsSame(PlaceTable table, CoordinateSystem other)
    {
        if (table.System is not { } own || own.Definition == other.Definition)
        {
            return true;
        }

        if (Unprojection.Of(own) is not { } first || Unprojection.Of(other) is not { } second)
        {
            return new WktDefinition(own.Definition ?? "").HasTheNumbersOf(new WktDefinition(other.Definition ?? ""));
        }

        var sample = table.Points.OfType<Point>().FirstOrDefault();
        return StraightLine.Kilometres(first(sample), second(sample)) < SameWithinKm;
    }

    private static CommonFrame Reprojected(PlaceTable[] tables, Account account)
    {
        var systems = string.Join(
            "; ",
            tables
                .GroupBy(table => table.System?.Name)
                .Select(same => $"{string.Join(" and ", same.Select(table => table.Table.Name))} in {same.Key}")
        );
        foreach (var table in tables)
        {
            var system = table.System ?? CoordinateSystem.Plane;
            if (Unprojection.Of(system) is not { } toDegrees)
            {
                var remedy = system.Definition is null
                    ? $"Name its system with --set {table.Table.Name}.crs=EPSG:CODE"
                    : "Its projection is not supported; save it in WGS 84";
                throw table.Table.Fault(
                    null,
                    null,
                    "a system that is not known cannot be mixed with another, or turned into degrees: "
                        + $"{systems}. {remedy}"
                );
            }

            Move(table, toDegrees);
        }

        account.Warn(
            $"The places are reprojected to longitudes and latitudes: {systems}. "
                + "Great-circle distances are in km, and so is decay.offset."
        );
        return new CommonFrame(true, "places reprojected to longitudes and latitudes");
    }

    // The unit stays the system's wherever a flat map allows it, since the user's decay is in that unit.
    private static CommonFrame Unstretched(PlaceTable[] tables, CoordinateSystem system, Account account)
    {
        var toDegrees = Unprojection.Of(system) ?? (point => point);
        Array.ForEach(tables, table => Move(table, toDegrees));
        Point[] places = [.. tables.SelectMany(table => table.Points).OfType<Point>()];
        var centre = Globe.Middle(places, inDegrees: true);
        var metresPerUnit = new WktDefinition(system.Definition ?? "").MetresPerUnit;
        var unitsPerKm = MetresPerKm / metresPerUnit;
        var unit = metresPerUnit == 1 ? "true metres" : "true lengths in its unit";
        if (places.Any(place => StraightLine.Kilometres(centre, place) > FlatRadiusKm))
        {
            account.Warn(
                $"{system.Name} stretches distances, and this market is too large for any flat map. "
                    + "Great-circle distances are in km, and so is decay.offset."
            );
            return new CommonFrame(true, $"places reprojected from {system.Name}");
        }

        Array.ForEach(tables, table =>
            Move(table, place =>
                Globe.Flattened(centre, place) is var (east, north)
                    ? new Point(east * unitsPerKm, north * unitsPerKm)
                    : place
            )
        );
        account.Warn(
            Invariant($"{system.Name} stretches distances, so x and y become {unit} east and north of ")
                + Invariant($"{centre.X:F5}, {centre.Y:F5}.")
        );
        return new CommonFrame(false, $"coordinates in {system.Name} with its stretch undone, in {unit}");
    }

    private static void Move(PlaceTable table, Func<Point, Point> move)
    {
        table.Points = Array.ConvertAll(table.Points, point => point is { } place ? move(place) : (Point?)null);
        var earlier = table.ToFrame;
        table.ToFrame = point => move(earlier(point));
        var lost = Array.FindIndex(table.Points, point => point is var (x, y) && !double.IsFinite(x + y));
        if (lost >= 0)
        {
            throw table.Table.Fault(table.Table.Rows[lost], null, $"its coordinates lie outside {table.System?.Name}");
        }
    }
}
