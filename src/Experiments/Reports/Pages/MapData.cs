using System.Text.Json;
using System.Text.Json.Nodes;
using Cohilp.Formats;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Travel;
using Cohilp.Model;
using static Cohilp.Experiments.Reports.Pages.MapGeometry;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>A plan's places in columns, for map.js.</summary>
internal sealed class MapData(PlanDetails details, PlaceNames names)
{
    // Of more stores than this, the new ones get their areas first.
    private const int MostWithAreas = 100;

    private readonly Instance _instance = details.Instance;
    private readonly int[] _customers =
    [
        .. Enumerable
            .Range(0, details.Instance.Customers.Length)
            .Where(j => details.Instance.Customers[j].Location is not null),
    ];

    // By their numbers in the plan.
    private readonly int[] _withAreas =
    [
        .. Enumerable
            .Range(0, details.Sites.Length)
            .OrderBy(n => details.RevenueBefore[n] is not null)
            .Take(MostWithAreas),
    ];

    /// <summary>Null if no customer has coordinates. Places without them are left off.</summary>
    public static JsonObject? Of(PlanDetails details, MapShapes shapes, PlaceNames names) =>
        new MapData(details, names).ToJson(shapes);

    private static JsonNode? Node<T>(T value) => JsonSerializer.SerializeToNode(value);

    private JsonObject? ToJson(MapShapes shapes)
    {
        if (_customers.Length == 0)
        {
            return null;
        }

        var customers = new
        {
            id = _customers.Select(names.Customer),
            x = _customers.Select(j => _instance.Customers[j].Location?.X),
            y = _customers.Select(j => _instance.Customers[j].Location?.Y),
            area = shapes.Customers.Length == 0 ? null : _customers.Select(j => Flat(shapes.Customers[j])),
        };
        return new JsonObject
        {
            ["geographic"] = _instance.Distances.IsGeographic,
            ["weighsSeveral"] = _instance.Rules.HasFlag(ModelRules.SeveralOfOurs),
            ["firstView"] = Node(View(shapes)),
            ["tradeAreas"] = Node(AllTradeAreas()),
            ["levels"] = Node(Enumerable.Range(1, _instance.Levels.Length).Select(_instance.LevelName)),
            ["customers"] = Node(customers),
            ["services"] = new JsonArray([.. Enumerable.Range(0, _instance.Levels.Length).Select(Service)]),
            ["stores"] = new JsonArray([.. details.Plan.Facilities.Select(Store)]),
            ["rivals"] = new JsonArray([.. details.Competitors.Select(Rival)]),
            ["changes"] = new JsonArray([.. details.Changes.Select(Change)]),
            ["heat"] = HeatMap.Of(details),
            ["roads"] = shapes.Roads is { } roads ? Roads(roads) : null,
            ["background"] = Node(
                new { areas = shapes.BackgroundAreas.Select(Flat), lines = Flat(shapes.BackgroundLines) }
            ),
        };
    }

    private double[]? View(MapShapes shapes)
    {
        var stores = details
            .Sites.Select(site => _instance.Sites[site].Location)
            .Concat(details.Competitors.Select(rival => rival.Location));
        var corners = shapes.Customers.SelectMany(rings => rings).SelectMany(ring => ring);
        return FirstView(
            [.. _instance.Customers.Select(customer => customer.Location).OfType<Point>()],
            stores.OfType<Point>().Concat(corners)
        );
    }

    private IEnumerable<TradeArea[]> AllTradeAreas()
    {
        var drawn = _withAreas
            .Zip(TradeArea.Of(details, Array.ConvertAll(_withAreas, n => details.Sites[n])))
            .ToDictionary();
        return details.Sites.Select((_, n) => drawn.GetValueOrDefault(n, []));
    }

    private JsonNode? Roads(RoadMap roads)
    {
        double[][] AreasOf(int site, int n) =>
            _withAreas.Contains(n) && _instance.Sites[site].Location is { } place ? Flat(roads.AreasAround(place)) : [];
        return Node(
            new
            {
                major = Flat(roads.Lines(major: true)),
                minor = Flat(roads.Lines(major: false)),
                credit = roads.Credit,
                minutes = RoadMap.Minutes,
                areas = details.Sites.AsParallel().AsOrdered().Select(AreasOf).ToArray(),
            }
        );
    }

    private JsonNode? Service(int k)
    {
        var storeOfSite = details.Sites.Index().ToDictionary(site => site.Item, site => site.Index);
        return Node(
            new
            {
                demand = _customers.Select(j => _instance.Customers[j].Demand[k]),
                share = _customers.Select(j => Math.Round(details[j, k].Share, 3)),
                store = _customers.Select(j => storeOfSite.GetValueOrDefault(details[j, k].Site ?? -1, -1)),
                rival = _customers.Select(j => details[j, k].Competitor ?? -1),
            }
        );
    }

    private JsonNode? Store(FacilityOutcome facility, int n) =>
        Node(
            new
            {
                id = names.Site(facility.Site),
                x = _instance.Sites[details.Sites[n]].Location?.X,
                y = _instance.Sites[details.Sites[n]].Location?.Y,
                level = facility.Level - 1,
                attractiveness = facility.Attractiveness,
                revenue = facility.Revenue,
                replaces = facility.Replaces is { } replaced ? names.Site(replaced) : null,
                before = details.RevenueBefore[n],
                beforeReply = details.Plan.Reply?.Before?.Facilities[n].Revenue,
                fromOwn = details.Baseline is null ? null : details.Sources[n]?.OwnStores,
                cost = facility.Cost,
                loss = details.ClosingLoss[n],
            }
        );

    private JsonNode? Change(StoreChange change)
    {
        var place = _instance.Sites.First(site => site.Id == change.Before.Site).Location;
        return Node(
            new
            {
                id = names.Site(change.Before.Site),
                x = place?.X,
                y = place?.Y,
                kind = Spelling.Of(change.Kind),
                replacement = change.After is { } after ? names.Site(after.Site) : null,
                today = change.Before.Revenue,
            }
        );
    }

    private JsonNode? Rival(Competitor rival, int n) =>
        Node(
            new
            {
                id = names.Rival(rival),
                x = rival.Location?.X,
                y = rival.Location?.Y,
                level = rival.Level - 1,
                attractiveness = rival.Attractiveness,
                replies = n >= _instance.Competitors.Length,
            }
        );
}
