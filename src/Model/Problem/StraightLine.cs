namespace Cohilp.Model.Problem;

/// <summary>The distance between two places in a straight line, whatever the customers' own metric.</summary>
public static class StraightLine
{
    /// <summary>The radius of the sphere in km.</summary>
    public const double EarthRadius = 6371.0088;

    /// <summary>It is in km where the coordinates are degrees, and else in their own unit.</summary>
    public static double Distance(Point from, Point to, bool inDegrees) =>
        inDegrees ? Kilometres(from, to) : double.Hypot(from.X - to.X, from.Y - to.Y);

    /// <summary>The great-circle distance, by the haversine formula.</summary>
    public static double Kilometres(Point from, Point to)
    {
        var north = Math.Sin(double.DegreesToRadians(to.Y - from.Y) / 2);
        var east = Math.Sin(double.DegreesToRadians(to.X - from.X) / 2);
        var narrowing = Math.Cos(double.DegreesToRadians(from.Y)) * Math.Cos(double.DegreesToRadians(to.Y));
        return 2 * EarthRadius * Math.Asin(Math.Sqrt(Math.Min(1, north * north + narrowing * east * east)));
    }
}
