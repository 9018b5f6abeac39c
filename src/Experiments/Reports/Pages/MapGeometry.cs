using System.Text.Json;
using System.Text.Json.Nodes;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;
using Point = Cohilp.Model.Point;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>What the report's map and the live map both draw. Assets/kit/types.d.ts describes it.</summary>
public static class MapGeometry
{
    // So many customers at each edge do not decide where the market lies.
    private const double Fringe = 0.05;

    /// <summary>A market's customers, land and roads, with whatever else one map needs.</summary>
    /// <param name="instance">The market.</param>
    /// <param name="shapes">Its outlines.</param>
    /// <param name="nameOfCustomer">What a reader calls each customer.</param>
    /// <param name="stores">The other places that the first view shows.</param>
    /// <param name="more">An object whose properties are added.</param>
    public static JsonObject Of(
        Instance instance,
        MapShapes shapes,
        Func<int, string> nameOfCustomer,
        IEnumerable<Point?> stores,
        object more
    )
    {
        var customers = instance.Customers;
        var corners = shapes.Customers.SelectMany(rings => rings).SelectMany(ring => ring);
        var map = JsonSerializer.SerializeToNode(more, JsonSerializerOptions.Web)?.AsObject() ?? [];
        void Add<T>(string key, T value) => map[key] = JsonSerializer.SerializeToNode(value, JsonSerializerOptions.Web);
        Add("isGeographic", instance.Distances.IsGeographic);
        Add(
            "firstView",
            FirstView(
                [.. customers.Select(customer => customer.Location).OfType<Point>()],
                stores.OfType<Point>().Concat(corners)
            )
        );
        Add(
            "customers",
            new
            {
                Id = customers.Select(customer => customer.Id),
                Name = Enumerable.Range(0, customers.Length).Select(nameOfCustomer),
                X = customers.Select(customer => customer.Location?.X),
                Y = customers.Select(customer => customer.Location?.Y),
                Demand = customers.Select(customer => customer.Demand.Sum()),
                Area = shapes.Customers.Select(Flat),
            }
        );
        Add("land", shapes.BackgroundAreas.Select(Flat));
        Add("minorLines", Flat([.. shapes.BackgroundLines, .. shapes.Roads?.Lines(major: false) ?? []]));
        Add("majorLines", Flat(shapes.Roads?.Lines(major: true) ?? []));
        Add("credit", shapes.Roads?.Credit);
        Add("travelMinutes", shapes.Roads is null ? [] : RoadMap.Minutes);
        return map;
    }

    /// <summary>An outline as x, y, x, y and so on.</summary>
    internal static double[] Flat(Point[] line) => [.. line.SelectMany(point => new[] { point.X, point.Y })];

    public static double[][] Flat(Point[][] lines) => Array.ConvertAll(lines, Flat);

    /// <summary>
    /// The places that a map shows at first. One that is farther from most customers than those are wide is left out, or
    /// it would shrink the market to a corner.
    /// </summary>
    /// <returns>West, south, east and north; null for a market without coordinates.</returns>
    private static double[]? FirstView(Point[] customers, IEnumerable<Point> others)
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
