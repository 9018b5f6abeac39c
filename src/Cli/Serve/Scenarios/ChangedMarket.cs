using Cohilp.Formats;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>An estate as a <see cref="WhatIf"/>, which is what <c>cohilp evaluate</c> scores.</summary>
internal sealed class ChangedMarket
{
    private readonly Estate _estate;

    /// <exception cref="InputException">A store or a limit does not fit the market.</exception>
    public ChangedMarket(Estate estate)
    {
        _estate = estate;
        var market = estate.Catalogue.Market;
        var limits = estate.Limits.ToDictionary(
            limit => limit.Key,
            limit => limit.Value is { } value ? Invariant($"{value:R}") : "none"
        );
        WhatIf = new WhatIf(InstanceSettings.Apply(market, limits));
        var closed = market
            .Sites.Where(site => site.Open is not null)
            .ExceptBy(estate.Stores.Select(store => store.Family), site => site.Id);
        WhatIf = closed.Aggregate(WhatIf, (before, site) => before.Close(site.Id));

        // The stores at coordinates come first, so that a solver's steps do not change the ids that they get.
        foreach (var store in estate.Stores.OrderBy(store => !store.IsHeld))
        {
            Ids[store.Key] = Place(store);
        }

        WhatIf = estate.AddedRivals.Aggregate(WhatIf, AddRival);
        WhatIf = estate.RemovedRivals.Aggregate(WhatIf, (before, rival) => before.RemoveRival(rival));
    }

    public WhatIf WhatIf { get; private set; }

    /// <summary>By a store's key, the id of its site in the what-if.</summary>
    public Dictionary<string, string> Ids { get; } = [];

    /// <summary>The market for a solver, with a rule for each thing that the user has decided.</summary>
    public Instance ForSolver()
    {
        var held = _estate.Stores.Where(store => store.IsHeld).Select(store => store.Key).ToHashSet();
        // A candidate's store that has been moved has left its site for good.
        bool IsShut(Site site) =>
            Ids.TryGetValue(site.Id, out var now)
                ? now != site.Id
                : _estate.Shut.Contains(site.Id) || (site.Replaces is { } store && _estate.Shut.Contains(store));

        var ruled = held.Aggregate(WhatIf, (before, key) => before.Keep(Ids[key]));
        ruled = _estate
            .Pinned.Except(held)
            .Where(key => _estate.Catalogue.Site(key) is not null)
            .Aggregate(ruled, (before, site) => before.Require(site, isOpen: true));
        return _estate
            .Catalogue.Market.Sites.Where(IsShut)
            .Aggregate(ruled, (before, site) => before.Require(site.Id, isOpen: false))
            .ToInstance();
    }

    private static WhatIf AddRival(WhatIf before, AddedRival rival) =>
        rival.Site is { } site
            ? before.AddRival(site.Id, rival.Size, rival.Level)
            : before.AddRivalAt(rival.Place.GetValueOrDefault(), rival.Size, rival.Level);

    private string Place(Store store)
    {
        var id = store.Site switch
        {
            null => Changed(WhatIf.OpenAt(store.Place.GetValueOrDefault(), store.Level, design: store.Design), ""),
            { Open: null } site => Changed(WhatIf.Open(site.Id, store.Level, design: store.Design), ""),
            var today => today.Id,
        };
        id = store.Size is { } size && size != store.Site?.Attractiveness ? Changed(WhatIf.Resize(id, size), id) : id;
        id = store is { Site: not null, Place: { } place } ? Changed(WhatIf.Move(id, place), id) : id;

        id = store.Year is { } year ? Changed(WhatIf.Schedule(id, year), id) : id;

        // A store of today gets a design only once a resize or a move has replaced it.
        return store is { Site.Open: not null, Design: { } design } ? Changed(WhatIf.Redesign(id, design), id) : id;
    }

    // Takes a change over, and returns the id that its store has afterwards.
    private string Changed(WhatIf after, string idBefore)
    {
        var added = after
            .Plan.Facilities.ExceptBy(WhatIf.Plan.Facilities.Select(store => store.Site), store => store.Site)
            .ToList();
        WhatIf = after;
        return added is [var store] ? store.Site : idBefore;
    }
}
