using System.Text.Json.Nodes;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>A plan's places and what to say about each, for report.js. Assets/report.d.ts describes them.</summary>
internal sealed class MapData(PlanDetails details, MapShapes shapes, PlaceNames names)
{
    // Of more stores than this, the new ones get their areas first.
    private const int MostWithAreas = 100;

    private readonly Instance _instance = details.Instance;

    private bool HasStoresToday => details.Baseline is not null;

    private IEnumerable<int> StoreNumbers => Enumerable.Range(0, details.Sites.Length);

    private IEnumerable<StoreChange> Vacated =>
        details.Changes.Where(change => change.Kind is ChangeKind.Closes or ChangeKind.Moves);

    /// <summary>It is null if no customer has coordinates.</summary>
    public JsonObject? ToJson()
    {
        if (_instance.Customers.All(customer => customer.Location is null))
        {
            return null;
        }

        int[] withAreas = [.. StoreNumbers.OrderByDescending(IsNew).Take(MostWithAreas)];
        var tradeAreas = withAreas
            .Zip(TradeArea.Of(details, Array.ConvertAll(withAreas, n => details.Sites[n])))
            .ToDictionary();
        var more = new
        {
            Note = (
                shapes.Customers.Length > 0
                    ? "Customers' areas are darker where we win more. "
                    : "Circles are customers, sized by demand. "
            ) + "A store's solid line is the first that encloses 60% of its revenue, and the dashed one 80%. ",
            Legend = Legend().Where(entry => entry.IsShown).Select(entry => new { entry.Look, entry.Text }),
            WeighsSeveral = _instance.Rules.HasFlag(ModelRules.SeveralOfOurs),
            Services = Enumerable.Range(0, _instance.Levels.Length).Select(Service),
            Stores = StoreNumbers
                .AsParallel()
                .AsOrdered()
                .Select(n => Store(n, tradeAreas.GetValueOrDefault(n)))
                .ToArray(),
            Rivals = details.Competitors.Select(Rival),
            Vacated = Vacated.Select(Change),
            Candidates = GridCandidates(),
        };
        var stores = details
            .Sites.Select(site => _instance.Sites[site].Location)
            .Concat(details.Competitors.Select(rival => rival.Location));
        return MapGeometry.Of(_instance, shapes, names.Customer, stores, more);
    }

    private static string? Line(string label, double? amount) =>
        amount is { } value ? $"{label} {Wording.Amount(value)}" : null;

    private bool IsNew(int store) => details.RevenueBefore[store] is null;

    private IEnumerable<(bool IsShown, string Look, string Text)> Legend()
    {
        var kinds = StoreNumbers.Select(n => (IsOld: !IsNew(n), details.Plan.Facilities[n].Level));
        foreach (var (isOld, level) in kinds.Distinct().Order())
        {
            var owner =
                isOld ? "Existing"
                : HasStoresToday ? "New"
                : "Our";
            yield return (
                true,
                Invariant($"store level-{level} {(isOld ? "" : "new")}"),
                $"{owner} {_instance.LevelName(level)}"
            );
        }

        yield return (!_instance.Competitors.IsEmpty, "cross", "Competitor");
        yield return (!details.ReplySites.IsEmpty, "cross warning", "The competitor's reply");
        yield return (!details.ReplySites.IsEmpty, "ring arc warning", "Revenue lost to it");
        yield return (Vacated.Any(), "ring warning", "Closes or moves away");
        yield return (shapes.Roads is not null, "dotted", $"{string.Join(", ", RoadMap.Minutes)} minutes");
    }

    private object Service(int service)
    {
        var storeOfSite = details.Sites.Index().ToDictionary(site => site.Item, site => site.Index);
        var patronage = _instance.Customers.Select((_, customer) => details[customer, service]);
        return new
        {
            Name = _instance.LevelName(service + 1),
            Demand = details.Spending.Demand.Select(demand => demand[service]),
            Share = patronage.Select(one => Math.Round(one.Share, 3)),
            Store = patronage.Select(one => storeOfSite.GetValueOrDefault(one.Site ?? -1, -1)),
            Rival = patronage.Select(one => one.Competitor ?? -1),
        };
    }

