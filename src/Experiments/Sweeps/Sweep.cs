using System.ComponentModel;
using Cohilp.Experiments.Sweeps;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Results;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Runs;

namespace Cohilp.Experiments;

/// <summary>One value of a <see cref="Sweep"/>, and what the solver made of it.</summary>
/// <param name="Value">The value, as it was given.</param>
/// <param name="Result">The result for the instance with that value.</param>
public sealed record SweepPoint(string Value, SolveResult Result);

/// <summary>One instance solved again for each value of a setting.</summary>
public sealed class Sweep
{
    private Sweep(Instance instance, string key, ImmutableArray<SweepPoint> points)
    {
        Instance = instance;
        Key = key;
        Points = points;
        Evaluation[] plans = [.. points.Select(point => point.Result.Best).OfType<Evaluation>()];
        var uses = plans
            .SelectMany(plan => plan.Facilities)
            .CountBy(facility => facility.Site)
            .OrderByDescending(site => site.Value)
            .ToArray();
        UsedSites = [.. uses.Select(site => site.Key)];
        SitesInEveryPlan = [.. uses.Where(site => site.Value == plans.Length).Select(site => site.Key)];
    }

    /// <summary>The instance as it was given.</summary>
    public Instance Instance { get; }

    /// <summary>The setting that was varied.</summary>
    public string Key { get; }

    /// <summary>In the order of the values. A cancelled sweep has only the first ones.</summary>
    public ImmutableArray<SweepPoint> Points { get; }

    /// <summary>The sites that are open, at any level, in every plan that was found.</summary>
    public ImmutableArray<string> SitesInEveryPlan { get; }

    /// <summary>Each different plan, scored under every value. A cancelled sweep has none.</summary>
    public ImmutableArray<SweptPlan> Plans { get; private init; }

    /// <summary>The one of those whose worst regret is the least; null if none is allowed under every value.</summary>
    public SweptPlan? LeastRegret => Plans.Where(plan => plan.WorstRegret is not null).MinBy(plan => plan.WorstRegret);

    /// <summary>The sites of any plan, the most used first.</summary>
    internal ImmutableArray<string> UsedSites { get; }

    /// <summary>Checks every value, and then solves for each.</summary>
    /// <param name="instance">What to vary.</param>
    /// <param name="key">A key of <see cref="InstanceSettings"/>.</param>
    /// <param name="values">Its values.</param>
    /// <param name="solver">Solves each variant.</param>
    /// <param name="options">The limits of each run.</param>
    /// <param name="cancellation">Ends the run under way, and starts no more.</param>
    /// <exception cref="InputException">The key is unknown, or a value breaks a rule.</exception>
    public static Sweep Run(
        Instance instance,
        string key,
        IEnumerable<string> values,
        ISolver solver,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        Run(
            instance,
            key,
            [.. values],
            (variant, _, shared) => solver.Solve(variant, shared, cancellation),
            options,
            null,
            cancellation
        );

    /// <summary>Writes the sweep as .json, or with a row for each value as .csv or .xlsx.</summary>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public void Write(string path) => TableFile.Write(path, ToJson, SweepTables.Sheet(this));

    /// <summary>The sweep as a <c>cohilp-sweep</c> document.</summary>
    public string ToJson() =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader("cohilp-sweep");
            json.WriteString("instance", Instance.Name);
            json.WriteString("key", Key);
            json.WriteTexts("sitesInEveryPlan", SitesInEveryPlan);
            json.WriteString("leastRegret", LeastRegret?.Value);
            json.WriteLines("plans", Plans, (line, plan) =>
            {
                line.WriteString("value", plan.Value);
                line.WriteNumbers("profits", plan.Profits);
                line.WriteNumbers("regrets", plan.Regrets);
                line.WriteOptional("worstRegret", plan.WorstRegret);
            });
            json.WriteObjects("results", Points, point =>
            {
                json.WriteString("value", point.Value);
                ResultJson.WriteProperties(json, point.Result);
            });
        });

    /// <summary>A table of the profit for each value.</summary>
    public override string ToString() => SweepTables.Profits(this).ToMarkdown();

    /// <summary>Runs a sweep with a function that solves each variant, given its value and its options.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Sweep Run(
        Instance instance,
        string key,
        string[] values,
        Func<Instance, string, SolveOptions, SolveResult> solve,
        SolveOptions? options,
        Action<string>? warn,
        CancellationToken cancellation
    )
    {
        // A warning is about the key, so the first value's serves for all.
        Instance Variant(string value, int index) =>
            InstanceParameters.Apply(
                instance,
                [Setting.FromCommandLine(key, value, "--vary")],
                index == 0 ? warn : null
            );

        Instance[] variants = [.. values.Select(Variant)];
        var shared = (options ?? new SolveOptions()) with { Experience = new Experience() };
        var points = values
            .Zip(variants)
            .TakeWhile((_, index) => index == 0 || !cancellation.IsCancellationRequested)
            .Select(point => new SweepPoint(point.First, solve(point.Second, point.First, shared)));
        SweepPoint[] solved = [.. points];
        var plans = SweptPlan.Score(
            [.. solved.Zip(variants)],
            shared with
            {
                Progress = null,
                Experience = null,
            },
            cancellation
        );
        return new Sweep(instance, key, [.. solved]) { Plans = plans };
    }
}
