using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Messages;
using Cohilp.Model.Support;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments.Studies;

/// <summary>A study's tables: the summary and the tests first, then the thesis's own, instance by instance.</summary>
public static class StudyTables
{
    private const int FewestOfASize = 4;

    // The thesis prints SARAD as a percentage of SASCAD to two decimals, and calls 100.00 a match.
    private const double MatchWithin = 5e-5;

    internal static IEnumerable<TextTable> Overview(StudyResults study) =>
        new[]
        {
            Summary(study),
            EffortTable.Of(study),
            TestTables.Paired(study),
            TestTables.Friedman(study),
            AnnealersBySize(study),
        }.Where(table => table.Rows.Length > 0);

    internal static IEnumerable<TextTable> Details(StudyResults study) =>
        study
            .Solvers.Select(solver => BySolver(study, solver))
            .Append(Annealers(study))
            .Append(Remarks(study))
            .Where(table => table.Rows.Length > 0);

    public static TextTable Summary(StudyResults study) =>
        new(
            "Gap to the optimum",
            [
                "solver",
                "sites",
                "instances",
                "runs",
                "failed",
                "no plan",
                "mean gap",
                "95% interval",
                "worst gap",
                "runs optimal",
                "hit rate, 95%",
                "best run optimal",
                "median s",
            ],
            [
                .. from solver in study.Solvers
                from size in BySize(study.Instances.Where(instance => instance.Solvers.ContainsKey(solver)))
                select SummaryRow(solver, size.Label, [.. size.Instances.Select(instance => instance.Solvers[solver])]),
            ]
        )
        {
            WordColumns = 2,
            Notes =
            [
                "The mean gap is over instances, of each one's mean, and its interval is a bootstrap over instances. "
                    + "A run is optimal within 1e-6; only instances with a known optimum count there. "
                    + "The hit rate's interval is Wilson's, with each instance as one trial.",
                .. Explanations(study),
                .. Verified(study),
                .. Choices(study),
                .. Conditions(study),
            ],
        };

    private static IEnumerable<string> Conditions(StudyResults study)
    {
        if (study.Runs.Select(run => run.Machine).OfType<string>().Distinct().ToArray() is [_, ..] machines)
        {
            yield return $"Runs were timed on {string.Join("; and on ", machines)}.";
        }

        if (study.Untested is { } solver && study.Solvers.Length > 1)
        {
            yield return $"The references come from {solver}, so the tests of significance leave it out.";
        }
    }

    private static string[] Verified(StudyResults study) =>
        study.Instances.Count(instance => instance.Reference?.IsVerified == true) is > 0 and var verified
            ?
            [
                $"The optimum is verified by a certificate for {verified} of {Wording.Count(study.Instances.Length, "instance")}.",
            ]
            : [];

    private static IEnumerable<string> Choices(StudyResults study)
    {
        var kinds = study
            .Runs.Where(run => run.Choice is not null)
            .DistinctBy(run => run.Instance)
            .GroupBy(run => run.Choice, run => run.Instance)
            .ToArray();
        return kinds.Select(kind =>
            kind.Count() == study.Instances.Length ? $"{kind.Key}" : $"In {Account.Some(kind)}: {kind.Key}"
        );
    }

    internal static IEnumerable<string> Explanations(StudyResults study) =>
        study.Instances.Select(instance => instance.Reference?.Kind).Distinct().SelectMany(ComparisonTables.Explain);

    internal static (string Label, InstanceResults[] Instances)[] BySize(IEnumerable<InstanceResults> instances)
    {
        (string, InstanceResults[])[] sizes =
        [
            .. instances
                .GroupBy(instance => instance.Sites)
                .OrderBy(size => size.Key)
                .Select(size => ($"{size.Key}", size.ToArray())),
        ];
        return sizes.Length <= 1
            ? sizes
            : [.. sizes.All(size => size.Item2.Length >= FewestOfASize) ? sizes : [], ("all", [.. instances])];
    }

    private static string[] SummaryRow(string solver, string size, SolverSummary[] summaries)
    {
        double[] gaps = [.. summaries.Select(summary => summary.MeanGap).OfType<double>()];
        double[] seconds =
        [
            .. summaries.SelectMany(summary => summary.Runs).Select(run => run.Result?.Seconds).OfType<double>(),
        ];
        var worst = summaries.SelectMany(summary => summary.Gaps).Max();
        SolverSummary[] proved = [.. summaries.Where(summary => summary.Hits is not null)];
        var qualifier = summaries
            .Select(summary => summary.Reference?.Qualifier ?? "")
            .Where(text => text != "")
            .Distinct()
            .ToArray() switch
        {
            [] => "",
            [var only] => only,
            _ => "unproved ",
        };
        return
        [
            solver,
            size,
            $"{summaries.Length}",
            $"{summaries.Sum(summary => summary.Runs.Length)}",
            $"{summaries.Sum(summary => summary.Runs.Count(run => run.Failure is not null))}",
            $"{summaries.Sum(summary => summary.Runs.Count(run => run.FoundNoPlan))}",
            TextTable.Gap(gaps.Length > 0 ? gaps.Mean() : null, qualifier),
            Inference.Bootstrap(gaps) is var (low, high)
                ? Invariant($"{qualifier}{100 * low:F3}% to {100 * high:F3}%")
                : "-",
            TextTable.Gap(worst, qualifier),
            proved.Length == 0
                ? "-"
                : $"{proved.Sum(summary => summary.Hits)}/{proved.Sum(summary => summary.Runs.Length)}",
            proved.Length == 0
                ? "-"
                : Interval(
                    Inference.Wilson(
                        proved.Sum(summary => (double)(summary.Hits ?? 0) / summary.Runs.Length),
                        proved.Length
                    )
                ),
            proved.Length == 0 ? "-" : $"{proved.Count(summary => summary.Hits > 0)}/{proved.Length}",
            TextTable.Seconds(seconds.Length > 0 ? seconds.Median() : null),
        ];
    }

