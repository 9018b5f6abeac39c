using Cohilp.Experiments.Tables;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments.Studies;

/// <summary>The table of what each solver's runs took, and how soon they had a good plan.</summary>
internal static class EffortTable
{
    public static TextTable Of(StudyResults study) =>
        new(
            "Time and effort",
            ["solver", "sites", "wall s", "CPU s", "plans scored", "reached target", "s to target", "primal integral"],
            [
                .. from solver in study.Solvers
                from size in StudyTables.BySize(study.Instances.Where(instance => instance.Solvers.ContainsKey(solver)))
                select Row(study, solver, size.Label, [.. size.Instances.Select(instance => instance.Solvers[solver])]),
            ]
        )
        {
            WordColumns = 2,
            Notes =
            [
                Invariant($"The target is a gap of {100 * study.Target:G6}%. Times and counts are medians over runs; ")
                    + "that to the target is shown where most runs reached it. The primal integral is the mean area "
                    + $"under a run's gap over the first {TextTable.Seconds(StudyCurves.Horizon(study))} s, the longest "
                    + "run's time. A run without a plan has a gap of 1.",
            ],
        };

    private static string[] Row(StudyResults study, string solver, string size, SolverSummary[] summaries)
    {
        var runs = summaries
            .SelectMany(summary => summary.Runs, (summary, run) => (summary.Reference, Run: run))
            .ToArray();
        double? Median(Func<RunOutcome, double?> of) =>
            runs.Select(run => of(run.Run)).OfType<double>().ToArray() is [_, ..] values ? values.Median() : null;

        double[] times = [.. runs.Select(run => StudyCurves.TimeToTarget(run.Reference, run.Run, study.Target))];
        var middle = times.Median();
        var horizon = StudyCurves.Horizon(study);
        return
        [
            solver,
            size,
            TextTable.Seconds(Median(run => run.Result?.Seconds)),
            TextTable.Seconds(Median(run => run.CpuSeconds)),
            Median(run => run.Result?.PlansScored) is { } plans ? Invariant($"{plans:N0}") : "-",
            $"{times.Count(double.IsFinite)}/{times.Length}",
            TextTable.Seconds(double.IsFinite(middle) ? middle : null),
            TextTable.Seconds(runs.Average(run => StudyCurves.PrimalIntegral(run.Reference, run.Run, horizon))),
        ];
    }
}
