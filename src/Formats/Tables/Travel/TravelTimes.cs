using Cohilp.Formats.Messages;
using Cohilp.Formats.Roads.Reading;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Joins a market's places to its roads, accounts for how that went, and gives it the times.</summary>
internal sealed class TravelTimes
{
    // Farther than this, the straight way to the road is much of a trip.
    private const double FarKm = 0.5;

    private readonly RoadSource _source;
    private readonly Account _account;
    private readonly bool _keepsUnreachable;
    private readonly Func<Place, bool> _isBeyondEdge;

    public TravelTimes(RoadSource source, InstanceParts parts, TableSet tables)
    {
        _source = source;
        _account = tables.Account;
        _keepsUnreachable = tables.Settings["roads.unreachable"] is not null;
        Point[] customers = [.. parts.Customers.Select(customer => customer.Location.GetValueOrDefault())];
        CheckSize(parts);
        Router = new Router(source.Prepare(), TravelProfile.OffRoadSpeed(source.Mode), customers);
        Map = new RoadMap(Router, customers, source);
        var joined = Router.Customers.Count(start => start is not null);
        if (2 * joined < customers.Length)
        {
            throw WrongExtract(Invariant($"only {joined:N0} of the {customers.Length:N0} customers are"), customers);
        }

        _isBeyondEdge = IsBeyondEdge();
    }

    public Router Router { get; }

    public RoadMap Map { get; }

    /// <summary>Where the distances come from, and their unit.</summary>
    public string Description =>
        $"minutes {(_source.Mode == TravelMode.Walk ? "on foot" : $"by {Spelling.Of(_source.Mode)}")}, on the roads of {_source.Label}";

    public InstanceParts AddTo(InstanceParts parts)
    {
        CheckSize(parts);
        Place[] customers =
        [
            .. parts.Customers.Zip(Router.Customers, (customer, start) =>
                new Place(customer.Id, customer.Location.GetValueOrDefault(), start)
            ),
        ];
        var sites = Replacements.Completed(parts.Sites)?.Select(site => Join(site.Id, site.Location)).ToArray()
            ?? customers;
        Place[] rivals = [.. parts.Competitors.Select(rival => Join(rival.Id, rival.Location))];
        if (sites.Length > 0 && sites.All(site => site.End is null))
        {
            throw WrongExtract("no site is", [.. sites.Select(site => site.Location)]);
        }

        Describe([.. customers, .. parts.Sites is null ? [] : sites, .. rivals]);
        Place[] today = [.. sites.Where((_, n) => parts.Sites?[n].Open is not null), .. rivals];
        AskAboutUnreachable([.. customers, .. sites], today);
        RoadGaps.Check(_source, Router, parts, [.. sites.Concat(rivals).Select(place => place.Location)], _account);
        double[][] MinutesTo(Place[] places) =>
            Router.MinutesTo(Array.ConvertAll(places, place => place.End), _account.Work);
        return parts with { Distances = Distances.ByRoad(Router, MinutesTo(sites), MinutesTo(rivals)) };
    }

    private static string Extent(Point[] places) =>
        Invariant($"longitudes {places.Min(place => place.X):F2} to {places.Max(place => place.X):F2} ")
        + Invariant($"and latitudes {places.Min(place => place.Y):F2} to {places.Max(place => place.Y):F2}");

    private Place Join(string id, Point? location) =>
        new(id, location.GetValueOrDefault(), location is { } place ? Router.Join(place) : null);

    private void CheckSize(InstanceParts parts)
    {
        var cells =
            (long)parts.Customers.Length * ((parts.Sites?.Length ?? parts.Customers.Length) + parts.Competitors.Length);
        if (cells > Limits.RoadCells)
        {
            throw new InputException(
                Invariant($"{_source.Label}: {cells:N0} travel times are past the limit of {Limits.RoadCells:N0}")
            );
        }
    }

    private InputException WrongExtract(string who, Point[] places) =>
        new(
            Invariant($"{_source.Label}: {who} within {SegmentIndex.FarthestKm} km of its roads. ")
                + $"The roads span {Extent(Router.Roads.Network.Nodes)}, and those places {Extent(places)}. "
                + "Take roads that cover the market, or check its coordinates"
        );

    // A farm may lie far from any road of a good extract. A store does not, and nothing lies beyond its edge.
    private void AskAboutUnreachable(Place[] places, Place[] stores)
    {
        string[] lost =
        [
            .. places
                .Where(_isBeyondEdge)
                .Concat(stores)
                .Where(place => place.End is null)
                .Select(place => place.Id)
                .Distinct(),
        ];
        if (lost.Length > 0 && !_keepsUnreachable)
        {
            _account.Ask(
                $"{_source.Label}: its roads do not reach {Account.SomeQuoted(lost)}, so {Wording.Count(lost.Length, "place")} would drop out of the market. "
                    + "Take roads that cover it, or check those coordinates.",
                new Remedy("they are out of reach", "roads.unreachable", "keep")
            );
        }
    }

    private Func<Place, bool> IsBeyondEdge()
    {
        var nodes = Router.Roads.Network.Nodes;
        var (south, north) = (nodes.Min(node => node.Y), nodes.Max(node => node.Y));
        var (west, east) = (nodes.Min(node => node.X), nodes.Max(node => node.X));
        return place => place.Location is var (x, y) && !(x >= west && x <= east && y >= south && y <= north);
    }

    private void Describe(Place[] places)
    {
        var network = Router.Roads.Network;
        double[] away = [.. places.Select(place => place.End?.Junction.Kilometres).OfType<double>().Order()];
        var beyond = places.Count(_isBeyondEdge);
        _account.Summary.Add(
            Invariant($"roads: {network.Segments.Sum(network.Kilometres):N0} km, which ")
                + (beyond == 0 ? "span the whole market" : $"span all but {Wording.Count(beyond, "place")}")
                + Invariant($"; {away.Length:N0} of {Wording.Count(places.Length, "place")} joined a road, ")
                + Invariant($"a median of {1000 * away.UpperMedian():N0} m and at most {1000 * away[^1]:N0} m away")
        );

        int? PieceOf(Place place) => place.End is { } end ? Router.Roads.Components[end.Road.From] : null;
        var mainland = places.Select(PieceOf).OfType<int>().CountBy(piece => piece).MaxBy(piece => piece.Value).Key;
        void WarnOf(Func<Place, bool> isOdd, string what)
        {
            string[] ids = [.. places.Where(isOdd).Select(place => place.Id)];
            if (ids.Length > 0)
            {
                _account.Warn(
                    $"{_source.Label}: {Wording.Count(ids.Length, "place is", "places are")} {what}: {Account.SomeQuoted(ids)}."
                );
            }
        }

        WarnOf(
            place => place.End is null,
            Invariant($"more than {SegmentIndex.FarthestKm} km from a road, and so unreachable")
        );
        WarnOf(
            place => PieceOf(place) is { } piece && piece != mainland,
            "on an island of roads, with no way both to and from the rest"
        );
        WarnOf(
            place => place.End?.Junction.Kilometres > FarKm,
            Invariant($"more than {1000 * FarKm} m from a road, and joined in a straight line")
        );
    }

    private sealed record Place(string Id, Point Location, TripEnd? End);
}
