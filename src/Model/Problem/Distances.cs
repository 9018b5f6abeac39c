using System.ComponentModel;
using System.Runtime.InteropServices;
using Cohilp.Model.Problem;

namespace Cohilp.Model;

/// <summary>The kinds of <see cref="Distances"/>.</summary>
public enum Metric
{
    /// <summary>Straight lines in the plane.</summary>
    Euclidean,

    /// <summary>Kilometres on a sphere, by the haversine formula.</summary>
    GreatCircle,

    /// <summary>Given for each pair.</summary>
    Matrix,
}

/// <summary>How far customers are from sites and competitors.</summary>
public sealed class Distances
{
    private Distances(
        Metric metric,
        bool geographic,
        ImmutableArray<ImmutableArray<double>> toSites,
        ImmutableArray<ImmutableArray<double>> toCompetitors
    )
    {
        Metric = metric;
        IsGeographic = geographic;
        ToSites = toSites;
        ToCompetitors = toCompetitors;
        Unit = metric == Metric.GreatCircle ? "km" : null;
    }

    /// <summary>Straight lines between coordinates.</summary>
    public static Distances Euclidean { get; } = new(Metric.Euclidean, false, [], []);

    /// <summary>Kilometres between longitudes and latitudes, on a sphere of radius 6371.0088 km.</summary>
    public static Distances GreatCircle { get; } = new(Metric.GreatCircle, true, [], []);

    /// <summary>The kind of distance.</summary>
    public Metric Metric { get; }

    /// <summary>Whether coordinates are longitudes and latitudes.</summary>
    public bool IsGeographic { get; }

    /// <summary>With a matrix, a row for each customer and a column for each site; otherwise empty.</summary>
    public ImmutableArray<ImmutableArray<double>> ToSites { get; }

    /// <summary>
    /// With a matrix, a row for each customer and a column for each competitor; empty without competitors.
    /// </summary>
    public ImmutableArray<ImmutableArray<double>> ToCompetitors { get; }

    /// <summary>Such as "minutes"; null where it is not known.</summary>
    public string? Unit { get; private init; }

    /// <summary>For a matrix that came from roads.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IRouter? Router { get; private init; }

    /// <summary>Where several sites share a column of <see cref="ToSites"/>: each one's column.</summary>
    internal int[]? SiteColumns { get; private init; }

    /// <summary>The same matrix, with the unit that summaries show beside its distances.</summary>
    /// <exception cref="InputException">It is no matrix.</exception>
    public Distances WithUnit(string unit) =>
        Metric == Metric.Matrix
            ? new(Metric, IsGeographic, ToSites, ToCompetitors) { Unit = unit, Router = Router }
            : throw new InputException("only a matrix of distances can be given a unit");

    /// <summary>Takes a router's rows over without a copy.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Distances ByRoad(IRouter router, double[][] toSites, double[][] toCompetitors) =>
        new(Metric.Matrix, geographic: true, Frozen(toSites), Frozen(toCompetitors))
        {
            Unit = "minutes",
            Router = router,
        };

    /// <summary>The same matrix with the router that made it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Distances WithRouter(IRouter router) =>
        new(Metric, IsGeographic, ToSites, ToCompetitors) { Unit = Unit, Router = router };

    /// <summary>
    /// The same with other lists of sites and competitors. Each is picked by its number among this one's sites, then its
    /// competitors, and then some new places, which need a router.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Distances Regrouped(int[] sites, int[] competitors, IReadOnlyList<Point>? added = null)
    {
        if (Metric != Metric.Matrix)
        {
            return this;
        }

        if (SiteColumns is { } columns)
        {
            int Column(int place) =>
                place < columns.Length ? columns[place] : place - columns.Length + ToSites[0].Length;
            return WithSitesAt(null)
                .Regrouped(Array.ConvertAll(sites, Column), Array.ConvertAll(competitors, Column), added);
        }

        var toAdded = added is [_, ..] ? Router?.MinutesTo(added) : null;
        double[] Row(int customer, int[] places)
        {
            var ours = ToSites[customer];
            var theirs = ToCompetitors.IsEmpty ? [] : ToCompetitors[customer];
            return Array.ConvertAll(places, place => place < ours.Length ? ours[place]
                : place < ours.Length + theirs.Length ? theirs[place - ours.Length]
                : toAdded?[customer][place - ours.Length - theirs.Length] ?? double.PositiveInfinity);
        }

        ImmutableArray<ImmutableArray<double>> Rows(int[] places) =>
            Frozen(ToSites.Select((_, customer) => Row(customer, places)));
        var keepsCompetitors =
            !ToCompetitors.IsEmpty
            && competitors.SequenceEqual(Enumerable.Range(ToSites[0].Length, ToCompetitors[0].Length));
        return new(Metric, IsGeographic, Rows(sites), keepsCompetitors ? ToCompetitors : Rows(competitors))
        {
            Unit = Unit,
            Router = Router,
        };
    }

    /// <summary>The same for sites that each stand at one of this one's, without a copy of the matrix.</summary>
    internal Distances WithSitesAt(int[]? columns) =>
        Metric == Metric.Matrix
            ? new(Metric, IsGeographic, ToSites, ToCompetitors) { Unit = Unit, SiteColumns = columns }
            : this;

    /// <summary>The same for some of the customers.</summary>
    internal Distances OfCustomers(int[] kept)
    {
        ImmutableArray<ImmutableArray<double>> Of(ImmutableArray<ImmutableArray<double>> rows) =>
            rows.IsEmpty ? [] : [.. kept.Select(customer => rows[customer])];
        return Metric == Metric.Matrix
            ? new(Metric, IsGeographic, Of(ToSites), Of(ToCompetitors)) { Unit = Unit, SiteColumns = SiteColumns }
            : this;
    }

    /// <summary>Distances given as one row for each customer. Positive infinity means unreachable.</summary>
    /// <param name="toSites">A column for each site.</param>
    /// <param name="toCompetitors">A column for each competitor.</param>
    /// <param name="geographic">
    /// Whether the coordinates, which serve only for drawing, are longitudes and latitudes.
    /// </param>
    public static Distances Matrix(
        IEnumerable<IEnumerable<double>> toSites,
        IEnumerable<IEnumerable<double>> toCompetitors,
        bool geographic = false
    ) =>
        new(
            Metric.Matrix,
            geographic,
            [.. toSites.Select(row => row.ToImmutableArray())],
            [.. toCompetitors.Select(row => row.ToImmutableArray())]
        );

    private static ImmutableArray<ImmutableArray<double>> Frozen(IEnumerable<double[]> rows) =>
        [.. rows.Select(ImmutableCollectionsMarshal.AsImmutableArray)];
}
