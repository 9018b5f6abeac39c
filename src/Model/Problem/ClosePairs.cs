namespace Cohilp.Model.Problem;

/// <summary>Finds the sites that are too close together, in a straight line whatever the customers' metric.</summary>
public static class ClosePairs
{
    // Two points of a grid whose step is the spacing stay allowed, whatever their coordinates round to.
    private const double Rounding = 1e-9;

    /// <summary>In km where coordinates are degrees.</summary>
    public static double Distance(Instance instance, Point from, Point to) =>
        StraightLine.Distance(from, to, instance.Distances.IsGeographic);

    /// <summary>Between two sites that have coordinates.</summary>
    internal static double Distance(Instance instance, int site, int other) =>
        Distance(
            instance,
            instance.Sites[site].Location.GetValueOrDefault(),
            instance.Sites[other].Location.GetValueOrDefault()
        );

    internal static bool IsCloser(double distance, double spacing) => distance < spacing * (1 - Rounding);

    /// <summary>Each pair once, found by a sweep from south to north.</summary>
    internal static IEnumerable<(int Site, int Other)> Within(Instance instance, double spacing)
    {
        var perDegree = instance.Distances.IsGeographic ? double.DegreesToRadians(StraightLine.EarthRadius) : 1;
        double[] north = [.. instance.Sites.Select(site => site.Location.GetValueOrDefault().Y * perDegree)];
        int[] order = [.. Enumerable.Range(0, north.Length).OrderBy(site => north[site])];
        for (var first = 0; first < order.Length; first++)
        {
            var site = order[first];
            for (var next = first + 1; next < order.Length && north[order[next]] - north[site] <= spacing; next++)
            {
                if (IsCloser(Distance(instance, site, order[next]), spacing))
                {
                    yield return (site, order[next]);
                }
            }
        }
    }
}
