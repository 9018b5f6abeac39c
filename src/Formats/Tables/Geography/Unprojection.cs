using System.Text.RegularExpressions;
using Cohilp.Model;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>Turns a system's coordinates into longitudes and latitudes on WGS 84.</summary>
internal static partial class Unprojection
{
    private const double WebMercatorRadius = 6378137;

    // The projections on which ProjNET agrees with PROJ, each under its name there, and the other names that it has.
    private static readonly Dictionary<string, string[]> Trusted = new()
    {
        ["Transverse_Mercator"] = ["Gauss_Kruger"],
        ["Lambert_Conformal_Conic_2SP"] = ["Lambert_Conformal_Conic", "Lambert_Conformal_Conic_1SP"],
        ["Albers_Conic_Equal_Area"] = ["Albers"],
        ["Lambert_Azimuthal_Equal_Area"] = [],
        ["Oblique_Stereographic"] = ["Double_Stereographic"],
        ["Hotine_Oblique_Mercator_Azimuth_Center"] = [],
        ["Cassini_Soldner"] = ["Cassini"],
        ["Polyconic"] = [],
        ["Krovak"] = [],
    };

    /// <summary>Whether it is the Mercator of web maps, whose metres are true only on the equator.</summary>
    public static bool IsWebMercator(CoordinateSystem system) =>
        system.Kind == CoordinateKind.Planar && WebMercatorName().IsMatch(system.Definition ?? "");

    /// <summary>Null where the system, or its projection, is not known.</summary>
    public static Func<Point, Point>? Of(CoordinateSystem system)
    {
        if (system.Definition is not { } text)
        {
            return system.Kind == CoordinateKind.Geographic ? point => point : null;
        }

        if (IsWebMercator(system))
        {
            return point => new Point(
                double.RadiansToDegrees(point.X / WebMercatorRadius),
                double.RadiansToDegrees(Math.Atan(Math.Sinh(point.Y / WebMercatorRadius)))
            );
        }

        var definition = new WktDefinition(text);
        if (definition.Ellipsoid is null)
        {
            return system.Kind == CoordinateKind.Geographic ? point => point : null;
        }

        try
        {
            // A shapefile's .prj never states its datum's shift, but the catalogue does.
            var shift = definition.Shift ?? new WktDefinition(system.Namesake() ?? "").Shift;
            var toOwnDegrees = system.Kind == CoordinateKind.Geographic ? definition.InDegrees : Inverse(definition);
            var toWgs84 = shift is null
                ? null
                : Transform(Geographic(definition, shift), GeographicCoordinateSystem.WGS84.WKT);
            return toOwnDegrees is null || toWgs84 is null ? toOwnDegrees : point => toWgs84(toOwnDegrees(point));
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or NotImplementedException)
        {
            return null;
        }
    }

    // ProjNET is sound only in metres and degrees from Greenwich, so it is given the definition in those.
    private static Func<Point, Point>? Inverse(WktDefinition definition)
    {
        var projection = Trusted
            .FirstOrDefault(entry =>
                entry.Value.Append(entry.Key).Contains(definition.Projection, StringComparer.OrdinalIgnoreCase)
            )
            .Key;
        if (projection is null || definition.PlainParameters() is not { } parameters)
        {
            return null;
        }

        // A cone with one standard parallel and a scale is the plain cone, scaled about its origin.
        var scale = 1.0;
        if (projection == "Lambert_Conformal_Conic_2SP")
        {
            parameters.TryAdd("standard_parallel_1", parameters.GetValueOrDefault("latitude_of_origin"));
            parameters.TryAdd("standard_parallel_2", parameters["standard_parallel_1"]);
            scale = parameters.Remove("scale_factor", out var factor) ? factor : 1;
        }

        parameters.Remove("false_easting", out var easting);
        parameters.Remove("false_northing", out var northing);
        parameters["false_easting"] = 0;
        parameters["false_northing"] = 0;
        parameters.TryAdd("latitude_of_origin", parameters.GetValueOrDefault("latitude_of_center"));
        parameters.TryAdd("central_meridian", parameters.GetValueOrDefault("longitude_of_center"));
        parameters.TryAdd("latitude_of_center", parameters["latitude_of_origin"]);
        parameters.TryAdd("longitude_of_center", parameters["central_meridian"]);
        parameters.TryAdd("rectified_grid_angle", parameters.GetValueOrDefault("azimuth"));
        parameters.TryAdd("scale_factor", 1);

        var list = string.Concat(
            parameters.Select(parameter => Invariant($"PARAMETER[\"{parameter.Key}\",{parameter.Value:F12}],"))
        );
        var geographic = Geographic(definition, null);
        var known = projection.Replace("_Azimuth_Center", "", StringComparison.Ordinal);
        var inverse = Transform(
            $"PROJCS[\"plane\",{geographic},PROJECTION[\"{known}\"],{list}UNIT[\"metre\",1]]",
            geographic
        );
        var metres = definition.MetresPerUnit / scale;
        return point =>
        {
            // Krovak's older form counts south and west, which its definition here does not show.
            if (projection == "Krovak" && point.X > 0)
            {
                return new Point(double.NaN, double.NaN);
            }

            var own = inverse(new Point((point.X - easting) * metres, (point.Y - northing) * metres));
            return own with { X = Math.IEEERemainder(own.X + definition.PrimeMeridian, 360) };
        };
    }

    private static string Geographic(WktDefinition definition, string? shift)
    {
        var toWorld = shift is null ? "" : $",TOWGS84[{shift}]";
        return $"GEOGCS[\"own\",DATUM[\"own\",SPHEROID[\"own\",{definition.Ellipsoid}]{toWorld}],"
            + "PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]";
    }

    private static Func<Point, Point> Transform(string from, string to)
    {
        var systems = new CoordinateSystemFactory();
        var transform = new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(systems.CreateFromWkt(from), systems.CreateFromWkt(to))
            .MathTransform;
        return point =>
        {
            try
            {
                var (x, y) = transform.Transform(point.X, point.Y);
                return new Point(x, y);
            }
            catch (Exception error) when (error is ArgumentException or ArithmeticException)
            {
                // Far outside the projection's range. The caller names the place.
                return new Point(double.NaN, double.NaN);
            }
        };
    }

    [GeneratedRegex(
        "pseudo.mercator|web.mercator|auxiliary.sphere|popular.visuali|google.maps",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WebMercatorName();
}
