using System.Text.RegularExpressions;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Instances;
using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>
/// What a reader calls each place: its label, or its id if that is a name, or else the nearest town with a direction, as
/// in "Palermo East".
/// </summary>
public sealed partial class PlaceNames
{
    // A reader knows the larger towns, and a search among all would be slow.
    private const int MostLandmarks = 2000;

    private static readonly string[] Directions =
    [
        "East",
        "North-East",
        "North",
        "North-West",
        "West",
        "South-West",
        "South",
        "South-East",
    ];

    private readonly Instance _instance;
    private readonly MarketLabels _labels;
    private readonly Dictionary<string, Site> _sites;
    private readonly Dictionary<string, string> _unique = [];
    private readonly Lazy<(string Name, Point Place)[]> _landmarks;
    private readonly Lazy<Dictionary<string, Point?>> _homes;

    /// <param name="instance">The market, with any places that a what-if has added.</param>
    /// <param name="labels">Its labels.</param>
    /// <param name="shown">The ids of the sites that stand side by side, and so need names that differ.</param>
    public PlaceNames(Instance instance, MarketLabels labels, IEnumerable<string> shown)
    {
        _instance = instance;
        _labels = labels;
        _sites = instance.Sites.ToDictionary(site => site.Id);
        _landmarks = new(Landmarks);
        _homes = new(() => instance.Customers.ToDictionary(customer => customer.Id, customer => customer.Location));
        var stores = instance
            .Sites.Where(site => site.Open is not null)
            .Select(site => site.Id)
            .Union(shown.Select(Original));
        foreach (var namesakes in stores.ToList().GroupBy(Site).ToList())
        {
            foreach (var (n, id) in namesakes.Index())
            {
                _unique[id] = n == 0 ? namesakes.Key : Invariant($"{namesakes.Key} ({n + 1})");
            }
        }
    }

    /// <summary>The names for a plan, in which no two of its stores are alike.</summary>
    public static PlaceNames Of(PlanDetails details, MarketLabels labels) =>
        new(details.Instance, labels, details.Plan.Facilities.Select(store => store.Site));

    public string Customer(int customer) =>
        _labels.NameOf("customers", _instance.Customers[customer].Id) ?? _instance.Customers[customer].Id;

    /// <summary>A store that a what-if has moved or resized keeps its name.</summary>
    public string Site(string id)
    {
        id = Original(id);
        var place = _sites.GetValueOrDefault(id)?.Location;
        return _unique.GetValueOrDefault(id)
            ?? _labels.NameOf("sites", id)
            ?? LabelOfCustomerAt(id, place)
            ?? Readable(id, place);
    }

    public string Rival(Competitor rival)
    {
        var brand = IsName(rival.Id) ? null : _labels.Brands.GetValueOrDefault(rival.Id);
        return _labels.NameOf("competitors", rival.Id) ?? $"{brand} {Readable(rival.Id, rival.Location)}".TrimStart();
    }

    /// <summary>A place by its nearest town, or else by its coordinates.</summary>
    public string Place(Point place) => Near(place) ?? Invariant($"{place.X:0.###}, {place.Y:0.###}");

    /// <summary>A message of the model with names for the ids that it quotes.</summary>
    internal string InText(string text) =>
        Quoted()
            .Replace(text, id => _sites.ContainsKey(id.Groups[1].Value) ? $"\"{Site(id.Groups[1].Value)}\"" : id.Value);

    /// <summary>A table with names for the sites that its columns of words list. The first one may hold ranks.</summary>
    internal TextTable InTable(TextTable table)
    {
        string Named(string cell, int column) =>
            column >= table.WordColumns || (column == 0 && table.Header[0] != "site")
                ? cell
                : string.Join(", ", cell.Split(", ").Select(id => _sites.ContainsKey(id) ? Site(id) : id));
        return table with { Rows = [.. table.Rows.Select(row => row.Select(Named).ToArray())] };
    }

    private static bool IsName(string id) => Word().IsMatch(id) && !Code().IsMatch(id);

    [GeneratedRegex(@"\p{L}{3}|\p{Lo}")]
    private static partial Regex Word();

    [GeneratedRegex("[0-9]{5}|^(node|way|relation)/|^(new|rival|grid)(-[0-9]+)+$")]
    private static partial Regex Code();

    [GeneratedRegex("^(new|rival|grid)(-[0-9]+)+$")]
    private static partial Regex Generated();

    [GeneratedRegex("^(?<store>.+)-(moved|resized)(-[0-9]+)?$")]
    private static partial Regex Successor();

    [GeneratedRegex("\"([^\"]*)\"")]
    private static partial Regex Quoted();

    // A customer's place that serves as a site has the customer's id.
    private string? LabelOfCustomerAt(string id, Point? place) =>
        _labels.NameOf("customers", id) is { } label && _homes.Value.TryGetValue(id, out var home) && home == place
            ? label
            : null;

    private static string Original(string id) =>
        Successor().Match(id) is { Success: true } successor ? successor.Groups["store"].Value : id;

    private string Readable(string id, Point? place) =>
        IsName(id) || place is not { } known ? id
        : Generated().IsMatch(id) ? Place(known)
        : Near(known) ?? id;

    private string? Near(Point place)
    {
        var squeeze = _instance.Distances.IsGeographic ? double.CosPi(place.Y / 180) : 1;
        (double East, double North) From(Point landmark) => ((place.X - landmark.X) * squeeze, place.Y - landmark.Y);
        if (_landmarks.Value.Length == 0)
        {
            return null;
        }

        var nearest = _landmarks.Value.MinBy(landmark => From(landmark.Place) is var (x, y) ? (x * x) + (y * y) : 0);
        var (east, north) = From(nearest.Place);
        var direction = (int)Math.Round(4 * double.Atan2Pi(north, east)) + Directions.Length;
        return (east, north) == (0, 0) ? nearest.Name : $"{nearest.Name} {Directions[direction % Directions.Length]}";
    }

    // Where the customers have only codes, the stores of today are what a reader knows.
    private (string Name, Point Place)[] Landmarks()
    {
        static (string, Point)[] Named(IEnumerable<(string Name, Point? Place)> places) =>
            [
                .. places
                    .Where(one => one.Place is not null && IsName(one.Name))
                    .Take(MostLandmarks)
                    .Select(one => (one.Name, one.Place.GetValueOrDefault())),
            ];

        var towns = _instance
            .Customers.Index()
            .OrderByDescending(one => one.Item.Demand.Sum())
            .Select(one => (Customer(one.Index), one.Item.Location));
        var stores = _instance
            .Sites.Where(site => site.Open is not null)
            .Select(site => (_labels.NameOf("sites", site.Id) ?? site.Id, site.Location));
        return Named(towns) is [_, ..] named ? named : Named(stores);
    }
}
