using System.Diagnostics;
using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Processes;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Comparing;

/// <summary>
/// A heuristic in any language. Its command gets an instance file and a seed, and prints plans as JSON, which the
/// evaluator scores. The two are appended as arguments, unless the command places them with {instance} and {seed}.
/// </summary>
public sealed class CommandSolver(string name, string command) : IOutsideSolver
{
    // A late answer is still scored, and marked. The command is killed this far past its limit.
    private const double GraceFactor = 1.1;
    private const double GraceSeconds = 2;

    // For a command that says that it is still starting, such as one that compiles its packages first.
    private const double LongestStartSeconds = 600;

    public string Name => name;

    public bool IsSeeded => true;

    public string Settings =>
        string.Join(' ', Values.Select(value => $"{value.Key}={value.Value}").Append($"command={command}"));

    private (string Key, string Value)[] Values { get; init; } = [];

    public string? CodeHash() => CommandCode.Hash(command);

    public bool HasParameter(string parameter) => parameter is not ("instance" or "seed") && Places(parameter);

    public IOutsideSolver Varied(string name, (string Key, string Value)[] values) =>
        new CommandSolver(name, command) { Values = values };

    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        using var folder = new TemporaryFolder();
        var file = folder.File("instance.json");
        InstanceFile.Write(instance, file);

        var limit = OutsideRun.LimitOf(options);
        var start = Shell(file, options.Seed);
        start.Environment["COHILP_TIME_LIMIT"] = Invariant($"{limit}");
        var output = new CommandOutput();
        var outcome = Run(start, output, GraceFactor * limit + GraceSeconds, cancellation);
        if (outcome.ExitCode != 0 && cancellation.IsCancellationRequested)
        {
            throw new SolverException("interrupted");
        }

        var wasKilled = outcome.ExitCode is null;
        var run = outcome.ExitCode is 0 or null ? output.Read(outcome.Elapsed.TotalSeconds, wasKilled) : null;
        if (run is null || (wasKilled && !run.Plans.Any(plan => plan.Seconds <= limit)))
        {
            throw new SolverException(Failure(outcome, output.IsStarting ? LongestStartSeconds : limit));
        }

        var killing = wasKilled
            ? "it was killed past its limit, so the best plan that it had reported in time counts"
            : null;
        return (run with { Notes = [killing, Strays(outcome)] }).Score(instance, name, options, cancellation);
    }

    private static ChildOutcome Run(
        ProcessStartInfo start,
        CommandOutput output,
        double longest,
        CancellationToken cancellation
    )
    {
        var child = new ChildProcess(start) { Seconds = longest, EndsDescendants = true };
        child.OnOutput = (piece, seconds) =>
        {
            output.Add(piece, seconds);
            child.Seconds = output.IsStarting ? LongestStartSeconds : (output.ReadyAt ?? 0) + longest;
        };
        return child.Run(cancellation);
    }

    private static string Failure(ChildOutcome outcome, double limit)
    {
        var cause = outcome.ExitCode is null
            ? Invariant($"hung: it timed out, still running past the limit of {limit} s, and was killed")
            : "crashed with exit code "
                + $"{outcome.ExitCode}{(outcome.LastWords.Length > 0 ? ": " : "")}{outcome.LastWords}";
        if (Strays(outcome) is { } strays)
        {
            return $"{cause}; {strays}";
        }

        var mayHaveStrays = outcome.ExitCode is null && !Descendants.CanBeTraced;
        return mayHaveStrays ? $"{cause}; a process that it detached cannot be ended on this system" : cause;
    }

    private static string? Strays(ChildOutcome outcome) =>
        outcome switch
        {
            { StraysRemain: true } =>
                "a process that it started is still running and could not be ended, which can distort times",
            { StraysKilled: > 0 } =>
                $"killed {Wording.Count(outcome.StraysKilled, "process", "processes")} that it left running",
            _ => null,
        };

    private bool Places(string key) => command.Contains($"{{{key}}}", StringComparison.Ordinal);

    // The shell reads every value from the environment, so none is ever parsed as a command.
    private ProcessStartInfo Shell(string file, int seed)
    {
        (string Key, string Variable, string Value)[] places =
        [
            ("instance", "COHILP_INSTANCE", file),
            ("seed", "COHILP_SEED", Invariant($"{seed}")),
            .. Values.Select((value, n) => (value.Key, $"COHILP_VALUE_{n + 1}", value.Value)),
        ];
        var start = new ProcessStartInfo(OperatingSystem.IsWindows() ? "cmd.exe" : "/bin/sh");
        var line = Places("instance") || Places("seed") ? command : $"{command} {{instance}} {{seed}}";
        foreach (var (key, variable, value) in places)
        {
            var reference = OperatingSystem.IsWindows() ? $"%{variable}%" : $"${variable}";
            line = line.Replace($"{{{key}}}", key == "seed" ? reference : $"\"{reference}\"", StringComparison.Ordinal);
            start.Environment[variable] = value;
        }

        if (OperatingSystem.IsWindows())
        {
            start.Arguments = $"/d /s /c \"{line}\"";
        }
        else
        {
            start.ArgumentList.Add("-c");
            start.ArgumentList.Add(line);
        }

        return start;
    }
}
