using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Comparing;

/// <summary>Comparisons as tables, for the terminal and for pages.</summary>
public static class ComparisonTables
{
    public static TextTable Solvers(Comparison comparison) =>
        new(
            $"Solvers on {comparison.Instance.Name}",
            ["solver", "runs", "best", "mean", "std dev", "best gap", "mean gap", "optimal", "s/run"],
            [
                .. comparison
                    .Solvers.Prepend(comparison.ExactSummary)
                    .Select(solver =>
                        new[]
                        {
                            solver.Solver,
                            Runs(solver),
                            TextTable.Amount(solver.Best?.Profit),
                            TextTable.Amount(solver.Mean),
                            Deviation(solver),
                            solver.Show(solver.BestGap),
                            solver.Show(solver.MeanGap),
                            Hits(solver),
                            TextTable.Seconds(solver.MeanSeconds),
                        }
                    ),
            ]
        )
        {
            Notes =
            [
                .. Explain(comparison.Reference?.Kind),
                .. OfCertificate(comparison),
                .. Remarks(comparison.Solvers.Prepend(comparison.ExactSummary).SelectMany(solver => solver.Runs)),
            ],
        };

    internal static string Runs(SolverSummary solver) =>
        solver.Runs.Count(run => run.FoundNoPlan) is > 0 and var without
            ? $"{solver.Runs.Length} ({without} no plan)"
            : $"{solver.Runs.Length}";

    internal static string Hits(SolverSummary solver) => solver.Hits is { } hits ? $"{hits}/{solver.Runs.Length}" : "-";

    internal static string Deviation(SolverSummary solver) =>
        solver.StandardDeviation switch
        {
            null => "-",

            // Two decimals would hide the spread of small profits, and four digits would show mere rounding.
            { } deviation when Math.Abs(solver.Mean ?? 0) < 1 => Wording.Amount(deviation),
            { } deviation => Invariant($"{deviation:N2}"),
        };

    internal static string[] Explain(ReferenceKind? kind) =>
        kind switch
        {
            ReferenceKind.Bound =>
            [
                "Where the optimum is not proved to 1e-6, gaps are measured to the bound, "
                    + "so the true gap is at most the one shown.",
            ],
            ReferenceKind.BestKnown =>
            [
                "Where nothing is proved, gaps are measured to the best plan found, "
                    + "so the true gap is at least the one shown.",
            ],
            _ => [],
        };

    /// <summary>Each distinct failure and note, with the runs that it concerns.</summary>
    internal static IEnumerable<string> Remarks(IEnumerable<RunOutcome> runs) =>
        runs.Select(run =>
                (run.Solver, run.Seed, Text: run.Failure is { } failure ? $"failed: {failure}" : run.Result?.Note)
            )
            .Where(run => run.Text is not null)
            .GroupBy(run => (run.Solver, run.Text))
            .Select(group =>
            {
                var which = group.Count() == 1 ? $"seed {group.First().Seed}" : Wording.Count(group.Count(), "run");
                return $"{group.Key.Solver} ({which}): {group.Key.Text}";
            });

    private static string[] OfCertificate(Comparison comparison) =>
        comparison switch
        {
            { Certificate: null } => [],
            { Reference.IsVerified: true } =>
            [
                $"The optimum is verified by its certificate, {comparison.Certificate}.",
            ],
            _ => [$"The certificate {comparison.Certificate} verifies no optimum; cohilp verify shows what it proves."],
        };
}
