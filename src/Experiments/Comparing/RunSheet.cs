using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Comparing;

/// <summary>Runs as a table with a row for each, for a statistics package.</summary>
internal static class RunSheet
{
    public static Sheet Of(
        IEnumerable<(string Instance, RunOutcome Run, Reference? Reference, object?[] More)> runs,
        string[] moreHeaders
    ) =>
        new(
            "runs",
            [
                "instance",
                "solver",
                "seed",
                "status",
                "profit",
                "bound",
                "reference",
                "reference_kind",
                "gap_to_reference",
                "seconds",
                "facilities_per_level",
                "attractiveness",
                "plan",
                "note",
                .. moreHeaders,
                "cpu_seconds",
                "plans_scored",
                "reference_verified",
            ],
            runs.Select(row =>
                (object?[])
                    [
                        row.Instance,
                        row.Run.Solver,
                        row.Run.Seed,
                        row.Run.Result is { } result ? Spelling.Of(result.Status) : "failed",
                        row.Run.Result?.Profit,
                        row.Run.Result?.Bound,
                        row.Reference?.Value,
                        row.Reference is { } reference ? Spelling.Of(reference.Kind) : null,
                        row.Run.GapTo(row.Reference),
                        row.Run.Result?.Seconds,
                        .. Describe(row.Run.Result?.Best),
                        Wording.Printable(row.Run.Failure ?? row.Run.Result?.Note ?? ""),
                        .. row.More,
                        row.Run.CpuSeconds,
                        (double?)row.Run.Result?.PlansScored,
                        row.Reference?.IsVerified == true ? "yes" : "no",
                    ]
            )
        );

    private static object?[] Describe(Evaluation? plan) =>
        plan is null
            ? [null, null, null]
            :
            [
                string.Join(';', Enumerable.Range(1, plan.Attractiveness.Length).Select(plan.Count)),
                string.Join(
                    ';',
                    plan.Attractiveness.Select(value => value?.ToString("R", CultureInfo.InvariantCulture))
                ),
                string.Join(';', plan.Facilities.Select(facility => $"{facility.Site}:{facility.Level}")),
            ];
}
