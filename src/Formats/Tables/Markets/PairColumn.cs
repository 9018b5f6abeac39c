using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>A column whose cells each hold a latitude and a longitude.</summary>
internal sealed class PairColumn(Field field, Header header)
{
    private const double LargestLatitude = 90;

    private enum Order
    {
        LatLon,
        LonLat,
    }

    public static bool NamesBothAngles(Header header) => Position(header, "lat") >= 0 && LongitudePosition(header) >= 0;

    public Point?[] Read(Func<GridRow, bool> mayLackPlace)
    {
        string?[] texts =
        [
            .. field.Table.Rows.Select(row => mayLackPlace(row) ? field.OptionalText(row) : field.Text(row)),
        ];
        var order = OrderOf([.. texts.OfType<string>()]);
        return [.. texts.Zip(field.Table.Rows, (text, row) => text is null ? (Point?)null : Read(text, row, order))];
    }

    private static int Position(Header header, string word) =>
        header.Text.IndexOf(word, StringComparison.OrdinalIgnoreCase);

    private static int LongitudePosition(Header header) => Math.Max(Position(header, "lon"), Position(header, "lng"));

    // Latitude comes first, as on web maps, unless the user, the header or R's c(x, y) say otherwise.
    private Order OrderOf(string[] texts)
    {
        if (field.Table.Set.Settings["order"] is { } setting)
        {
            return setting.OneOf<Order>();
        }

        if (NamesBothAngles(header))
        {
            return LongitudePosition(header) < Position(header, "lat") ? Order.LonLat : Order.LatLon;
        }

        return texts.Any(text => text.StartsWith('c')) ? Order.LonLat
            : texts.Any(text => text.StartsWith('[')) ? OrderOfLists(texts)
            : Order.LatLon;
    }

    // GeoJSON puts the longitude first in such a list, and Leaflet the latitude.
    private Order OrderOfLists(string[] texts)
    {
        var pairs = Array.ConvertAll(texts, CoordinateText.ReadPair);
        if (pairs.Any(pair => pair is var (first, _) && Math.Abs(first.Degrees) > LargestLatitude))
        {
            return Order.LonLat;
        }

        if (!pairs.Any(pair => pair is var (_, second) && Math.Abs(second.Degrees) > LargestLatitude))
        {
            field.Table.Set.Account.Ask(
                $"{field.Table.Place(null, field.Index)}: in coordinates such as {Wording.Quote(texts[0])}, either could come first.",
                new Remedy("it is the longitude, as in GeoJSON", "order", Spelling.Of(Order.LonLat)),
                new Remedy("it is the latitude", "order", Spelling.Of(Order.LatLon))
            );
        }

        return Order.LatLon;
    }

    // Letters such as N and E overrule the order.
    private Point Read(string text, GridRow row, Order order)
    {
        var (first, second) = CoordinateText.ReadPair(text)
            ?? throw field.Fault(row, $"{Wording.Quote(text)} is not a latitude and a longitude");
        var longitudeIsFirst =
            first.IsLongitude
            || second.IsLatitude
            || (!first.IsLatitude && !second.IsLongitude && order == Order.LonLat);
        return longitudeIsFirst ? new Point(first.Degrees, second.Degrees) : new Point(second.Degrees, first.Degrees);
    }
}
