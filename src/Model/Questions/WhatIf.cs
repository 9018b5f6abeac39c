using Cohilp.Model.Markets;
using Cohilp.Model.Questions;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model;

/// <summary>
/// Changes to today's stores, or to a plan, and to the competitor's, to be scored whatever the rules say. Each change gives a
/// new what-if. Levels count from 1, and may be left out where only one is possible.
/// </summary>
public sealed record WhatIf
{
    /// <summary>Begins with a plan, or else with today's stores.</summary>
    /// <exception cref="InputException">The plan has a site or a level that the instance does not.</exception>
    public WhatIf(Instance instance, Plan? plan = null)
    {
        Places = new ChangedPlaces(instance);
        var today = instance.Sites.Where(site => site.Open is not null);
        Plan = plan ?? new Plan(today.Select(site => new Facility(site.Id, site.Open.GetValueOrDefault())));
        if (plan is not null)
        {
            new PlanReader(new Market(instance)).UncheckedLayout(plan);
        }
    }

    /// <summary>The stores that stand after the changes.</summary>
    public Plan Plan { get; private init; }

    private ChangedPlaces Places { get; init; }

    // The stores that were closed although the instance does not let them.
    private ImmutableArray<string> ForcedToClose { get; init; } = [];

    /// <summary>Opens a store at a site as early as it can, and removes any that it replaces.</summary>
    /// <param name="site">The site's id.</param>
    /// <param name="level">The level.</param>
    /// <param name="attractiveness">Null for the site's own, or else the best.</param>
    /// <param name="design">It may be left out where the site allows only one, or none.</param>
    /// <exception cref="InputException">The site is unknown, has a store, or does not allow the level or the design.</exception>
    public WhatIf Open(string site, int? level = null, double? attractiveness = null, string? design = null)
    {
        var found = Places.Find(site);
        if (Plan.Facilities.Any(store => store.Site == site))
        {
            throw new InputException($"site {Wording.Quote(site)} has a store already");
        }

        int[] allowed = [.. Enumerable.Range(1, Places.Levels).Where(each => Places.DesignsAt(found, each).Length > 0)];
        var chosen = ChooseLevel(level, allowed, $"site {Wording.Quote(site)}");
        var family = found.Replaces ?? site;
        var others = Plan.Facilities.Where(store => (Places.Find(store.Site).Replaces ?? store.Site) != family);
        var opened = this with
        {
            Plan = With(
                others.Append(
                    new Facility(site, chosen)
                    {
                        Design = ChooseDesign(found, chosen, design),
                        Opens = Places.YearsAt(found) is [> 1 and var first, ..] ? first : null,
                    }
                )
            ),
        };
        return attractiveness is { } size ? opened.Resize(site, size) : opened;
    }

    /// <summary>Opens a store at a new place, at its level's costs. Its id is <c>new-1</c> and so on.</summary>
    /// <exception cref="InputException">No road is near, or a table of distances has none for that place.</exception>
    public WhatIf OpenAt(Point place, int? level = null, double? attractiveness = null, string? design = null)
    {
        var site = new Site(Places.FreeId("new"), Places.Check(place));
        return (this with { Places = Places.WithSite(site, at: null) }).Open(site.Id, level, attractiveness, design);
    }

    /// <summary>Closes a store, also one that the instance does not let close.</summary>
    /// <exception cref="InputException">There is no store at that site.</exception>
    public WhatIf Close(string site)
    {
        var store = Places.Find(Places.Find(StoreAt(site).Site).Replaces ?? site);
        var rest = this with { Plan = With(Plan.Facilities.Where(other => other.Site != site)) };
        return store.Open is null || store.MayClose
            ? rest
            : rest with
            {
                Places = Places.WithChanged(store with { MayClose = true }),
                ForcedToClose = ForcedToClose.Add(store.Id),
            };
    }

    /// <summary>Gives a store another attractiveness. One of today is replaced by <c>ID-resized</c>, so today's figures stand.</summary>
    /// <exception cref="InputException">There is no store at that site.</exception>
    public WhatIf Resize(string site, double attractiveness)
    {
        var store = StoreAt(site);
        var resized = Places.Find(site) with { Attractiveness = attractiveness };
        var others = Plan.Facilities.Where(other => other.Site != site);
        if (resized.Open is null)
        {
            return this with
            {
                Places = Places.WithChanged(resized),
                Plan = With(others.Append(store with { Attractiveness = null })),
            };
        }

        var successor = resized with
        {
            Id = Places.FreeId($"{site}-resized", isNumbered: false),
            Open = null,
            MayClose = false,
            ClosingCost = 0,
            Replaces = site,
            Investment = [.. Enumerable.Repeat(0.0, Places.Levels)],
        };
        return this with
        {
            Places = Places.WithSite(successor, at: site),
            Plan = With(others.Append(Succeeding(store with { Attractiveness = null }, successor))),
        };
    }

