using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>A distance.</summary>
/// <param name="Rounded">By the model's formula in doubles. It says which of two stores is nearer, and whether they tie.</param>
/// <param name="Exact">Holds the true value, which pull is worked out from.</param>
internal readonly record struct Distance(double Rounded, Interval Exact)
{
    public bool IsReachable => double.IsFinite(Rounded);
}

/// <summary>Measures an instance's distances.</summary>
internal sealed class Ruler(Instance instance)
{
    private const double EarthRadius = 6371.0088;

    private readonly Distances _distances = instance.Distances;

    public Distance ToSite(int customer, int site) =>
        _distances.Metric == Metric.Matrix
            ? Given(_distances.ToSites[customer][site])
            : Straight(instance.Customers[customer].Location, instance.Sites[site].Location);

    public Distance ToCompetitor(int customer, int competitor) =>
        _distances.Metric == Metric.Matrix
            ? Given(_distances.ToCompetitors[customer][competitor])
            : Straight(instance.Customers[customer].Location, instance.Competitors[competitor].Location);

    /// <summary>A valid instance has coordinates wherever this is needed.</summary>
    public Distance Straight(Point? from, Point? to) =>
        _distances.IsGeographic
            ? OnGlobe(from.GetValueOrDefault(), to.GetValueOrDefault())
            : InPlane(from.GetValueOrDefault(), to.GetValueOrDefault());

    private static Distance Given(double distance) => new(distance, distance);

    private static Distance InPlane(Point a, Point b)
    {
        var rounded = Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y));
        return new Distance(rounded, (Interval.Between(a.X, b.X).Pow(2) + Interval.Between(a.Y, b.Y).Pow(2)).Sqrt());
    }

    private static Distance OnGlobe(Point a, Point b)
    {
        const double Radians = Math.PI / 180;
        var north = Math.Sin((b.Y * Radians - a.Y * Radians) / 2);
        var east = Math.Sin((b.X * Radians - a.X * Radians) / 2);
        var haversine = north * north + Math.Cos(a.Y * Radians) * Math.Cos(b.Y * Radians) * (east * east);
        return new Distance(2 * EarthRadius * Math.Asin(Math.Min(1, Math.Sqrt(haversine))), ExactlyOnGlobe(a, b));
    }

    // The same formula, with every angle brought to at most 90 degrees.
    private static Interval ExactlyOnGlobe(Point a, Point b)
    {
        static Interval Cosine(double latitude) => Interval.Between(90, Math.Abs(latitude)).SinOfDegrees();

        var across = Interval.Between(a.X, b.X);
        var shorterWay = new Interval(
            Math.Max(0, Math.Min(across.Low, Down(360 - across.High))),
            Math.Min(across.High, Up(360 - across.Low))
        );
        var north = (Interval.Between(a.Y, b.Y) / 2).SinOfDegrees();
        var east = (shorterWay / 2).SinOfDegrees();
        var haversine = north.Pow(2) + Cosine(a.Y) * Cosine(b.Y) * east.Pow(2);
        return 2 * EarthRadius * haversine.Sqrt().Asin();
    }
}
