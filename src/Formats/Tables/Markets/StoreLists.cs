using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>
/// The market's sites and competitors. They come from their own tables, and from a table of all stores, which a
/// condition splits into ours and theirs.
/// </summary>
internal sealed class StoreLists
{
    private readonly List<Site> _sites = [];
    private readonly List<Competitor> _competitors = [];
    private readonly List<(PlaceTable Places, GridRow Row)> _siteRows = [];
    private readonly List<(PlaceTable Places, GridRow Row)> _competitorRows = [];

    /// <param name="places">The tables of places.</param>
    /// <param name="levels">The market's levels.</param>
    /// <param name="numbersRepeats">False where a table of distances must tell the competitors apart by id.</param>
    public StoreLists(MarketPlaces places, Level[] levels, bool numbersRepeats)
    {
        var customers = places.Customers;
        var hasGrid = customers.Table.Set.Settings["grid.step"] is { IsNone: false };
        HasOwnSites = (places.Sites ?? places.BothChains) is not null;
        if (places.Sites is { } sites)
        {
            _sites.AddRange(new SiteRows(sites, levels).Read());
            _siteRows.AddRange(sites.Table.Rows.Select(row => (sites, row)));
        }
        else if (!hasGrid)
        {
            _sites.AddRange(customers.Ids.Zip(customers.Points, (id, point) => new Site(id, point)));
            _siteRows.AddRange(customers.Table.Rows.Select(row => (customers, row)));
        }

        foreach (var rivals in places.Rivals)
        {
            _competitors.AddRange(CompetitorRows.Read(rivals, levels, numbersRepeats));
            _competitorRows.AddRange(rivals.Table.Rows.Select(row => (rivals, row)));
        }

        if (places.BothChains is { } stores)
        {
            Split(stores, CompetitorRows.Read(stores, levels, numbersRepeats));
        }
    }

    /// <summary>False where the sites are only the customers' places.</summary>
    public bool HasOwnSites { get; }

    public IReadOnlyList<Site> Sites => _sites;

    public IReadOnlyList<Competitor> Competitors => _competitors;

    /// <summary>The row that an entry of "sites" or "competitors" came from, if any.</summary>
    public (PlaceTable Places, GridRow Row)? Origin(string list, int index)
    {
        var rows = list switch
        {
            "sites" => _siteRows,
            "competitors" => _competitorRows,
            _ => [],
        };
        return index < rows.Count ? rows[index] : null;
    }

    private void Split(PlaceTable places, Competitor[] stores)
    {
        var table = places.Table;
        var setting = table.Set.Settings["stores.ours"];
        var isOurs = RowFilter.Whole(table, setting);
        var ours = 0;
        foreach (var (store, row) in stores.Zip(table.Rows))
        {
            if (!isOurs.IsEmpty && isOurs.Keeps(row))
            {
                ours++;
                _sites.Add(AsSite(store, table, row));
                _siteRows.Add((places, row));
            }
            else
            {
                _competitors.Add(store);
                _competitorRows.Add((places, row));
            }
        }

        table.Notes.RemoveAll(note => note.EndsWith(" theirs", StringComparison.Ordinal));
        table.Notes.Add(Invariant($"{ours:N0} ours and {stores.Length - ours:N0} theirs"));
        if (ours == 0 && setting is { IsNone: false })
        {
            throw setting.Fault(
                $"it holds for no row of {table.Label}, where {isOurs.Examples()}. A chain without stores has the value none"
            );
        }

        isOurs.AskAboutUnmatched();
        OwnBrands.Check(isOurs);
    }

    private static Site AsSite(Competitor store, Table table, GridRow row) =>
        new(store.Id, store.Location)
        {
            Open = store.Level,
            Attractiveness = store.Attractiveness,
            StatedAppeal = table["appeal"].OptionalNumber(row),
            MayClose = table["may_close"].IsYes(row),
            ClosingCost = table["closing_cost"].OptionalNumber(row) ?? 0,
            Groups = table["groups"].OptionalList(row) ?? [],
        };
}
