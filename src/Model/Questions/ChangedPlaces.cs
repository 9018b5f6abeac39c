using Cohilp.Model.Support;

namespace Cohilp.Model.Questions;

/// <summary>An instance's sites and competitors as a what-if has changed them. Never changed itself.</summary>
internal sealed record ChangedPlaces
{
    private readonly Instance _given;

    public ChangedPlaces(Instance given)
    {
        _given = given;
        Sites = [.. given.Sites.Select((site, place) => (site, place))];
        Rivals = [.. given.Competitors.Select((rival, number) => (rival, given.Sites.Length + number))];
        RivalsToday = Rivals;
        Rules = given.StoreRules;
    }

    public int Levels => _given.Levels.Length;

    /// <summary>The sites that the instance does not have.</summary>
    public IEnumerable<Site> AddedSites => Sites.Select(site => site.Site).Where(site => IsAdded(site.Id));

    private ImmutableHashSet<string> AddedIds { get; init; } = [];

    private ImmutableArray<StoreRule> Rules { get; init; }

    // The places that are neither a given site nor a given competitor.
    private ImmutableArray<Point> Added { get; init; } = [];

    // Each with its place among the given sites, the given competitors and those added, whose distances it has.
    private ImmutableArray<(Site Site, int Place)> Sites { get; init; }

    private ImmutableArray<(Competitor Rival, int Place)> Rivals { get; init; }

    private ImmutableArray<(Competitor Rival, int Place)> RivalsToday { get; }

    /// <exception cref="InputException">There is no such site.</exception>
    public Site Find(string id) => Sites[IndexOf(id)].Site;

    /// <summary>The names of the designs that a store may take. Null stands for taking none, and an empty list for a level that cannot open.</summary>
    public string?[] DesignsAt(Site site, int level) =>
        [.. Blueprints.DesignsAt(_given, site, level).Select(design => design?.Name)];

    /// <summary>The years in which a store may open at a site.</summary>
    public int[] YearsAt(Site site) => Blueprints.YearsAt(_given, site);

    /// <summary>A place, if distances to it can be known.</summary>
    public Point Check(Point place) =>
        _given.Distances switch
        {
            { Metric: Metric.Matrix, Router: null } => throw new InputException(
                "the table of distances has none to a new place; name one of the sites"
            ),
            { Router: { } roads } when !roads.Reaches(place) => throw new InputException(
                Invariant($"no road is near longitude {place.X:G7}, latitude {place.Y:G7}")
            ),
            _ => place,
        };

    public string FreeId(string stem, bool isNumbered = true)
    {
        var taken = Sites.Select(site => site.Site.Id).Concat(Rivals.Select(rival => rival.Rival.Id)).ToHashSet();
        var numbered = Enumerable.Range(1, taken.Count + 1).Select(number => Invariant($"{stem}-{number}"));
        return (isNumbered ? numbered : numbered.Prepend(stem)).First(id => !taken.Contains(id));
    }

    /// <param name="site">The new site.</param>
    /// <param name="at">The id of a site at the same place, if any.</param>
    public ChangedPlaces WithSite(Site site, string? at) =>
        this with
        {
            Sites = Sites.Add((site, PlaceOf(at))),
            AddedIds = AddedIds.Add(site.Id),
            Added = AddedWith(site.Location, at),
        };

    public ChangedPlaces WithChanged(Site site) =>
        this with
        {
            Sites = Sites.SetItem(IndexOf(site.Id), (site, PlaceOf(site.Id))),
        };

    public bool IsAdded(string site) => AddedIds.Contains(site);

    public ChangedPlaces WithMoved(Site site) =>
        this with
        {
            Sites = Sites.SetItem(IndexOf(site.Id), (site, PlaceOf(null))),
            Added = AddedWith(site.Location, null),
        };

    public ChangedPlaces WithRule(StoreRule rule) => this with { Rules = Rules.Add(rule) };

    /// <summary>Keeps today's stores and some more. A competitor who replies may use any site, so then all stay.</summary>
    public ChangedPlaces WithOnly(HashSet<string> used)
    {
        if (_given.Reaction is not null)
        {
            return this;
        }

        var kept = Sites.RemoveAll(site => site.Site.Open is null && !used.Contains(site.Site.Id));
        var ids = kept.Select(site => site.Site.Id).ToHashSet();
        var groups = kept.SelectMany(site => site.Site.Groups).ToHashSet();
        StoreRule OnKept(StoreRule rule) =>
            (
                rule.Group is { } group && !groups.Contains(group)
                    ? rule with
                    {
                        Group = null,
                        Sites = [],
                    }
                    : rule with
                    {
                        Sites = rule.Sites?.RemoveAll(id => !ids.Contains(id)),
                    }
            ) with
            {
                Weights = rule.Weights?.Where(weight => ids.Contains(weight.Key)).ToImmutableDictionary(),
            };
        return this with { Sites = kept, Rules = [.. Rules.Select(OnKept)] };
    }

    public ChangedPlaces WithRival(Competitor rival, string? at) =>
        this with
        {
            Rivals = Rivals.Add((rival, PlaceOf(at))),
            Added = AddedWith(rival.Location, at),
        };

    public ChangedPlaces WithoutRival(string id) =>
        Rivals.Any(rival => rival.Rival.Id == id)
            ? this with
            {
                Rivals = Rivals.RemoveAll(rival => rival.Rival.Id == id),
            }
            : throw Unknown("competitor", id, [.. Rivals.Select(rival => rival.Rival.Id)]);

    public Instance ToInstance() =>
        new(Parts(Rivals) with { Today = Rivals == RivalsToday ? null : Parts(RivalsToday) });

    private static InputException Unknown(string kind, string id, string[] known) =>
        new(
            $"there is no {kind} {Wording.Quote(id)}"
                + (known.Length == 0 ? "" : $"; did you mean {Wording.Quote(Wording.Nearest(id, known))}?")
        );

    private int IndexOf(string id)
    {
        for (var index = 0; index < Sites.Length; index++)
        {
            if (Sites[index].Site.Id == id)
            {
                return index;
            }
        }

        throw Unknown("site", id, [.. Sites.Select(site => site.Site.Id)]);
    }

    private int PlaceOf(string? site) =>
        site is null ? _given.Sites.Length + _given.Competitors.Length + Added.Length : Sites[IndexOf(site)].Place;

    private ImmutableArray<Point> AddedWith(Point? place, string? at) =>
        at is null ? Added.Add(place.GetValueOrDefault()) : Added;

    private InstanceParts Parts(ImmutableArray<(Competitor Rival, int Place)> rivals) =>
        _given.Parts with
        {
            Sites = [.. Sites.Select(site => site.Site)],
            Competitors = [.. rivals.Select(rival => rival.Rival)],
            Distances = _given.Distances.Regrouped(
                [.. Sites.Select(site => site.Place)],
                [.. rivals.Select(rival => rival.Place)],
                Added
            ),
            StoreRules = [.. Rules.Select(CountingResized)],
        };

    // A rule that names a store still counts it after a resize or a move.
    private StoreRule CountingResized(StoreRule rule)
    {
        foreach (var site in AddedSites.Where(added => added.Replaces is not null && !rule.NewOnly))
        {
            var store = site.Replaces ?? "";
            rule = rule with
            {
                Sites = rule.Sites?.Contains(store) == true ? rule.Sites?.Add(site.Id) : rule.Sites,
                Weights = rule.Weights?.SetItem(site.Id, rule.Weights.GetValueOrDefault(store)),
            };
        }

        return rule;
    }
}