    /// <summary>Gives a store that is not one of today's another design.</summary>
    /// <exception cref="InputException">There is no store at that site, or it does not allow the design.</exception>
    public WhatIf Redesign(string site, string design)
    {
        var store = StoreAt(site);
        var changed = store with
        {
            Design = ChooseDesign(Places.Find(site), store.Level, design),
            Attractiveness = null,
        };
        return this with { Plan = With(Plan.Facilities.Replace(store, changed)) };
    }

    /// <summary>Has a new store open in another year, which must be one of the horizon's phases.</summary>
    /// <exception cref="InputException">There is no store at that site, or it cannot open then.</exception>
    public WhatIf Schedule(string site, int year)
    {
        var store = StoreAt(site);
        var years = Places.YearsAt(Places.Find(site));
        return years.Contains(year)
            ? this with
            {
                Plan = With(Plan.Facilities.Replace(store, store with { Opens = year })),
            }
            : throw new InputException($"site {Wording.Quote(site)} can open only in {Wording.Years(years)}");
    }

    /// <summary>
    /// Moves a store to a new place, at its level and size. One of the instance's sites is left for <c>ID-moved</c>, which
    /// has its level's investment, and which replaces it if it is a store of today.
    /// </summary>
    /// <exception cref="InputException">There is no store at that site, or the place has no distances.</exception>
    public WhatIf Move(string site, Point place)
    {
        var store = StoreAt(site);
        var found = Places.Find(site);
        var moved = found with { Location = Places.Check(place) };
        if (Places.IsAdded(site))
        {
            return this with { Places = Places.WithMoved(moved with { Investment = null }) };
        }

        var successor = moved with
        {
            Id = Places.FreeId($"{site}-moved", isNumbered: false),
            Open = null,
            MayClose = false,
            ClosingCost = 0,
            Levels = [store.Level],
            Replaces = found.Open is null ? found.Replaces : site,
            Investment = null,
        };
        return this with
        {
            Places = Places.WithSite(successor, at: null),
            Plan = With(Plan.Facilities.Replace(store, Succeeding(store, successor))),
        };
    }

    /// <summary>Adds the rule that a site has a store, or that it has none.</summary>
    /// <exception cref="InputException">The site is unknown.</exception>
    public WhatIf Require(string site, bool isOpen) =>
        this with
        {
            Places = Places.WithRule(
                new StoreRule($"{site} is {(isOpen ? "pinned" : "banned")}")
                {
                    Sites = [Places.Find(site).Id],
                    Min = isOpen ? 1 : null,
                    Max = isOpen ? null : 0,
                }
            ),
        };

    /// <summary>Adds the rule that a store stays, with the level, the design and the year that it has.</summary>
    /// <exception cref="InputException">There is no store at that site.</exception>
    public WhatIf Keep(string site) =>
        (
            this with
            {
                Places = Places.WithChanged(
                    Places.Find(site) with
                    {
                        Levels = [StoreAt(site).Level],
                        Years =
                            Places.YearsAt(Places.Find(site)).Length > 1
                                ? [StoreAt(site).Opens ?? 1]
                                : Places.Find(site).Years,
                        Designs = StoreAt(site).Design is { } design ? [design] : Places.Find(site).Designs,
                    }
                ),
            }
        ).Require(site, isOpen: true);

    /// <summary>The changed market with all its rules, for a solver. A place that was added is a candidate while it has a store.</summary>
    /// <exception cref="InputException">A change leaves a market that is not valid.</exception>
    public Instance ToInstance()
    {
        var used = Plan.Facilities.Select(store => store.Site).ToHashSet();
        var abandoned = Places.AddedSites.Where(site => !used.Contains(site.Id));
        return abandoned
            .Aggregate(Places, (places, site) => places.WithChanged(site with { Levels = [] }))
            .ToInstance();
    }

    /// <summary>The same without the candidates that the plan does not use, which is quicker to score in a large market.</summary>
    public WhatIf WithoutUnusedSites() =>
        this with
        {
            Places = Places.WithOnly([.. Plan.Facilities.Select(store => store.Site)]),
        };

    /// <summary>Gives the competitor a store at one of our sites. Its id is <c>rival-1</c> and so on.</summary>
    /// <exception cref="InputException">The site is unknown.</exception>
    public WhatIf AddRival(string site, double attractiveness, int? level = null) =>
        this with
        {
            Places = Places.WithRival(Rival(Places.Find(site).Location, level, attractiveness), at: site),
        };

