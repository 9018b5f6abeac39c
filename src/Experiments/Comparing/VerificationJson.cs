using Cohilp.Checker;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Results;
using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary><c>cohilp-verification</c> version 1.</summary>
public static class VerificationJson
{
    internal const string Format = "cohilp-verification";

    public static SolveStatus StatusOf(Verification found, double gap) =>
        found.IsInfeasible ? SolveStatus.Infeasible
        : found.Plan is null ? SolveStatus.Unknown
        : found.IsOptimal(gap) ? SolveStatus.Optimal
        : SolveStatus.Feasible;

    /// <param name="instance">The instance.</param>
    /// <param name="found">What the checker found.</param>
    /// <param name="gap">Within this, its plan is optimal.</param>
    /// <param name="seconds">What the check took.</param>
    /// <param name="instanceHash">In a study, the hash that its runs know the instance by.</param>
    public static string Of(
        Instance instance,
        Verification found,
        double gap,
        double seconds,
        string? instanceHash = null
    ) =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader(Format);
            json.WriteString("instance", instance.Name);
            if (instanceHash is not null)
            {
                json.WriteString("instanceHash", instanceHash);
            }

            json.WriteString("status", Spelling.Of(StatusOf(found, gap)));
            json.WriteOptional("profit", found.Profit);
            json.WriteOptional("bound", found.Bound);
            json.WriteOptional("gap", found.Gap);
            json.WriteLines("facilities", found.Plan?.Facilities ?? [], (line, facility) =>
            {
                line.WriteString("site", facility.Site);
                line.WriteNumber("level", facility.Level);
                line.WriteOptional("attractiveness", facility.Attractiveness);
                PlanJson.WriteWayBuilt(line, facility);
            });
            json.WriteNumber("seconds", seconds);
        });
}
