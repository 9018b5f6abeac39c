namespace Cohilp.Model.Constraints;

/// <summary>A store of today that need not stay, with the candidates that would replace it.</summary>
/// <param name="Store">Its site.</param>
/// <param name="Successors">Itself, and then its replacements. A plan opens at most one.</param>
internal sealed record Succession(int Store, int[] Successors)
{
    public bool IsClosedIn(ReadOnlySpan<int> layout)
    {
        foreach (var site in Successors)
        {
            if (layout[site] != Layouts.Closed)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>What each site allows by itself: its levels, and whether it may stay closed.</summary>
public sealed class SiteOptions
{
    internal const int NoStore = -1;

    private readonly int[] _levels;
    private readonly int[] _today;
    private readonly int[] _required;
    private readonly int[] _replaced;
    private readonly Lazy<ILookup<string, int>> _numbers;
    private readonly Lazy<ILookup<string, int>> _groups;

    internal SiteOptions(Instance instance)
    {
        var sites = instance.Sites;
        Columns = new ColumnNumbers(sites.Length, instance.Levels.Length);
        _numbers = new(() => sites.Index().ToLookup(site => site.Item.Id, site => site.Index, StringComparer.Ordinal));
        (PlaceOf, Places) = PlacesOf(sites);
        _groups = new(() =>
            sites
                .SelectMany((site, number) => site.Groups.Select(group => (Group: group, Site: number)))
                .ToLookup(member => member.Group, member => member.Site, StringComparer.Ordinal)
        );
        _today = [.. sites.Select(site => site.Open - 1 ?? Layouts.Closed)];
        _replaced = [.. sites.Select(site => site.Replaces is { } id ? NumbersOf(id).First() : NoStore)];
        _levels = new int[Columns.Sites];
        for (var number = 0; number < Columns.Count; number++)
        {
            var (site, level) = Columns[number];
            _levels[site] |= sites[site].Allows(level + 1) ? 1 << level : 0;
        }

        var all = Enumerable.Range(0, sites.Length);
        var replacements = all.Where(site => _replaced[site] != NoStore).ToLookup(site => _replaced[site]);
        Successions =
        [
            .. all.Where(site => sites[site].MayClose || replacements.Contains(site))
                .Select(site => new Succession(site, [site, .. replacements[site]])),
        ];
        _required = Today();
        Array.ForEach(Successions, succession => _required[succession.Store] = Layouts.Closed);
    }

    internal ColumnNumbers Columns { get; }

    /// <summary>By site, the number of its <i>place</i>. The blueprints of one site of the user's share a place, which has that site's number.</summary>
    public int[] PlaceOf { get; }

    /// <summary>By place, its sites.</summary>
    public int[][] Places { get; }

    internal Succession[] Successions { get; }

    /// <summary>Every column that some plan may have, in order.</summary>
    public IEnumerable<Column> AllowedColumns => ColumnsOf(Enumerable.Range(0, Columns.Sites));

    /// <summary>The allowed columns of some sites, in order.</summary>
    internal IEnumerable<Column> ColumnsOf(IEnumerable<int> sites) =>
        from site in sites.Order()
        from level in Enumerable.Range(0, Columns.Levels)
        where Allows(site, level)
        select new Column(site, level);

    /// <summary>Those of the blueprints of the site with an id.</summary>
    internal IEnumerable<int> NumbersOf(string id) => _numbers.Value[id];

    internal IEnumerable<int> InGroup(string group) => _groups.Value[group];

    internal bool Allows(int site, int level) =>
        level == Layouts.Closed ? IsFree(site) : (_levels[site] >> level & 1) != 0;

    /// <summary>A bit for each level that a site allows.</summary>
    internal int LevelsOf(int site) => _levels[site];

    /// <summary>Whether a plan may leave the site closed.</summary>
    internal bool IsFree(int site) => _required[site] == Layouts.Closed;

    /// <summary>Whether a store there would have to be built, as an addition or as a replacement.</summary>
    internal bool IsNew(int site) => _today[site] == Layouts.Closed;

    /// <summary>Whether a store there would add to the number of stores.</summary>
    internal bool IsAddition(int site) => IsNew(site) && _replaced[site] == NoStore;

    /// <summary>The store that a candidate would replace, or <see cref="NoStore"/>.</summary>
    internal int ReplacedBy(int site) => _replaced[site];

    /// <summary>The layout of the sites that are open already, whatever the constraints say.</summary>
    internal int[] Today() => [.. _today];

    /// <summary>The layout of the stores that every plan has.</summary>
    public int[] Required() => [.. _required];

    private static (int[] PlaceOf, int[][] Places) PlacesOf(ImmutableArray<Site> sites)
    {
        var placeOf = new int[sites.Length];
        var places = new List<int[]>();
        for (var first = 0; first < sites.Length; first += places[^1].Length)
        {
            var count = 1;
            while (first + count < sites.Length && sites[first + count].Id == sites[first].Id)
            {
                count++;
            }

            placeOf.AsSpan(first, count).Fill(places.Count);
            places.Add([.. Enumerable.Range(first, count)]);
        }

        return (placeOf, [.. places]);
    }
}