    private static string Interval((double Low, double High) range) =>
        Invariant($"{100 * range.Low:F0}% to {100 * range.High:F0}%");

    private static TextTable BySolver(StudyResults study, string solver) =>
        new(
            $"Results of {solver}",
            [
                "instance",
                "optimum",
                "best profit",
                "facilities",
                "attractiveness",
                "mean",
                "std dev",
                "mean gap",
                "optimal",
                "s/run",
            ],
            [
                .. from instance in study.Instances
                let summary = instance.Solvers.GetValueOrDefault(solver)
                where summary is not null
                select new[]
                {
                    instance.Name,
                    instance.Reference?.Label ?? "-",
                    TextTable.Amount(summary.Best?.Profit),
                    PlanCells.Counts(summary.Best?.Best),
                    PlanCells.Attractiveness(summary.Best?.Best),
                    TextTable.Amount(summary.Mean),
                    ComparisonTables.Deviation(summary),
                    summary.Show(summary.MeanGap),
                    ComparisonTables.Hits(summary),
                    TextTable.Seconds(summary.MeanSeconds),
                },
            ]
        )
        {
            Notes = ["Facilities and attractiveness are those of the best run, by level."],
        };

    private static IEnumerable<InstanceResults> WithBothAnnealers(StudyResults study) =>
        study.Instances.Where(instance =>
            instance.Solvers.GetValueOrDefault("sarad")?.Best is not null
            && instance.Solvers.GetValueOrDefault("sascad")?.Best is not null
        );

    private static TextTable Annealers(StudyResults study) =>
        new(
            "SARAD as a percentage of SASCAD",
            ["instance", "SARAD best", "SASCAD best", "percentage", "SARAD s", "SASCAD s"],
            [
                .. from instance in WithBothAnnealers(study)
                let sarad = instance.Solvers["sarad"]
                let sascad = instance.Solvers["sascad"]
                select new[]
                {
                    instance.Name,
                    TextTable.Amount(sarad.Best?.Profit),
                    TextTable.Amount(sascad.Best?.Profit),
                    sascad.Best?.Profit > 0 ? Invariant($"{100 * sarad.Best?.Profit / sascad.Best.Profit:F2}") : "-",
                    TextTable.Seconds(sarad.MeanSeconds),
                    TextTable.Seconds(sascad.MeanSeconds),
                },
            ]
        );

    private static TextTable AnnealersBySize(StudyResults study) =>
        new(
            "SARAD against SASCAD, run for run",
            ["sites", "pairs of runs", "SARAD worse", "same profit", "SARAD better", "SASCAD time / SARAD time"],
            [
                .. from size in BySize(WithBothAnnealers(study))
                let shortfalls = size
                    .Instances.SelectMany(instance =>
                        instance
                            .Solvers["sarad"]
                            .Runs.Join(
                                instance.Solvers["sascad"].Runs,
                                run => run.Seed,
                                run => run.Seed,
                                (sarad, sascad) =>
                                    instance.Reference?.Scale.Between(sascad.Result?.Profit, sarad.Result?.Profit)
                            )
                    )
                    .OfType<double>()
                    .ToArray()
                let speedUps = size.Instances.Select(instance =>
                    instance.Solvers["sascad"].MeanSeconds / instance.Solvers["sarad"].MeanSeconds
                )
                select new[]
                {
                    size.Label,
                    $"{shortfalls.Length}",
                    $"{shortfalls.Count(gap => gap > MatchWithin)}",
                    $"{shortfalls.Count(gap => Math.Abs(gap) <= MatchWithin)}",
                    $"{shortfalls.Count(gap => gap < -MatchWithin)}",
                    Invariant($"{speedUps.Median():F1}"),
                },
            ]
        )
        {
            Notes =
            [
                "Runs are paired by instance and seed. Profits within 0.005% are the same. "
                    + "The time ratio is the median over instances.",
            ],
        };

    private static TextTable Remarks(StudyResults study) =>
        new(
            "Failures and notes",
            ["instance", "what happened"],
            [
                .. study.Instances.SelectMany(instance =>
                    ComparisonTables
                        .Remarks(instance.Solvers.Values.SelectMany(solver => solver.Runs))
                        .Select(remark => new[] { instance.Name, remark })
                ),
            ]
        )
        {
            WordColumns = 2,
        };
}
