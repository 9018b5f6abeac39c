using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>A plan that an outside heuristic reported, at so many seconds on its clock.</summary>
public sealed record ReportedPlan(double Seconds, Plan Plan)
{
    /// <summary>The profit that the heuristic says it earns.</summary>
    public double? Claimed { get; init; }
}

/// <summary>What an outside heuristic reported in one run. Its plans are scored after it has ended, so that this takes none of its time.</summary>
public sealed record OutsideRun(ReportedPlan[] Plans, double Seconds)
{
    /// <summary>The note of a run that answered after its limit begins with this.</summary>
    internal const string OverrunMark = "overran";

    private const double DefaultLimit = 60;

    public long? PlansScored { get; init; }

    /// <summary>What else a reader should know of the run.</summary>
    public string?[] Notes { get; init; } = [];

    public static double LimitOf(SolveOptions options) => options.TimeLimit?.TotalSeconds ?? DefaultLimit;

    /// <summary>The best plan that came within the limit, or else the best late one. Each better plan is told as progress.</summary>
    /// <exception cref="InputException">A plan breaks a rule.</exception>
    public SolveResult Score(Instance instance, string solver, SolveOptions options, CancellationToken cancellation)
    {
        var limit = LimitOf(options);
        var inTime = Array.FindAll(Plans, plan => plan.Seconds <= limit);
        var scoring = options with { TimeLimit = null };
        var evaluator = new Evaluator(instance);
        var best = SolveResult.FromPlan(instance, solver, null, TimeSpan.FromSeconds(Seconds), options, cancellation);
        string? overstatement = null;
        foreach (var reported in inTime.Length > 0 ? inTime : Plans)
        {
            var evaluation = evaluator.Evaluate(reported.Plan, scoring, cancellation);
            var result = new SolveResult(instance.Name, solver, scoring, evaluation, null, best.Scale, Seconds);
            overstatement ??= Overstatement(result, reported.Claimed);
            if (best.Profit is null || result.Profit > best.Profit)
            {
                best = result;
                options.Progress?.Invoke(new SolveProgress(reported.Seconds, best.Profit, null) { Scale = best.Scale });
            }
        }

        var overrun =
            inTime.Length == 0 && Plans.Length > 0
                ? Invariant($"{OverrunMark}: it took {Seconds:F2} s, past its limit of {limit} s")
                : null;
        string[] notes = [.. new[] { overrun, overstatement }.Concat(Notes).OfType<string>()];
        return best with { PlansScored = PlansScored, Note = notes.Length > 0 ? string.Join("; ", notes) : best.Note };
    }

    private static string? Overstatement(SolveResult result, double? claimed) =>
        -result.Scale.Between(result.Profit, claimed) > Reference.HitWithin
            ? Invariant($"overstated its profit: it claimed {claimed}, but the plan earns {result.Profit}")
            : null;
}
