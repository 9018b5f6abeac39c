using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Results;
using Cohilp.Formats.Tables.Writing;

namespace Cohilp.Experiments.Comparing;

/// <summary><c>cohilp-comparison</c> version 1.</summary>
public static class ComparisonJson
{
    public static string Of(IEnumerable<Comparison> comparisons) =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader("cohilp-comparison");
            json.WriteObjects("instances", comparisons, comparison =>
            {
                json.WriteString("instance", comparison.Instance.Name);
                json.WriteOptional("reference", comparison.Reference?.Value);
                json.WriteString(
                    "referenceKind",
                    comparison.Reference is { } reference ? Spelling.Of(reference.Kind) : null
                );
                json.WriteBoolean("referenceVerified", comparison.Reference?.IsVerified == true);
                json.WriteString("certificate", comparison.Certificate);
                json.WriteStartObject("exact");
                ResultJson.WriteProperties(json, comparison.Exact);
                json.WriteEndObject();
                json.WriteObjects("solvers", comparison.Solvers, solver => WriteSolver(json, solver));
            });
        });

    /// <summary>A row for each run.</summary>
    public static Sheet Runs(IEnumerable<Comparison> comparisons) =>
        RunSheet.Of(
            from comparison in comparisons
            from solver in comparison.Solvers.Prepend(comparison.ExactSummary)
            from run in solver.Runs
            select (comparison.Instance.Name, run, comparison.Reference, Array.Empty<object?>()),
            []
        );

    private static void WriteSolver(Utf8JsonWriter json, SolverSummary solver)
    {
        json.WriteString("solver", solver.Solver);
        json.WriteOptional("best", solver.Best?.Profit);
        json.WriteOptional("mean", solver.Mean);
        json.WriteOptional("standardDeviation", solver.StandardDeviation);
        json.WriteOptional("bestGap", solver.BestGap);
        json.WriteOptional("meanGap", solver.MeanGap);
        json.WriteBoolean("gapIsAtMost", solver.Reference?.Kind == ReferenceKind.Bound);
        json.WriteOptional("hits", solver.Hits);
        json.WriteOptional("meanSeconds", solver.MeanSeconds);
        json.WriteObjects("runs", solver.Runs, run =>
        {
            if (run.Result is { } result)
            {
                ResultJson.WriteProperties(json, result);
                json.WriteOptional("cpuSeconds", run.CpuSeconds);
                json.WriteOptional("gapToReference", run.GapTo(solver.Reference));
            }
            else
            {
                json.WriteNumber("seed", run.Seed);
                json.WriteString("status", "failed");
                json.WriteString("failure", run.Failure);
            }
        });
    }
}
