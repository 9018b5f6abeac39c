using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Experiments.Reports.Pages;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Serve.Views;

/// <summary>What the page shows of a scored scenario. Each figure is taken from <see cref="PlanDetails"/> as it stands.</summary>
internal sealed class ScenarioView(ScoredScenario scenario)
{
    private PlanDetails Details => scenario.Details;

    private Instance Instance => Details.Instance;

    private Evaluation Plan => Details.Plan;

    private Estate Estate => scenario.Replay.Estate;

    private InstanceReading Reading => scenario.Market.Reading;

    private PlaceNames Names => scenario.Decision.Names;

    /// <summary>The map may show one future or one year, while the figures stay those of all.</summary>
    public object Outcome(string? future = null, int? year = null)
    {
        var shown = Shown(future, year);
        var changes = new ChangeSentences(Details, Names, new Money(Reading.Labels.Currency));
        var stores = Estate.Stores.ToDictionary(store => store.Key);
        var today = Details.Baseline?.Facilities.ToDictionary(store => store.Site) ?? [];

        // A reply's stores come last, and no step can remove them.
        var addedRivals = Details.AddedCompetitors.Zip(Estate.AddedRivals, (rival, step) => Rival(rival, step.Key));
        var replies = Details.Competitors.Skip(Instance.Competitors.Length).Select(rival => Rival(rival, null));
        return new
        {
            Basis = Proofs.KeyOf(scenario.Market.Revision, scenario.Replay.Held()),
            scenario.Result.Profit,
            Plan.Revenue,
            Share = Plan.MarketShare,
            Plan.Investment,
            scenario.Decision.Payback,
            Today = new { Profit = Details.Baseline?.Profit ?? 0, Share = Details.Baseline?.MarketShare ?? 0 },
            ByRivals = Details.EffectOfCompetitors,
            OwnLoss = Plan.Facilities.Zip(Details.RevenueBefore, (store, before) => before - store.Revenue).Sum(),
            scenario.Decision.BrokenRules,
            Proof = scenario.Result.Bound is null ? null : scenario.Decision.Verdict,
            Notes = new[]
            {
                PlanText.Reply(Plan, Names.Site),
                scenario.Result.Bound is null ? scenario.Result.Note : null,
                scenario.Decision.Trust,
            }.OfType<string>(),
            Steps = scenario.Replay.Steps.Select(one => new
            {
                Text = StepSentences.Of(one, scenario),
                one.Key,
                one.Fault,
            }),
            OurChanges = changes.Ours(),
            RivalChanges = changes.OfRivals(),
            scenario.Story.Conditions,
            Limits = Estate.Limits.Select(limit => new { limit.Key, limit.Value }),
            Estate.Pinned,
            Estate.Shut,
            Stores = Plan.Facilities.Select(
                (store, n) =>
                    Store(n, stores[scenario.KeyOf(store.Site)], today.GetValueOrDefault(store.Replaces ?? store.Site))
            ),
            Plan.Closed,
            AddedRivals = addedRivals.Concat(replies),
            Estate.RemovedRivals,
            Shares = SharesInThousandths(shown),
            Outlook = Details.Outlook is null ? null : new OutlookView(scenario).Of(shown, future, year),
        };
    }

    /// <summary>A store's trade areas, and with roads its travel times.</summary>
    public object Areas(string key)
    {
        var number = Plan
            .Facilities.Select(facility => facility.Site)
            .ToList()
            .IndexOf(scenario.Ids.GetValueOrDefault(key, ""));
        var site =
            number >= 0 ? Details.Sites[number] : throw new InputException($"site {Wording.Quote(key)} has no store");
        var travel = Instance.Sites[site].Location is { } place ? Reading.Shapes.Roads?.AreasAround(place) : null;
        return new { Trade = TradeArea.Of(Details, [site])[0], Travel = MapGeometry.Flat(travel ?? []) };
    }

    /// <summary>Where one customer shops.</summary>
    public object Purchases(int customer, string? future, int? year)
    {
        if (customer < 0 || customer >= Instance.Customers.Length)
        {
            throw new InputException(Invariant($"there is no customer number {customer}"));
        }

        object Described(Purchase purchase)
        {
            var (name, place) = purchase.IsOurs
                ? (Names.Site(Instance.Sites[purchase.Store].Id), Instance.Sites[purchase.Store].Location)
                : (Names.Rival(Details.Competitors[purchase.Store]), Details.Competitors[purchase.Store].Location);
            return new
            {
                name,
                place?.X,
                place?.Y,
                purchase.IsOurs,
                purchase.Amount,
            };
        }

        return Shown(future, year).Of(customer).Select(Described).ToArray();
    }

    /// <summary>By site of the market, what one more store would add there; null where none can be added.</summary>
    public double?[] Gains(CancellationToken cancellation)
    {
        var gains = new double?[Reading.Instance.Sites.Length];
        int[] free =
        [
            .. Enumerable
                .Range(0, gains.Length)
                .Except(Details.Sites)
                .Where(site => Instance.Sites[site] is { Open: null, Replaces: null, Levels: null or [_, ..] }),
        ];
        var found = Details.GainsOfOneMore(free.TakeWhile(_ => !cancellation.IsCancellationRequested));
        foreach (var (site, gain) in free.Zip(found))
        {
            gains[site] = double.IsFinite(gain) ? gain : null;
        }

        return gains;
    }

    private Spending Shown(string? future, int? year) =>
        future is null && year is null ? Details.Spending : Details.Spending.In(future, year);

    private object Rival(Competitor rival, string? key) =>
        MarketView.Rival(rival with { Id = key ?? rival.Id }, Names.Rival(rival), null, isReply: key is null);

    // A store that is moved, resized or replaced is compared with its own figures of today.
    private object Store(int number, Store own, FacilityOutcome? today)
    {
        var store = Plan.Facilities[number];
        var site = Instance.Sites[Details.Sites[number]];
        var place = site.Location;
        return new
        {
            Id = own.Key,
            Name = Names.Site(store.Site),
            StepName = own.Name,
            place?.X,
            place?.Y,
            store.Level,
            Size = store.Attractiveness,
            store.Design,
            Designs = Instance.DesignsAt(site, store.Level),
            store.Opens,
            Years = Instance.YearsAt(site),
            store.Revenue,
            store.Cost,
            Profit = Plan.Margin * store.Revenue - store.Cost,
            Today = today is null ? null : new { today.Revenue, Size = today.Attractiveness },
            IsMoved = own is { Site: not null, Place: not null },
            own.IsHeld,
            FromOwn = Details.Sources[number]?.OwnStores,
            LossIfClosed = Details.ClosingLoss[number],
            Replaces = own.Family == own.Key ? null : scenario.NameOf(own.Family),
        };
    }

    // Whole numbers keep the answer short for a hundred thousand customers. An area without demand has no share.
    private static int?[] SharesInThousandths(Spending spending) =>
        [
            .. spending.Demand.Zip(spending.WithUs(), (byService, ours) =>
                byService.Sum() is > 0 and var demand ? (int)Math.Round(1000 * ours / demand) : (int?)null
            ),
        ];
}
