using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Markets;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>What an id in a table of distances names. Each part is an index, or -1.</summary>
internal readonly record struct NamedPlace(int Customer, int Site, int Competitor)
{
    public bool IsCustomer => Customer >= 0;

    public bool IsFacility => Site >= 0 || Competitor >= 0;

    public bool IsKnown => IsCustomer || IsFacility;
}

/// <summary>Looks up the ids in a table of distances, without making a string for each cell.</summary>
internal sealed class PlaceIds
{
    private readonly ReadingSettings _settings;
    private readonly Dictionary<string, NamedPlace>.AlternateLookup<ReadOnlySpan<char>> _seen = new Dictionary<
        string,
        NamedPlace
    >(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    public PlaceIds(PlaceTable customers, StoreLists stores)
    {
        _settings = customers.Table.Set.Settings;
        Customers = new IdIndex(customers.Ids);
        Sites = new IdIndex([.. stores.Sites.Select(site => site.Id)]);
        Competitors = new IdIndex([.. stores.Competitors.Select(rival => rival.Id)]);
        CustomerPoints = customers.Points;
        SitePoints = [.. stores.Sites.Select(site => site.Location)];
        CompetitorPoints = [.. stores.Competitors.Select(rival => rival.Location)];
        InPlaceOf = [.. stores.Sites.Select((site, index) => StoreAtSamePlace(site.Replaces, index))];
    }

    /// <summary>Whether a filter has left places out, so that the table may name ids that the market lacks.</summary>
    public bool AreFiltered { get; init; }

    public Point?[] CustomerPoints { get; }

    public IdIndex Customers { get; }

    public IdIndex Sites { get; }

    public IdIndex Competitors { get; }

    public Point?[] SitePoints { get; }

    public Point?[] CompetitorPoints { get; }

    /// <summary>By site, the store that it replaces without standing anywhere else; else null.</summary>
    public int?[] InPlaceOf { get; }

    public NamedPlace this[ReadOnlySpan<char> text]
    {
        get
        {
            if (!_seen.TryGetValue(text, out var place))
            {
                place = Find(_settings.Clean(text).ToString());
                _seen[text] = place;
            }

            return place;
        }
    }

    public string Unmatched(string id, bool isCustomer) =>
        isCustomer
            ? Customers.Unmatched(id, "customer")
            : new IdIndex([.. Sites.Ids, .. Competitors.Ids]).Unmatched(id, "site or competitor");

    private int? StoreAtSamePlace(string? replaced, int site) =>
        replaced is not null
        && Sites.Exact(replaced) is { } store
        && (SitePoints[site] ?? SitePoints[store]) == SitePoints[store]
            ? store
            : null;

    private NamedPlace Find(string id)
    {
        var site = Sites.Exact(id);
        var competitor = Competitors.Exact(id);
        if (site is null && competitor is null)
        {
            var isApart = id.StartsWith(Columns.CompetitorPrefix, StringComparison.Ordinal);
            site = isApart ? null : Sites.Find(id);
            competitor = Competitors.Find(isApart ? id[Columns.CompetitorPrefix.Length..] : id);
        }

        return new NamedPlace(Customers.Find(id) ?? -1, site ?? -1, competitor ?? -1);
    }
}
