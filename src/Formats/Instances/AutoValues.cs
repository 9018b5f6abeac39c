using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>What the value <c>auto</c> of a setting comes to, by the market's own zones and stores.</summary>
internal static class AutoValues
{
    private const int Sampled = 64;

    // No trip is much shorter than this, however fine the zones are.
    private const double LeastKm = 0.5;
    private const double LeastMinutes = 3;

    public static bool IsAuto(Setting setting) => Spelling.Key(setting.Value) == "auto";

    /// <summary>
    /// The typical distance from a customer to the next. A point stands for a zone of that width, so a smaller offset
    /// would favour the sites that happen to lie on such a point.
    /// </summary>
    public static double Offset(InstanceParts parts, Setting setting)
    {
        int[] sample =
        [
            .. Enumerable
                .Range(0, Sampled)
                .Select(n => (int)((long)n * parts.Customers.Length / Sampled))
                .Distinct()
                .Take(parts.Customers.Length),
        ];
        var nearest = Neighbours(parts, sample)
            .Select(row => row.Where(distance => distance > 0).DefaultIfEmpty(double.NaN).Min())
            .Where(double.IsFinite)
            .UpperMedian();
        var least = parts.Distances.Unit switch
        {
            "km" => LeastKm,
            "minutes" => LeastMinutes,
            _ => 0,
        };
        var offset = Math.Max(least, nearest ?? 0);
        return offset > 0
            ? double.Parse(Invariant($"{offset:G2}"), CultureInfo.InvariantCulture)
            : throw setting.Fault("the market has no two zones that lie apart; give a number");
    }

    /// <summary>The sizes of today's stores of both chains at a level, or at any level if it has none.</summary>
    public static double[] Sizes(InstanceParts parts, int level, Setting setting)
    {
        var ours = (parts.Sites ?? [])
            .Where(site => site.Open is not null)
            .Select(site => (Level: site.Open, Size: site.Attractiveness ?? 0));
        var theirs = parts.Competitors.Select(rival => (Level: (int?)rival.Level, Size: rival.Attractiveness));
        var stores = ours.Concat(theirs).Where(store => store.Size > 0).ToList();
        var alike = stores.Exists(store => store.Level == level)
            ? stores.FindAll(store => store.Level == level)
            : stores;
        return alike.Count > 0
            ? [.. alike.Select(store => store.Size)]
            : throw setting.Fault("no store of today has a size; give a number, or none");
    }

    // For each customer of the sample, its distances to the others. A table has only those to the sites.
    private static IEnumerable<IEnumerable<double>> Neighbours(InstanceParts parts, int[] sample)
    {
        Point PlaceOf(int customer) => parts.Customers[customer].Location.GetValueOrDefault();
        var everyone = Enumerable.Range(0, parts.Customers.Length);
        if (parts.Distances.Router is { } router)
        {
            var minutes = router.MinutesTo(Array.ConvertAll(sample, PlaceOf));
            return sample.Select(
                (customer, n) => everyone.Where(other => other != customer).Select(other => minutes[other][n])
            );
        }

        double Straight(Point from, Point to) =>
            StraightLine.Distance(from, to, parts.Distances.Metric == Metric.GreatCircle);
        return sample.Select(customer =>
            parts.Distances.Metric == Metric.Matrix
                ? parts.Distances.ToSites[customer]
                : everyone.Select(other => Straight(PlaceOf(customer), PlaceOf(other)))
        );
    }
}
