using System.Text;
using Cohilp.Model.Support;
using Cohilp.Experiments;
using Cohilp.Formats;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Experiments.Reports.Html;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>A fit's errors at the stores, over the customers and any background, as SVG.</summary>
internal sealed class ErrorMap
{
    private const double Width = 1200;
    private const double Height = 640;
    private const double Margin = 30;
    private const int MostCustomers = 4000;

    private readonly StringBuilder _svg = new();
    private readonly Point _middle;
    private readonly double _squeeze;
    private readonly double _scale;

    private ErrorMap(Point[] places, bool isGeographic)
    {
        _middle = new Point(
            (places.Min(place => place.X) + places.Max(place => place.X)) / 2,
            (places.Min(place => place.Y) + places.Max(place => place.Y)) / 2
        );
        _squeeze = isGeographic ? Math.Cos(double.DegreesToRadians(_middle.Y)) : 1;
        var scale = Math.Min(
            (Width / 2 - Margin) / (_squeeze * places.Max(place => place.X - _middle.X)),
            (Height / 2 - Margin) / places.Max(place => place.Y - _middle.Y)
        );
        _scale = double.IsFinite(scale) ? scale : 1;
    }

    /// <summary>Null if no store has coordinates.</summary>
    public static string? Of(Calibration fit, MapShapes shapes)
    {
        var instance = fit.Instance;
        Point? PlaceOf(StoreKey store) =>
            store.IsOurs ? instance.Sites[store.Index].Location : instance.Competitors[store.Index].Location;
        var stores = fit
            .Stores.Where(store => PlaceOf(store.Store) is not null)
            .Select(store => (Fit: store, Place: PlaceOf(store.Store).GetValueOrDefault()))
            .ToArray();
        if (stores.Length == 0)
        {
            return null;
        }

        Point[] customers = [.. instance.Customers.Select(customer => customer.Location).OfType<Point>()];
        var map = new ErrorMap([.. customers, .. stores.Select(store => store.Place)], instance.Distances.IsGeographic);
        map.DrawBackground(shapes);
        foreach (var customer in customers.Where((_, n) => n % (1 + customers.Length / MostCustomers) == 0))
        {
            map._svg.Append(
                CultureInfo.InvariantCulture,
                $"<circle {map.Centre(customer)} r=\"1.6\" fill=\"#b5bec7\"/>"
            );
        }

        var largest = Math.Max(stores.Max(store => store.Fit.Observed), double.Epsilon);
        var widest = Math.Min(18, 160 / Math.Sqrt(stores.Length));
        foreach (var (store, place) in stores.OrderByDescending(store => store.Fit.Observed))
        {
            map.DrawStore(store, place, 3 + widest * Math.Sqrt(store.Observed / largest));
        }

        return Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"Map of the stores' ")
            + Invariant($"errors\">{map._svg}</svg>");
    }

    private (double X, double Y) OnPage(Point place) =>
        (Width / 2 + (place.X - _middle.X) * _squeeze * _scale, Height / 2 - (place.Y - _middle.Y) * _scale);

    private string Centre(Point place) => Invariant($"cx=\"{OnPage(place).X:F1}\" cy=\"{OnPage(place).Y:F1}\"");

    private void DrawBackground(MapShapes shapes)
    {
        string Path(Point[][] lines) =>
            string.Concat(
                lines.Select(line =>
                    "M" + string.Join(' ', line.Select(OnPage).Select(at => Invariant($"{at.X:F1},{at.Y:F1}")))
                )
            );
        foreach (var rings in shapes.BackgroundAreas)
        {
            _svg.Append(
                CultureInfo.InvariantCulture,
                $"<path d=\"{Path(rings)}\" fill=\"#f7f6f0\" fill-rule=\"evenodd\" stroke=\"#aab6c0\"/>"
            );
        }

        _svg.Append(
            CultureInfo.InvariantCulture,
            $"<path d=\"{Path(shapes.BackgroundLines)}\" fill=\"none\" stroke=\"#aab6c0\"/>"
        );
    }

    private void DrawStore(StoreFit store, Point place, double radius)
    {
        var doublings = store.Observed == store.Predicted ? 0 : Math.Log2(store.Observed / store.Predicted);
        var colour =
            Invariant($"color-mix(in srgb, {(doublings > 0 ? "#e07b00" : "#2166ac")} ")
            + Invariant($"{100 * Math.Min(1, Math.Abs(doublings)):F0}%, white)");
        var rim = store.Store.IsOurs ? "stroke=\"#1c2733\" stroke-width=\"2\"" : "stroke=\"#8a96a1\"";
        var tip = Page.Escape(
            $"{store.Id}: observed {Wording.Amount(store.Observed)}, predicted {Wording.Amount(store.Predicted)}"
        );
        _svg.Append(
            Invariant($"<circle class=\"store\" {Centre(place)} r=\"{radius:F1}\" style=\"fill:{colour}\" ")
                + Invariant($"{rim}><title>{tip}</title></circle>")
        );
    }
}
