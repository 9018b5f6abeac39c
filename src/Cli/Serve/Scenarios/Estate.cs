using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>A store of ours that stands in a scenario.</summary>
/// <param name="Key">Its site's id, or else the name that its step gave it. A move or a resize does not change it.</param>
/// <param name="Site">Null for one that was put at coordinates.</param>
/// <param name="Level">Null where its site leaves no choice.</param>
internal sealed record Store(string Key, Site? Site, int? Level)
{
    /// <summary>How a step names it.</summary>
    public required string Name { get; init; }

    /// <summary>Null where it stands at its site.</summary>
    public Point? Place { get; init; }

    /// <summary>Null where it has its site's, or else the best.</summary>
    public double? Size { get; init; }

    /// <summary>Null where its site leaves no choice.</summary>
    public string? Design { get; init; }

    /// <summary>Null for the first year that its site allows.</summary>
    public int? Year { get; init; }

    /// <summary>Whether the user has opened, moved or resized it, so that the solver must keep it.</summary>
    public bool IsHeld { get; init; }

    /// <summary>A store of today and its replacements are one family, of which only one can stand.</summary>
    public string Family => Site?.Replaces ?? Key;
}

/// <summary>A competitor's store that a step has added, at a site or else at coordinates.</summary>
internal sealed record AddedRival(string Key, Site? Site, Point? Place, int? Level, double Size);

/// <summary>What stands after some steps, however it came about. Never changed itself.</summary>
internal sealed record Estate
{
    public Estate(Catalogue catalogue)
    {
        Catalogue = catalogue;
        Stores =
        [
            .. catalogue
                .Market.Sites.Where(site => site.Open is not null)
                .Select(site => new Store(site.Id, site, site.Open) { Name = site.Id }),
        ];
    }

    public static string[] LimitKeys { get; } = ["maxNew", "budget", "spacing", "maxLoss"];

    public Catalogue Catalogue { get; }

    public ImmutableList<Store> Stores { get; private init; }

    /// <summary>The keys of the sites that must have a store.</summary>
    public ImmutableSortedSet<string> Pinned { get; private init; } = [];

    /// <summary>The keys of those that the user has banned, or closed by hand.</summary>
    public ImmutableSortedSet<string> Shut { get; private init; } = [];

    public ImmutableList<AddedRival> AddedRivals { get; private init; } = [];

    public ImmutableList<string> RemovedRivals { get; private init; } = [];

    /// <summary>A null lifts the market's own.</summary>
    public ImmutableSortedDictionary<string, double?> Limits { get; private init; } =
        ImmutableSortedDictionary<string, double?>.Empty;

    /// <summary>By the name that a step gave a store, its key.</summary>
    private ImmutableDictionary<string, string> Given { get; init; } = [];

    /// <summary>The key of the store, site, competitor or limit that a step is about.</summary>
    /// <exception cref="InputException">The market has no such thing.</exception>
    public string KeyOf(Step step) =>
        step switch
        {
            { Kind: StepKind.Limit } => Array.Find(LimitKeys, key => key == step.Name)
                ?? throw new InputException($"the limits are {string.Join(", ", LimitKeys)}"),
            { Kind: StepKind.AddRival } => step.As ?? throw Lacks("a name"),
            { Kind: StepKind.RemoveRival, Name: { } name } => AddedRivals.Find(rival => rival.Key == name)?.Key
                ?? Catalogue.Rival(name, step.Place()).Id,
            { Name: { } name } => Given.GetValueOrDefault(name) ?? Catalogue.SiteNamed(name).Id,
            _ when step.Place() is { } place => Catalogue.GridSiteAt(place)?.Id
                ?? (
                    step.Kind == StepKind.Open
                        ? step.As ?? throw Lacks("a name")
                        : throw new InputException("the grid has no site at that place")
                ),
            _ => throw Lacks("its place"),
        };

    public string FamilyOf(string key) => Catalogue.Site(key)?.Replaces ?? key;

