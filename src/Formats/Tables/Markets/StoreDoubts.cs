using Cohilp.Common;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Warns of today's stores that may not be what they seem: listed twice, without a size, or closed.</summary>
internal static class StoreDoubts
{
    // A map's point for a shop and the centre of its building lie about this close.
    private const double SamePlaceKm = 0.02;
    private const double KmPerDegree = 111.2;

    private static readonly string[] ClosedWords =
    [
        "closed",
        "permanentlyclosed",
        "closedpermanently",
        "inactive",
        "disused",
        "vacant",
        "geschlossen",
        "fermé",
        "cerrado",
    ];

    public static void Warn(StoreLists lists, bool inDegrees)
    {
        Store[] stores = [.. Ours(lists), .. Theirs(lists)];
        foreach (var sizeless in stores.Where(store => store.Size == 0).GroupBy(store => store.Table))
        {
            sizeless.Key.Set.Account.Warn(
                $"{sizeless.Key.Label}: the attractiveness of {Account.SomeQuoted(sizeless.Select(store => store.Id))} is 0, so nobody shops there. "
                    + $"If 0 means unknown, add --set {sizeless.Key.Name}.missing=0 and --set {sizeless.Key.Name}.default.attractiveness=VALUE."
            );
        }

        WarnOfTwins(stores, inDegrees);
        foreach (var table in stores.Where(store => !store.IsOurs).Select(store => store.Table).Distinct())
        {
            WarnOfClosed(table);
        }
    }

    private static IEnumerable<Store> Ours(StoreLists lists)
    {
        foreach (var (index, site) in lists.Sites.Index())
        {
            if (site.Open is { } level && lists.Origin("sites", index) is var (places, _))
            {
                yield return new Store(site.Id, site.Location, level, site.Attractiveness, IsOurs: true, places.Table);
            }
        }
    }

    private static IEnumerable<Store> Theirs(StoreLists lists)
    {
        foreach (var (index, rival) in lists.Competitors.Index())
        {
            if (lists.Origin("competitors", index) is var (places, _))
            {
                yield return new Store(
                    rival.Id,
                    rival.Location,
                    rival.Level,
                    rival.Attractiveness,
                    IsOurs: false,
                    places.Table
                );
            }
        }
    }

    private static void WarnOfTwins(Store[] stores, bool inDegrees)
    {
        var oursById = stores.Where(store => store.IsOurs).ToLookup(store => store.Id);
        var cells = new Dictionary<(double Column, double Row, int Level), Store>();
        foreach (var store in stores)
        {
            // Two lists that are each numbered from 1 share ids by chance.
            var hasName = !NumberText.IsNumber(new(store.Id));
            var namesake = !store.IsOurs && hasName ? oursById[store.Id].FirstOrDefault() : null;
            if ((Neighbour(store, cells, inDegrees) ?? namesake) is { } twin)
            {
                var both = twin.IsOurs == store.IsOurs ? "twice" : "as ours and as a competitor's";
                store.Table.Set.Account.Warn(
                    $"{store.Table.Label}: {Wording.Quote(store.Id)} and {Wording.Quote(twin.Id)} may be one store, which then counts {both}."
                );
            }
        }
    }

    // An earlier store of the same level at the same place. On a plane, whose unit is unknown, it must be the very same.
    private static Store? Neighbour(Store store, Dictionary<(double, double, int), Store> cells, bool inDegrees)
    {
        if (store.Location is not { } place)
        {
            return null;
        }

        // At most latitudes, three cells of this width span the distance that counts.
        const double Side = 3 * SamePlaceKm / KmPerDegree;
        var (column, row) = inDegrees ? (Math.Floor(place.X / Side), Math.Floor(place.Y / Side)) : (place.X, place.Y);
        int[] steps = inDegrees ? [0, -1, 1] : [0];
        var near = steps
            .SelectMany(east =>
                steps.Select(north => cells.GetValueOrDefault((column + east, row + north, store.Level)))
            )
            .FirstOrDefault(other =>
                other?.Location is { } there && (!inDegrees || Globe.Kilometres(place, there) < SamePlaceKm)
            );
        cells.TryAdd((column, row, store.Level), store);
        return near;
    }

    private static void WarnOfClosed(Table table)
    {
        foreach (var column in table.Unused.Intersect(table.Matches(_ => true)))
        {
            var header = table.Headers[column];
            bool? flagOfClosed =
                header.Is("open") || header.Is("is_open") || header.Is("active") || header.Is("is_active") ? false
                : header.Is("closed") || header.Is("is_closed") ? true
                : null;
            bool SaysClosed(string text) =>
                ClosedWords.Contains(Spelling.Key(text))
                || (flagOfClosed is not null && YesOrNo.Of(text) == flagOfClosed);
            string[] closed = [.. table.Rows.Select(row => row[column].Text.Trim()).Where(SaysClosed)];
            if (closed.Length > 0)
            {
                var filter = $"{table.Name}.where={header.Text}!={string.Join('|', closed.Distinct())}";
                table.Set.Account.Warn(
                    $"{table.Label}: the column {table.NameOf(column)} is ignored, but marks {Wording.Count(closed.Length, "store")} as closed. "
                        + $"To leave such stores out, add --set {Wording.Word(filter)}."
                );
            }
        }
    }

    private sealed record Store(string Id, Point? Location, int Level, double? Size, bool IsOurs, Table Table);
}
