using System.Text.RegularExpressions;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>Measures how far a projection's lengths are from true ones, where a market lies.</summary>
internal static partial class Stretch
{
    /// <summary>National grids stay well within this at home, also against a sphere.</summary>
    public const double Tolerated = 0.02;

    private const double StepMetres = 1000;
    private const int SampledPlaces = 50;
    private const int Directions = 8;

    /// <summary>The largest relative error of a short step; null if the projection cannot be undone.</summary>
    public static double? Of(CoordinateSystem system, Point[] places)
    {
        if (Unprojection.Of(system) is not { } toDegrees)
        {
            return null;
        }

        var step = StepMetres / new WktDefinition(system.Definition ?? "").MetresPerUnit;
        double Error(Point place, int direction)
        {
            var (sin, cos) = Math.SinCos(Math.PI * direction / Directions);
            var km = StraightLine.Kilometres(
                toDegrees(place),
                toDegrees(new Point(place.X + step * cos, place.Y + step * sin))
            );
            return Math.Abs(StepMetres / (1000 * km) - 1);
        }

        var stride = 1 + places.Length / SampledPlaces;
        double[] errors =
        [
            .. places
                .Where((_, n) => n % stride == 0)
                .Select(place => Enumerable.Range(0, Directions).Max(direction => Error(place, direction)))
                .Where(double.IsFinite)
                .Order(),
        ];

        // A stray place has a warning of its own, and must not decide for the market.
        return errors.Length == 0 ? 0 : errors[(errors.Length - 1) * 9 / 10];
    }

    /// <summary>Whether a projection is of a kind that is fitted to one region, and so can be trusted unmeasured.</summary>
    public static bool IsRegional(CoordinateSystem system) => RegionalName().IsMatch(system.Definition ?? "");

    [GeneratedRegex(
        "^(LOCAL_CS|ENGCRS)|transverse|utm|gauss|lambert.con|oblique|hotine|laborde|stereographic|cassini|albers|krovak|new.zealand|conic",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RegionalName();
}
