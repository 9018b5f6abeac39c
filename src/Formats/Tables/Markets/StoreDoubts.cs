using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>Finds today's stores that are listed twice, or have no size.</summary>
internal static class StoreDoubts
{
    // A map's point for a shop and the centre of its building lie about this close.
    private const double SamePlaceKm = 0.02;
    private const double KmPerDegree = 111.2;

    /// <summary>Returns whether a table has lost rows.</summary>
    public static bool Screen(StoreLists lists, bool inDegrees)
    {
        Store[] stores = [.. Ours(lists), .. Theirs(lists)];
        var twins = Twins(stores, inDegrees).ToLookup(pair => pair.Later.Table);
        return stores
            .GroupBy(store => store.Table)
            .Any(table =>
                SettleUnsized(table.Key, [.. table.Where(store => store.Size == 0)])
                || SettleTwins(table.Key, [.. twins[table.Key]])
            );
    }

    /// <summary>Asks about our stores whose size is blank. Only the whole instance shows whether their level has a choice of sizes.</summary>
    public static void AskAboutBlankSizes(Instance instance, Table? sites)
    {
        // A table without any sizes means the thesis's required sites, which are sized like new ones.
        if (
            sites?["attractiveness"].Index is null
            || instance.FindUnsizedOpenSites() is not [_, ..] unsized
            || sites.Set.Settings["sites.unsized"] is not null
        )
        {
            return;
        }

        sites.Set.Account.Ask(
            $"{sites.Label}: {Account.SomeQuoted(unsized.Select(site => site.Id))} {(unsized.Length == 1 ? "is" : "are")} open today, but without a size. "
                + "Today's figures need each store's attractiveness.",
            new Remedy("the solver may choose those sizes", "sites.unsized", "keep")
        );
    }

    private static bool SettleUnsized(Table table, Store[] stores) =>
        DoubtfulRows.Settle(table, Suspicion.Unsized, [.. stores.Select(store => store.Row)], () =>
            $"the attractiveness of {Account.SomeQuoted(stores.Select(store => store.Id))} is 0, so nobody would shop there. "
            + $"Where 0 means unknown, give the size, or set {table.Name}.missing=0 and {table.Name}.default.attractiveness."
        );

    private static bool SettleTwins(Table table, (Store Earlier, Store Later)[] pairs)
    {
        static string Describe((Store Earlier, Store Later) pair) =>
            $"{Wording.Quote(pair.Later.Id)} seems to be {(pair.Earlier.IsOurs ? "our " : "")}{Wording.Quote(pair.Earlier.Id)}";
        return DoubtfulRows.Settle(table, Suspicion.Twins, [.. pairs.Select(pair => pair.Later.Row)], () =>
            $"{Account.Some(pairs.Select(Describe))}, so a store would count twice."
        );
    }

    private static IEnumerable<Store> Ours(StoreLists lists)
    {
        foreach (var (index, site) in lists.Sites.Index())
        {
            if (site.Open is { } level && lists.Origin("sites", index) is var (places, row))
            {
                yield return new Store(
                    site.Id,
                    site.Location,
                    level,
                    site.Attractiveness,
                    IsOurs: true,
                    places.Table,
                    row
                );
            }
        }
    }

    private static IEnumerable<Store> Theirs(StoreLists lists)
    {
        foreach (var (index, rival) in lists.Competitors.Index())
        {
            if (lists.Origin("competitors", index) is var (places, row))
            {
                yield return new Store(
                    rival.Id,
                    rival.Location,
                    rival.Level,
                    rival.Attractiveness,
                    IsOurs: false,
                    places.Table,
                    row
                );
            }
        }
    }

    private static IEnumerable<(Store Earlier, Store Later)> Twins(Store[] stores, bool inDegrees)
    {
        var oursById = stores.Where(store => store.IsOurs).ToLookup(store => store.Id);
        var cells = new Dictionary<(double Column, double Row, int Level), Store>();
        foreach (var store in stores)
        {
            // Two lists that are each numbered from 1 share ids by chance, and places tell namesakes apart.
            var hasOnlyName = !store.IsOurs && store.Location is null && !NumberText.IsNumber(new(store.Id));
            var twin = hasOnlyName
                ? oursById[store.Id].FirstOrDefault()
                : Neighbours(store, cells, inDegrees).FirstOrDefault(other => AreOne(other, store, inDegrees));
            if (twin is not null)
            {
                yield return (twin, store);
            }
        }
    }

    // The first stores of the same level in the cells around one. On a plane, whose unit is unknown, a cell is a point.
    private static Store[] Neighbours(Store store, Dictionary<(double, double, int), Store> cells, bool inDegrees)
    {
        if (store.Location is not { } place)
        {
            return [];
        }

        // At most latitudes, three cells of this width span the distance that counts.
        const double Side = 3 * SamePlaceKm / KmPerDegree;
        var (column, row) = inDegrees ? (Math.Floor(place.X / Side), Math.Floor(place.Y / Side)) : (place.X, place.Y);
        int[] steps = inDegrees ? [0, -1, 1] : [0];
        Store[] near =
        [
            .. steps
                .SelectMany(east =>
                    steps.Select(north => cells.GetValueOrDefault((column + east, row + north, store.Level)))
                )
                .OfType<Store>(),
        ];
        cells.TryAdd((column, row, store.Level), store);
        return near;
    }

    // Two brands may share a shopping centre, and on a plane stores often stand at the customers' points.
    private static bool AreOne(Store first, Store second, bool inDegrees)
    {
        if (first.Brand is { } brand && second.Brand is { } other && Spelling.Key(brand) != Spelling.Key(other))
        {
            return false;
        }

        return inDegrees
            ? StraightLine.Kilometres(first.Location.GetValueOrDefault(), second.Location.GetValueOrDefault())
                < SamePlaceKm
            : first.Id == second.Id || (first.Size == second.Size && first.IsOurs == second.IsOurs);
    }

    private sealed record Store(
        string Id,
        Point? Location,
        int Level,
        double? Size,
        bool IsOurs,
        Table Table,
        GridRow Row
    )
    {
        public string? Brand => LabelReader.Column(Table, "brand")?.OptionalText(Row);
    }
}
