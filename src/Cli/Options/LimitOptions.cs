using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Cli.Options;

/// <summary>The options that every solver accepts.</summary>
internal sealed class LimitOptions(Command command, Terminal terminal)
{
    private const double LongestSeconds = 1e9;
    private readonly Option<double?> _timeLimit = command.Number(
        "--time-limit",
        "SECONDS",
        "Stops each run with its best plan and bound. [default: 60 for auto, otherwise none]"
    );
    private readonly Option<double?> _gap = command.Number(
        "--gap",
        "FRACTION",
        "The relative gap within which a plan is optimal. [default: 1e-6]",
        below: 1
    );
    private readonly Option<int?> _seed = command.Whole(
        "--seed",
        "Seeds the random numbers; further runs take the next seeds. [default: 1]",
        int.MinValue
    );
    private readonly Option<int?> _threads = command.Whole(
        "--threads",
        "The most threads to use. It does not change the result. [default: all cores]"
    );
    private readonly Option<string?> _start = command.Text(
        "--start",
        "PLAN",
        "A plan or an earlier result to start from."
    );

    public int? Threads(ParseResult parsed) => parsed.GetValue(_threads);

    /// <summary>Checks a starting plan against the instances.</summary>
    public SolveOptions Read(ParseResult parsed, params Instance[] instances)
    {
        var defaults = new SolveOptions();
        return new SolveOptions
        {
            Seed = parsed.GetValue(_seed) ?? defaults.Seed,
            TimeLimit = parsed.GetValue(_timeLimit) is { } seconds
                ? TimeSpan.FromSeconds(Math.Min(seconds, LongestSeconds))
                : null,
            Gap = parsed.GetValue(_gap) ?? defaults.Gap,
            Threads = Threads(parsed) ?? defaults.Threads,
            Start = parsed.GetValue(_start) is { } path ? ReadPlan(parsed, path, instances) : null,
        };
    }

    /// <summary>Reads a plan that each of the instances must allow.</summary>
    public Plan ReadPlan(ParseResult parsed, string path, params Instance[] instances)
    {
        var plan = ResultFile.ReadPlanWith(
            InputOptions.Settings(parsed),
            path,
            instances.FirstOrDefault(),
            terminal.Warn
        );
        return FileFaults.Within(path, () =>
        {
            Array.ForEach(instances, instance => new Evaluator(instance).Check(plan));
            return plan;
        });
    }
}
