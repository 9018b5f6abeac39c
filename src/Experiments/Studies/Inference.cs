using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments.Studies;

/// <summary>
/// Intervals of 95%, and two-sided tests. Instances are the observations, since runs on one instance are not independent
/// evidence about others.
/// </summary>
internal static class Inference
{
    private const double Tail = 0.025;
    private const int Resamples = 4000;

    /// <summary>The percentile bootstrap's interval for the mean, which stays within the values' range. Null below two.</summary>
    public static (double Low, double High)? Bootstrap(double[] values)
    {
        if (values.Length < 2)
        {
            return null;
        }

        // The seed is fixed, so that a report can be made again to the digit.
        var random = new Random(1);
        double[] means =
        [
            .. Enumerable.Range(0, Resamples).Select(_ => values.Average(_ => values[random.Next(values.Length)])),
        ];
        return (means.Quantile(Tail), means.Quantile(1 - Tail));
    }

    /// <summary>Wilson's score interval for a rate, which has a width also where all or none succeed.</summary>
    public static (double Low, double High) Wilson(double successes, int trials)
    {
        var z = Normal.InvCDF(0, 1, 1 - Tail);
        var middle = (successes + z * z / 2) / (trials + z * z);
        var half = z * Math.Sqrt(successes * (trials - successes) / trials + z * z / 4) / (trials + z * z);
        return (Math.Max(0, middle - half), Math.Min(1, middle + half));
    }

    /// <summary>The p-value of the paired t-test; null below two pairs, or where they do not vary.</summary>
    public static double? PairedT(double[] differences) =>
        differences.Length >= 2 && differences.StandardDeviation() / Math.Sqrt(differences.Length) is > 0 and var error
            ? 2 * StudentT.CDF(0, 1, differences.Length - 1, -Math.Abs(differences.Mean() / error))
            : null;

    /// <summary>The p-value of the exact sign test, which assumes nothing of the gaps' distribution.</summary>
    public static double Sign(int wins, int losses) =>
        wins + losses == 0 ? 1 : Math.Min(1, 2 * Binomial.CDF(0.5, wins + losses, Math.Min(wins, losses)));

    /// <summary>Holm's correction of several p-values, in their own order.</summary>
    public static double[] Holm(double[] values)
    {
        var corrected = new double[values.Length];
        var highest = 0.0;
        foreach (var (rank, (place, p)) in values.Index().OrderBy(value => value.Item).Index())
        {
            highest = Math.Max(highest, Math.Min(1, (values.Length - rank) * p));
            corrected[place] = highest;
        }

        return corrected;
    }
}
