using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments.Studies;

/// <summary>Tests on ranks, which suit gaps: those are skewed, and often tied at zero.</summary>
internal static class RankTests
{
    // From so many pairs on, the normal approximation is as good. R draws the line there too.
    private const int FewestForNormal = 50;

    /// <summary>Wilcoxon's signed-rank test, two-sided. Differences of zero are left out, and tied ones share their ranks.</summary>
    /// <returns>The p-value, and the rank-biserial correlation: from -1 where all are negative to 1 where all are positive.</returns>
    public static (double P, double Effect) Wilcoxon(double[] differences)
    {
        var nonzero = Array.FindAll(differences, difference => difference != 0);
        if (nonzero.Length == 0)
        {
            return (1, 0);
        }

        var ranks = nonzero.Select(Math.Abs).Ranks(RankDefinition.Average);
        var total = ranks.Sum();
        var positive = ranks.Where((_, n) => nonzero[n] > 0).Sum();
        var smaller = Math.Min(positive, total - positive);
        var tail =
            ranks.Length < FewestForNormal
                ? ExactTail(ranks, smaller)
                : Normal.CDF(total / 2, Math.Sqrt(ranks.Sum(rank => rank * rank)) / 2, smaller + 0.5);
        return (Math.Min(1, 2 * tail), (2 * positive - total) / total);
    }

    /// <summary>Friedman's test with the correction for ties, on one row for each instance and one column for each solver.</summary>
    public static (double ChiSquared, double P, double[] MeanRanks) Friedman(double[][] rows)
    {
        var ranks = Array.ConvertAll(rows, row => row.Ranks(RankDefinition.Average));
        var solvers = rows[0].Length;
        var middle = (solvers + 1) / 2.0;
        double[] means = [.. Enumerable.Range(0, solvers).Select(solver => ranks.Average(row => row[solver]))];
        var between = rows.Length * rows.Length * means.Sum(mean => Math.Pow(mean - middle, 2));
        var within = ranks.Sum(row => row.Sum(rank => Math.Pow(rank - middle, 2)));
        var statistic = within > 0 ? (solvers - 1) * between / within : 0;
        return (statistic, 1 - ChiSquared.CDF(solvers - 1, statistic), means);
    }

    // The chance that random signs give the positive ranks a sum of at most this. Doubled ranks are whole.
    private static double ExactTail(double[] ranks, double most)
    {
        var chances = new double[(int)(2 * most) + 1];
        chances[0] = 1;
        foreach (var doubled in ranks.Select(rank => (int)(2 * rank)))
        {
            for (var sum = chances.Length - 1; sum >= 0; sum--)
            {
                chances[sum] = (chances[sum] + (sum >= doubled ? chances[sum - doubled] : 0)) / 2;
            }
        }

        return chances.Sum();
    }
}
