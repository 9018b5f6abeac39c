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

    /// <summary>
    /// The same with other lists of sites and competitors, each picked from this one's sites and then its competitors.
    /// </summary>
    internal Distances Regrouped(int[] sites, int[] competitors)
    {
        double At(int customer, int place) =>
            place < ToSites[customer].Length
                ? ToSites[customer][place]
                : ToCompetitors[customer][place - ToSites[customer].Length];
        ImmutableArray<ImmutableArray<double>> Rows(int[] places) =>
            [.. ToSites.Select((_, customer) => places.Select(place => At(customer, place)).ToImmutableArray())];
        return Metric == Metric.Matrix ? new(Metric, IsGeographic, Rows(sites), Rows(competitors)) : this;
    }

    /// <summary>The same for some of the customers.</summary>
    internal Distances OfCustomers(int[] kept)
    {
        ImmutableArray<ImmutableArray<double>> Of(ImmutableArray<ImmutableArray<double>> rows) =>
            rows.IsEmpty ? [] : [.. kept.Select(customer => rows[customer])];
        return Metric == Metric.Matrix ? new(Metric, IsGeographic, Of(ToSites), Of(ToCompetitors)) : this;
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
}
