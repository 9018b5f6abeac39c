using Cohilp.Experiments.Tables;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments.Studies;

/// <summary>The tables that say whether a study's solvers differ.</summary>
internal static class TestTables
{
    public static TextTable Paired(StudyResults study)
    {
        var solvers = Tested(study);
        var pairs = (
            from first in solvers
            from second in solvers.SkipWhile(solver => solver != first).Skip(1)
            let differences = Gaps(study, [first, second]).Select(gaps => gaps[0] - gaps[1]).ToArray()
            where differences.Length > 0
            select (First: first, Second: second, Differences: differences, Ranked: RankTests.Wilcoxon(differences))
        ).ToArray();
        var corrected = Inference.Holm([.. pairs.Select(pair => pair.Ranked.P)]);
        return new TextTable(
            "Paired tests of mean gap",
            [
                "first",
                "second",
                "instances",
                "first better",
                "tied",
                "second better",
                "mean difference",
                "t-test p",
                "sign test p",
                "Wilcoxon p",
                "Holm p",
                "effect",
            ],
            [
                .. from pair in pairs.Index()
                let differences = pair.Item.Differences
                let wins = differences.Count(difference => difference < 0)
                let losses = differences.Count(difference => difference > 0)
                select new[]
                {
                    pair.Item.First,
                    pair.Item.Second,
                    $"{differences.Length}",
                    $"{wins}",
                    $"{differences.Length - wins - losses}",
                    $"{losses}",
                    Invariant($"{100 * differences.Mean():+0.000;-0.000;0}%"),
                    Probability(Inference.PairedT(differences)),
                    Probability(Inference.Sign(wins, losses)),
                    Probability(pair.Item.Ranked.P),
                    Probability(corrected[pair.Index]),
                    Invariant($"{pair.Item.Ranked.Effect:+0.00;-0.00;0}"),
                },
            ]
        )
        {
            WordColumns = 2,
            Notes =
            [
                "The difference is the first's gap less the second's, on each instance where both gave a plan. "
                    + "All tests are two-sided. Only Holm's p is corrected for the number of pairs; it is Wilcoxon's. "
                    + "The effect is the rank-biserial correlation, and is -1 where the first is always better.",
                .. StudyTables.Explanations(study),
            ],
        };
    }

    /// <summary>It has no rows below three solvers, or two instances that all of them solved.</summary>
    public static TextTable Friedman(StudyResults study)
    {
        var solvers = Tested(study);
        var table = new TextTable("Friedman's test of mean gap", ["solver", "mean rank"], []);
        double[][] rows = [.. Gaps(study, solvers)];
        if (solvers.Length < 3 || rows.Length < 2)
        {
            return table;
        }

        var (statistic, p, ranks) = RankTests.Friedman(rows);
        return table with
        {
            Rows =
            [
                .. solvers
                    .Zip(ranks)
                    .OrderBy(row => row.Second)
                    .Select(row => new[] { row.First, Invariant($"{row.Second:F2}") }),
            ],
            Notes =
            [
                Invariant(
                    $"Chi-squared is {statistic:F2} on {solvers.Length - 1} degrees of freedom, with p {Probability(p)}, "
                )
                    + $"over the {rows.Length} instances where every solver gave a plan. Rank 1 is the best. "
                    + "Holm's p in the paired tests says which solvers differ.",
            ],
        };
    }

    private static string[] Tested(StudyResults study) => [.. study.Solvers.Where(solver => solver != study.Untested)];

    // For each instance on which all these solvers gave a plan. Gaps that differ by rounding alone are made equal.
    private static IEnumerable<double[]> Gaps(StudyResults study, string[] solvers) =>
        from instance in study.Instances
        let gaps = solvers
            .Select(solver => instance.Solvers.GetValueOrDefault(solver)?.MeanGap)
            .OfType<double>()
            .ToArray()
        where gaps.Length == solvers.Length
        select Array.ConvertAll(gaps, gap => gaps.Where(other => Math.Abs(other - gap) <= Reference.HitWithin).Min());

    private static string Probability(double? p) =>
        p is null ? "-"
        : p < 1e-4 ? "<0.0001"
        : Invariant($"{p:F4}");
}