    private object Store(int n, TradeArea[]? tradeAreas)
    {
        var store = details.Plan.Facilities[n];
        var place = _instance.Sites[details.Sites[n]].Location;
        var beforeReply = details.Plan.Reply?.Before?.Facilities[n].Revenue;
        var age =
            !HasStoresToday ? ""
            : IsNew(n) ? "new "
            : "existing ";
        var enclosed = (tradeAreas ?? []).Select(area => Invariant($"{100 * area.Share:F0}%"));
        string?[] tip =
        [
            names.Site(store.Site),
            Line($"Our {age}{_instance.LevelName(store.Level)}, attractiveness", store.Attractiveness),
            store.Replaces is { } replaced ? $"Replaces {names.Site(replaced)}" : null,
            Line("Revenue", store.Revenue),
            Line("Before the reply", beforeReply),
            Line("Today", details.RevenueBefore[n]),
            Line("From our other stores", HasStoresToday ? details.Sources[n]?.OwnStores : null),
            enclosed.Any() ? $"Its lines enclose {string.Join(" and ", enclosed)} of it" : null,
            Line("Cost", store.Cost),
            Line("Loss if closed", details.ClosingLoss[n]),
        ];
        var travel = tradeAreas is not null && place is { } centre ? shapes.Roads?.AreasAround(centre) : null;
        return new
        {
            Id = store.Site,
            Name = tip[0],
            place?.X,
            place?.Y,
            store.Level,
            IsNew = IsNew(n),
            Lost = beforeReply > store.Revenue ? 1 - store.Revenue / beforeReply : 0,
            Trade = tradeAreas ?? [],
            Travel = MapGeometry.Flat(travel ?? []),
            Tip = tip.OfType<string>(),
        };
    }

    private object Rival(Competitor rival, int n)
    {
        var isReply = n >= _instance.Competitors.Length;
        var kind = $"{(isReply ? "The reply's" : "Competitor's")} {_instance.LevelName(rival.Level)}";
        string?[] tip = [names.Rival(rival), Line($"{kind}, attractiveness", rival.Attractiveness)];
        return new
        {
            rival.Location?.X,
            rival.Location?.Y,
            isReply,
            tip,
        };
    }

    private object Change(StoreChange change)
    {
        Point? PlaceOf(FacilityOutcome? store) =>
            _instance.Sites.FirstOrDefault(site => site.Id == store?.Site)?.Location;
        var place = PlaceOf(change.Before);
        var fate = change.After is { } after ? $"Moves to {names.Site(after.Site)}" : "Closes";
        string?[] tip = [names.Site(change.Before.Site), fate, Line("Revenue today", change.Before.Revenue)];
        return new
        {
            place?.X,
            place?.Y,
            To = PlaceOf(change.After),
            tip,
        };
    }

    // Each free point of a grid shows what one more store would add there, whatever the rules say.
    private IEnumerable<object> GridCandidates()
    {
        bool IsFreePoint(int site) =>
            _instance.Sites[site] is { Open: null, Location: not null } point
            && CandidateGrid.CellOf(point) is not null;
        int[] free = [.. Enumerable.Range(0, _instance.Sites.Length).Except(details.Sites).Where(IsFreePoint)];
        object Cell(int site, double gain) =>
            new
            {
                _instance.Sites[site].Location?.X,
                _instance.Sites[site].Location?.Y,
                gain,
                Tip = new[] { _instance.Sites[site].Id, Line("One more store here adds", gain) },
            };
        return free.Zip(free.Length > 0 ? details.GainsOfOneMore(free) : [], Cell);
    }
}
