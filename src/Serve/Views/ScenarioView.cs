using Cohilp.Reports.Pages;

namespace Cohilp.Serve.Views;

/// <summary>What the page shows of a scored scenario. Each figure is taken from <see cref="PlanDetails"/> as it stands.</summary>
internal sealed class ScenarioView(InstanceReading reading, PlanDetails details, SolveResult result)
{
    private Instance Instance => details.Instance;

    private Evaluation Plan => details.Plan;

    public object Outcome()
    {
        var given = reading.Instance.Competitors.ToHashSet();
        var standing = details.Competitors.ToHashSet();
        string?[] notes =
        [
            result.Bound is null ? null : PlanText.Verdict(Instance, result),
            PlanText.Reply(Plan),
            result.Note,
        ];
        return new
        {
            result.Profit,
            Plan.Revenue,
            Share = Plan.MarketShare,
            Plan.Investment,
            new Decision(details, result, reading.Labels).Payback,
            Today = new { Profit = details.Baseline?.Profit ?? 0, Share = details.Baseline?.MarketShare ?? 0 },
            OwnLoss = Plan.Facilities.Zip(details.RevenueBefore, (store, before) => before - store.Revenue).Sum(),
            result.BrokenRules,
            Notes = notes.OfType<string>(),
            Stores = Plan.Facilities.Select(Store),
            Plan.Closed,
            AddedRivals = details.Competitors.Where(rival => !given.Contains(rival)).Select(MarketView.Rival),
            RemovedRivals = reading
                .Instance.Competitors.Where(rival => !standing.Contains(rival))
                .Select(rival => rival.Id),
            Shares = SharesInThousandths(),
        };
    }

    /// <summary>A store's trade areas, and with roads its travel times.</summary>
    public object Areas(string store)
    {
        var number = Plan.Facilities.Select(facility => facility.Site).ToList().IndexOf(store);
        var site =
            number >= 0 ? details.Sites[number] : throw new InputException($"site {Wording.Quote(store)} has no store");
        var travel = Instance.Sites[site].Location is { } place ? reading.Shapes.Roads?.AreasAround(place) : null;
        return new { Trade = MapGeometry.TradeAreas(details, [site])[0], Travel = MapGeometry.Flat(travel ?? []) };
    }

    /// <summary>Where one customer shops.</summary>
    public object Purchases(int customer)
    {
        if (customer < 0 || customer >= Instance.Customers.Length)
        {
            throw new InputException(Invariant($"there is no customer number {customer}"));
        }

        object Shown(Purchase purchase)
        {
            var (id, place) = purchase.IsOurs
                ? (Instance.Sites[purchase.Store].Id, Instance.Sites[purchase.Store].Location)
                : (details.Competitors[purchase.Store].Id, details.Competitors[purchase.Store].Location);
            return new
            {
                id,
                place?.X,
                place?.Y,
                purchase.IsOurs,
                purchase.Amount,
            };
        }

        return details.Spending.Of(customer).Select(Shown).ToArray();
    }

    /// <summary>By site of the market, what one more store would add there; null where none can be added.</summary>
    public double?[] Gains(CancellationToken cancellation)
    {
        var gains = new double?[reading.Instance.Sites.Length];
        int[] free =
        [
            .. Enumerable
                .Range(0, gains.Length)
                .Except(details.Sites)
                .Where(site => Instance.Sites[site] is { Open: null, Replaces: null, Levels: null or [_, ..] }),
        ];
        var found = details.GainsOfOneMore(free.TakeWhile(_ => !cancellation.IsCancellationRequested));
        foreach (var (site, gain) in free.Zip(found))
        {
            gains[site] = double.IsFinite(gain) ? gain : null;
        }

        return gains;
    }

    private object Store(FacilityOutcome store, int number)
    {
        var place = Instance.Sites[details.Sites[number]].Location;
        return new
        {
            Id = store.Site,
            place?.X,
            place?.Y,
            store.Level,
            Size = store.Attractiveness,
            store.Revenue,
            Before = details.RevenueBefore[number],
            FromOwn = details.Sources[number]?.OwnStores,
            store.Cost,
            LossIfClosed = details.ClosingLoss[number],
            store.Replaces,
        };
    }

    // Whole numbers keep the answer short for a hundred thousand customers.
    private int[] SharesInThousandths() =>
        [
            .. Instance.Customers.Zip(details.Spending.WithUs(), (customer, ours) =>
                ours > 0 ? (int)Math.Round(1000 * ours / customer.Demand.Sum()) : 0
            ),
        ];
}