    /// <exception cref="InputException">The step does not fit.</exception>
    public Estate After(Step step)
    {
        var key = KeyOf(step);
        if (step.BySolver && IsUsersOwn(step, key))
        {
            throw new InputException("a step of yours has decided this store");
        }

        return step.Kind switch
        {
            StepKind.Open => Open(step, key),
            StepKind.Close => Close(StoreAt(key), step.BySolver),
            StepKind.Resize => Changed(key, step, store => store with { Size = step.Size ?? throw Lacks("its size") }),
            StepKind.Move => Changed(key, step, store =>
                store with
                {
                    Place = step.Place() ?? throw Lacks("its place"),
                }
            ),
            StepKind.Redesign => Changed(key, step, store =>
                store with
                {
                    Design = step.Design ?? throw Lacks("its design"),
                }
            ),
            StepKind.Schedule => Changed(key, step, store =>
                store with
                {
                    Year = step.Year ?? throw Lacks("its year"),
                }
            ),
            StepKind.Pin => this with { Pinned = Pinned.Add(key), Shut = Shut.Remove(key) },
            StepKind.Ban => Ban(key),
            StepKind.AddRival => this with { AddedRivals = AddedRivals.Add(Rival(step, key)) },
            StepKind.RemoveRival => RemoveRival(key),
            _ => this with { Limits = Limits.SetItem(key, step.Size) },
        };
    }

    private static InputException Lacks(string what) => new($"the step lacks {what}");

    private bool IsUsersOwn(Step step, string key) =>
        step.Kind switch
        {
            StepKind.Open => Shut.Contains(key)
                || Shut.Contains(FamilyOf(key))
                || Stores.Exists(store =>
                    store.Family == FamilyOf(key) && (store.IsHeld || Pinned.Contains(store.Key))
                ),
            StepKind.Close => StoreAt(key).IsHeld || Pinned.Contains(key),
            _ => StoreAt(key).Size is not null,
        };

    private Store StoreAt(string key) =>
        Stores.Find(store => store.Key == key) ?? throw new InputException("no store stands there");

    private int? LevelOf(Step step) => step.Level is { } name ? Catalogue.Level(name) : null;

    private Estate Open(Step step, string key)
    {
        if (Stores.Exists(store => store.Key == key))
        {
            throw new InputException("a store stands there already");
        }

        var site = step.Name is null && step.As == key ? null : Catalogue.Site(key);
        var store = new Store(key, site, site?.Open ?? LevelOf(step))
        {
            Name = step.As ?? step.Name ?? throw Lacks("a name"),
            Place = site is null ? step.Place() ?? throw Lacks("its place") : null,
            Size = step.Size,
            Design = step.Design,
            Year = step.Year,
            IsHeld = !step.BySolver,
        };
        return this with
        {
            Stores = Stores.RemoveAll(other => other.Family == store.Family).Add(store),
            Shut = Shut.Remove(key),
            Given = step.As is { } name ? Given.SetItem(name, key) : Given,
        };
    }

    private Estate Close(Store store, bool bySolver) =>
        this with
        {
            Stores = Stores.Remove(store),
            Pinned = Pinned.Remove(store.Key),
            Shut = bySolver ? Shut : Shut.Add(store.Key).Add(store.Family),
        };

    // A replacement that is banned gives way to its store of today.
    private Estate Ban(string key)
    {
        var banned = this with { Pinned = Pinned.Remove(key), Shut = Shut.Add(key) };
        if (Stores.Find(store => store.Key == key) is not { } standing)
        {
            return banned;
        }

        Store[] back =
            standing.Family != key && Catalogue.Site(standing.Family) is { } today && !Shut.Contains(today.Id)
                ? [new Store(today.Id, today, today.Open) { Name = today.Id }]
                : [];
        return banned with { Stores = Stores.Remove(standing).AddRange(back) };
    }

    private Estate Changed(string key, Step step, Func<Store, Store> change)
    {
        var store = StoreAt(key);
        return this with
        {
            Stores = Stores.Replace(store, change(store) with { IsHeld = store.IsHeld || !step.BySolver }),
        };
    }

    private AddedRival Rival(Step step, string key) =>
        step.Name is { } site
            ? new(key, Catalogue.SiteNamed(site), null, LevelOf(step), step.Size ?? throw Lacks("its size"))
            : new(
                key,
                null,
                step.Place() ?? throw Lacks("its place"),
                LevelOf(step),
                step.Size ?? throw Lacks("its size")
            );

    private Estate RemoveRival(string key) =>
        AddedRivals.Exists(rival => rival.Key == key)
            ? this with
            {
                AddedRivals = AddedRivals.RemoveAll(rival => rival.Key == key),
            }
        : RemovedRivals.Contains(key) ? throw new InputException("that competitor is gone already")
        : this with { RemovedRivals = RemovedRivals.Add(key) };
}