    /// <summary>Gives the competitor a store at a new place.</summary>
    /// <exception cref="InputException">No road is near, or a table of distances has none for that place.</exception>
    public WhatIf AddRivalAt(Point place, double attractiveness, int? level = null) =>
        this with
        {
            Places = Places.WithRival(Rival(Places.Check(place), level, attractiveness), at: null),
        };

    /// <summary>Closes one of the competitor's stores.</summary>
    /// <exception cref="InputException">There is no such competitor.</exception>
    public WhatIf RemoveRival(string competitor) => this with { Places = Places.WithoutRival(competitor) };

    /// <summary>Scores the changes. The result's <see cref="SolveResult.BrokenRules"/> names each rule that they break.</summary>
    /// <returns>The changed market without those rules, which the result belongs to, and the result.</returns>
    /// <exception cref="InputException">A change leaves a market that is not valid.</exception>
    public (Instance Instance, SolveResult Result) Evaluate(
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var (market, result) = Score(options, cancellation);
        return (market.Stated, result);
    }

    /// <summary>The same with the plan's details, which is quicker than working them out afterwards.</summary>
    /// <exception cref="InputException">A change leaves a market that is not valid.</exception>
    public (PlanDetails Details, SolveResult Result) Explain(
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var (market, result) = Score(options, cancellation);
        return (
            new PlanDetails(market, result.Best ?? throw new InvalidOperationException("A what-if has a plan.")),
            result
        );
    }

    private (Market Market, SolveResult Result) Score(SolveOptions? options, CancellationToken cancellation)
    {
        options ??= new SolveOptions();
        var ruled = new Market(Places.ToInstance(), options.Threads);
        var layout = new PlanReader(ruled).UncheckedLayout(Plan);
        var broken = Array.FindAll(ruled.Rules.Constraints, constraint => !constraint.IsKeptBy(layout));
        var lifted = broken.Aggregate(ruled.Stated.Parts, (parts, rule) => rule.Lift(parts) ?? parts);
        var market = broken.Length == 0 ? ruled : new Market(new Instance(lifted), options.Threads);
        var result = SolveResult.Evaluate(market.Stated, Plan, options with { Prepared = market }, cancellation);
        var forbidden = ForcedToClose
            .Intersect(result.Best?.Closed ?? [])
            .Select(id => $"site {Wording.Quote(id)} may not close");
        return (market, result with { BrokenRules = [.. forbidden, .. broken.Select(rule => rule.Explain(layout))] });
    }

    private static int ChooseLevel(int? level, int[] allowed, string owner) =>
        (level, allowed) switch
        {
            ({ } given, _) when allowed.Contains(given) => given,
            ({ } given, _) => throw new InputException($"{owner} does not allow level {given}"),
            (_, [var only]) => only,
            (_, []) => throw new InputException($"{owner} allows no level"),
            _ => throw new InputException($"{owner} needs a level, one of {string.Join(", ", allowed)}"),
        };

    private string? ChooseDesign(Site site, int level, string? design)
    {
        var allowed = Places.DesignsAt(site, level);
        var choices = allowed is [null]
            ? "takes no design"
            : $"takes one of the designs {string.Join(", ", allowed.Select(name => Wording.Quote(name ?? "")))}";
        return allowed.Contains(design) ? design
            : design is null && allowed is [var only] ? only
            : throw new InputException(
                $"site {Wording.Quote(site.Id)} {choices}"
                    + (design is null ? "; name one" : $", not {Wording.Quote(design)}")
            );
    }

    // A store of today has no design, but its replacement must take one if its level has any.
    private Facility Succeeding(Facility store, Site successor) =>
        store with
        {
            Site = successor.Id,
            Design = store.Design ?? Places.DesignsAt(successor, store.Level).FirstOrDefault(),
        };

    private Competitor Rival(Point? place, int? level, double attractiveness) =>
        new(
            Places.FreeId("rival"),
            place,
            ChooseLevel(level, [.. Enumerable.Range(1, Places.Levels)], "a rival"),
            attractiveness
        );

    private Facility StoreAt(string site)
    {
        var id = Places.Find(site).Id;
        return Plan.Facilities.Where(store => store.Site == id).ToArray() is [var found]
            ? found
            : throw new InputException($"site {Wording.Quote(site)} has no store");
    }

    private Plan With(IEnumerable<Facility> facilities) => new(facilities, Plan.Attractiveness);
}
