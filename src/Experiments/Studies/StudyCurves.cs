namespace Cohilp.Experiments.Studies;

/// <summary>The distributions and curves behind a study's charts.</summary>
internal static class StudyCurves
{
    private const int PointsOfCurve = 80;

    // No clock resolves less, and a logarithmic axis cannot start at 0.
    private const double LeastSeconds = 1e-4;

    public static double[] Gaps(StudyResults study, string solver) =>
        [.. study.Of(solver).SelectMany(summary => summary.Gaps).OfType<double>()];

    /// <summary>For each run, when it reached its target; infinite if it never did.</summary>
    public static double[] TimesToTarget(StudyResults study, string solver) =>
        [.. study.Of(solver).SelectMany(summary => TimesToTarget(summary, study.Target))];

    /// <summary>
    /// Dolan and Moré's performance ratios: for each instance, this solver's expected time to the target over the best
    /// solver's. That time is all time spent until reaching it or stopping, divided by the runs that reached it.
    /// </summary>
    public static double[] PerformanceRatios(StudyResults study, string solver) =>
        [
            .. from instance in study.Instances
            where instance.Solvers.ContainsKey(solver)
            let own = ExpectedTime(instance.Solvers[solver], study.Target)
            select double.IsFinite(own)
                ? own / instance.Solvers.Values.Min(other => ExpectedTime(other, study.Target))
                : own,
        ];

    /// <summary>The longest run's time. All solvers are followed that far, so that their integrals compare.</summary>
    public static double Horizon(StudyResults study) =>
        Math.Max(2 * LeastSeconds, study.Runs.Max(run => run.Outcome.Result?.Seconds) ?? 0);

    /// <summary>A solver's mean gap over time, at times that are evenly spread on a logarithmic axis.</summary>
    public static (double Seconds, double Gap)[] Convergence(StudyResults study, string solver)
    {
        var horizon = Horizon(study);
        var first = study.Runs.SelectMany(run => run.Outcome.Progress).Min(step => (double?)step.Seconds) ?? 0;
        var start = Math.Clamp(first, LeastSeconds, horizon / 2);
        var runs = study
            .Of(solver)
            .SelectMany(summary => summary.Runs, (summary, run) => Steps(summary.Reference, run))
            .ToArray();
        return
        [
            .. from point in Enumerable.Range(0, PointsOfCurve)
            let seconds = horizon * Math.Pow(start / horizon, 1 - point / (PointsOfCurve - 1.0))
            select (seconds, runs.Average(steps => steps.Last(step => step.Seconds <= seconds).Gap)),
        ];
    }

    /// <summary>Berthold's primal integral: the area under a run's gap, in seconds.</summary>
    public static double PrimalIntegral(Reference? reference, RunOutcome run, double horizon)
    {
        var steps = Steps(reference, run);
        var ends = steps.Skip(1).Select(step => step.Seconds).Append(horizon);
        return steps.Zip(ends, (step, end) => step.Gap * Math.Max(0, Math.Min(end, horizon) - step.Seconds)).Sum();
    }

    /// <summary>Infinite if it never did.</summary>
    public static double TimeToTarget(Reference? reference, RunOutcome run, double target) =>
        Steps(reference, run)
            .Skip(1)
            .FirstOrDefault(step => step.Gap <= Math.Max(target, Reference.HitWithin), (double.PositiveInfinity, 1))
            .Item1;

    // The gap from each time on. It is 1 before the first plan, and never more. A run that ends without one never had one.
    private static (double Seconds, double Gap)[] Steps(Reference? reference, RunOutcome run) =>
        [
            (0, 1),
            .. from step in run.Progress
            where step.Profit is not null && reference is not null && !run.FoundNoPlan
            select (step.Seconds, Math.Min(1, reference?.GapOf(step.Profit.GetValueOrDefault()) ?? 1)),
        ];

    private static IEnumerable<double> TimesToTarget(SolverSummary summary, double target) =>
        summary.Runs.Select(run => TimeToTarget(summary.Reference, run, target));

    private static double ExpectedTime(SolverSummary summary, double target)
    {
        double[] times = [.. TimesToTarget(summary, target)];
        var spent = times.Zip(summary.Runs, (time, run) => Math.Min(time, run.Result?.Seconds ?? 0)).Sum();
        return (1e-6 + spent) / times.Count(double.IsFinite);
    }
}
