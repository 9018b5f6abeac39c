using System.Diagnostics;
using System.Text;
using Cohilp.Formats;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Cohilp.Model;
using Cohilp.Model.Processes;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Comparing;

/// <summary>
/// A heuristic in any language. Its command gets an instance file and a seed, and prints a plan as JSON, which the
/// evaluator scores. The two are appended as arguments, unless the command places them with {instance} and {seed}.
/// </summary>
public sealed class CommandSolver(string name, string command) : ISolver
{
    /// <summary>The note of a run that answered after its limit begins with this.</summary>
    internal const string OverrunMark = "overran";

    private const double DefaultSeconds = 60;

    // A late answer is still scored, and marked. The command is killed this far past its limit.
    private const double GraceFactor = 1.1;
    private const double GraceSeconds = 2;

    public string Name => name;

    public bool IsSeeded => true;

    public string Command => command;

    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SolveOptions();
        using var folder = new TemporaryFolder();
        var file = folder.File("instance.json");
        InstanceFile.Write(instance, file);
        var limit = options.TimeLimit?.TotalSeconds ?? DefaultSeconds;
        var start = Shell();
        start.Environment["COHILP_INSTANCE"] = file;
        start.Environment["COHILP_SEED"] = Invariant($"{options.Seed}");
        start.Environment["COHILP_TIME_LIMIT"] = Invariant($"{limit}");

        var child = new ChildProcess(start) { Seconds = GraceFactor * limit + GraceSeconds, EndsDescendants = true };
        var outcome = child.Run(cancellation);
        if (outcome.ExitCode != 0)
        {
            throw new SolverException(cancellation.IsCancellationRequested ? "interrupted" : Failure(outcome, limit));
        }

        var (plan, claimed, scored) = Parse(outcome.Output);
        var result = SolveResult.FromPlan(instance, name, plan, outcome.Elapsed, options, cancellation) with
        {
            PlansScored = scored,
        };
        string?[] notes = [Overrun(outcome, limit), Overstatement(result, claimed), Strays(outcome)];
        return notes.Any(note => note is not null)
            ? result with
            {
                Note = string.Join("; ", notes.OfType<string>()),
            }
            : result;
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

    private static string? Overrun(ChildOutcome outcome, double limit) =>
        outcome.Elapsed.TotalSeconds > limit
            ? Invariant($"{OverrunMark}: it took {outcome.Elapsed.TotalSeconds:F2} s, past its limit of {limit} s")
            : null;

    private static string? Overstatement(SolveResult result, double? claimed) =>
        -result.Scale.Between(result.Profit, claimed) > Reference.HitWithin
            ? Invariant($"overstated its profit: it claimed {claimed}, but the plan earns {result.Profit}")
            : null;

    private static string? Strays(ChildOutcome outcome) =>
        outcome switch
        {
            { StraysRemain: true } =>
                "a process that it started is still running and could not be ended, which can distort times",
            { StraysKilled: > 0 } =>
                $"killed {Wording.Count(outcome.StraysKilled, "process", "processes")} that it left running",
            _ => null,
        };

    private static (Plan Plan, double? Claimed, long? Scored) Parse(string output)
    {
        try
        {
            return JsonValue.Read(Encoding.UTF8.GetBytes(output.TrimStart('\uFEFF')), root =>
                (
                    ResultJson.ReadPlan(root, null, null),
                    root.Optional("profit")?.Number(),
                    Count(root.Optional("plansScored")?.Number())
                )
            );
        }
        catch (InputException error)
        {
            var hasOtherText =
                !string.IsNullOrWhiteSpace(output)
                && error.Message.Contains("not valid JSON", StringComparison.Ordinal);
            var hint = hasOtherText
                ? " Standard output must hold the plan alone; print log lines on standard error."
                : "";
            throw new SolverException($"printed no plan on standard output: {error.Message}{hint}");
        }
    }

    private static long? Count(double? number) =>
        number is null || (number is >= 0 and < long.MaxValue && double.IsInteger(number.Value))
            ? (long?)number
            : throw new SolverException(
                Invariant($"printed {number} as plansScored, which must be a whole number from 0")
            );

    // The shell reads the file's name from the environment, so no name is ever parsed as a command.
    private ProcessStartInfo Shell()
    {
        var (file, seed) = OperatingSystem.IsWindows()
            ? ("\"%COHILP_INSTANCE%\"", "%COHILP_SEED%")
            : ("\"$COHILP_INSTANCE\"", "$COHILP_SEED");
        var line =
            command.Contains("{instance}", StringComparison.Ordinal)
            || command.Contains("{seed}", StringComparison.Ordinal)
                ? command
                    .Replace("{instance}", file, StringComparison.Ordinal)
                    .Replace("{seed}", seed, StringComparison.Ordinal)
                : $"{command} {file} {seed}";
        return OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/d /s /c \"{line}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", line]);
    }
}
