using Point = Cohilp.Model.Point;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The outlines that the report's map and the live map share.</summary>
internal static class MapGeometry
{
    // So many customers at each edge do not decide where the market lies.
    private const double Fringe = 0.05;

    /// <summary>An outline as x, y, x, y and so on.</summary>
    public static double[] Flat(Point[] line) => [.. line.SelectMany(point => new[] { point.X, point.Y })];

    public static double[][] Flat(Point[][] lines) => Array.ConvertAll(lines, Flat);

    /// <summary>
    /// The places that a map shows at first. One that is farther from most customers than those are wide is left out, or
    /// it would shrink the market to a corner.
    /// </summary>
    /// <returns>West, south, east and north; null for a market without coordinates.</returns>
    public static double[]? FirstView(Point[] customers, IEnumerable<Point> others)
    {
        if (customers.Length == 0)
        {
            return null;
        }

        (double Low, double High) Bulk(Func<Point, double> axis)
        {
            double[] sorted = [.. customers.Select(axis).Order()];
            var skipped = (int)(Fringe * sorted.Length);
            return (sorted[skipped], sorted[^(skipped + 1)]);
        }

        var (across, up) = (Bulk(place => place.X), Bulk(place => place.Y));
        var margin = Math.Max(across.High - across.Low, up.High - up.Low);
        bool IsNear(Point place) =>
            margin == 0
            || (
                place.X >= across.Low - margin
                && place.X <= across.High + margin
                && place.Y >= up.Low - margin
                && place.Y <= up.High + margin
            );
        Point[] shown = [.. customers.Concat(others).Where(IsNear)];
        return
        [
            shown.Min(place => place.X),
            shown.Min(place => place.Y),
            shown.Max(place => place.X),
            shown.Max(place => place.Y),
        ];
    }
}
