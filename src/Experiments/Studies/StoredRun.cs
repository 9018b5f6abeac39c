using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Cohilp.Model;

namespace Cohilp.Experiments.Studies;

/// <summary>What a run shared its machine with, which bears on its time but not on its plan.</summary>
/// <param name="Threads">The threads that it could use.</param>
/// <param name="Jobs">The runs that its process had under way at once.</param>
/// <param name="Sharded">Whether other processes may have been at work beside it.</param>
public sealed record RunConditions(int Threads, int Jobs, bool Sharded);

/// <summary>One finished run of a study: <c>cohilp-run</c> version 1.</summary>
public sealed record StoredRun(
    string Instance,
    string InstanceHash,
    int Sites,
    string Settings,
    string Version,
    RunConditions Conditions,
    RunOutcome Outcome
)
{
    private const string Format = "cohilp-run";

    /// <summary>The instance's rule of choice and decay in words; null in a run of an earlier release.</summary>
    internal string? Choice { get; init; }

    /// <summary>The processor, its cores and the system; null in a run of an earlier release.</summary>
    internal string? Machine { get; init; }

    /// <summary>The hash of an outside heuristic's code, where that was found.</summary>
    internal string? CodeHash { get; init; }

    public static StoredRun Read(string path) => JsonValue.ReadFile(path, From);

    private static StoredRun From(JsonValue root) =>
        new(
            root.OfFormat(Format)["instance"].Text(),
            root["instanceHash"].Text(),
            root["sites"].Whole(),
            root["settings"].Text(),
            root["programVersion"].Text(),
            new RunConditions(root["threads"].Whole(), root["jobs"].Whole(), root["sharded"].Boolean()),
            new RunOutcome(
                root["solver"].Text(),
                root["seed"].Whole(),
                root.Optional("failure") is null ? ReadResult(root) : null,
                root.Optional("failure")?.Text(),
                root["progress"]
                    .List(step => new SolveProgress(
                        step["seconds"].Number(),
                        step.Optional("profit")?.Number(),
                        step.Optional("bound")?.Number()
                    ))
            )
            {
                CpuSeconds = root.Optional("cpuSeconds")?.Number(),
            }
        )
        {
            Choice = root.Optional("choice")?.Text(),
            Machine = root.Optional("machine")?.Text(),
            CodeHash = root.Optional("codeHash")?.Text(),
        };

    /// <summary>The run's identity within a study.</summary>
    internal (string Instance, string Solver, int Seed) Key => (Instance, Outcome.Solver, Outcome.Seed);

    internal void Write(string path) =>
        AtomicFile.WriteText(
            path,
            JsonOutput.Document(json =>
            {
                json.WriteHeader(Format);
                json.WriteString("instance", Instance);
                json.WriteString("instanceHash", InstanceHash);
                json.WriteNumber("sites", Sites);
                json.WriteString("choice", Choice);
                json.WriteString("solver", Outcome.Solver);
                json.WriteNumber("seed", Outcome.Seed);
                json.WriteString("settings", Settings);
                json.WriteString("codeHash", CodeHash);
                json.WriteString("programVersion", Version);
                json.WriteString("machine", Machine);
                json.WriteNumber("threads", Conditions.Threads);
                json.WriteNumber("jobs", Conditions.Jobs);
                json.WriteBoolean("sharded", Conditions.Sharded);
                json.WriteOptional("cpuSeconds", Outcome.CpuSeconds);
                json.WriteString("failure", Outcome.Failure);
                if (Outcome.Result is { } result)
                {
                    json.WriteStartObject("result");
                    ResultJson.WriteProperties(json, result);
                    json.WriteEndObject();
                }

                json.WriteLines("progress", Outcome.Progress, (line, step) =>
                {
                    line.WriteNumber("seconds", step.Seconds);
                    line.WriteOptional("profit", step.Profit);
                    line.WriteOptional("bound", step.Bound);
                });
            })
        );

    // The first release measured gaps against a floor of 1, and so called some plans of small markets optimal that were
    // not.
    private static SolveResult ReadResult(JsonValue root)
    {
        var result = ResultJson.ReadStored(root["result"]);
        var setting = root["settings"]
            .Text()
            .Split(' ')
            .FirstOrDefault(word => word.StartsWith("gap=", StringComparison.Ordinal));
        var knowsGap = double.TryParse(setting?["gap=".Length..], CultureInfo.InvariantCulture, out var requested);
        var isOverstated = knowsGap && result.Status == SolveStatus.Optimal && result.Gap > requested * (1 + 1e-9);

        // A stored bound may be any solver's, so it gets the widest tolerance.
        return result.AsStored(isOverstated ? SolveStatus.Feasible : result.Status) with
        {
            BoundIsOutside = true,
        };
    }
}
