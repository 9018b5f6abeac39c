using System.CommandLine;
using Cohilp.Cli.Commands;
using Cohilp.Cli.Screen;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli;

internal enum ExitCode
{
    Plan = 0,
    Bug = 1,
    BadInput = 2,
    NoPlan = 3,
    Interrupted = 130,
}

/// <summary>Parses the arguments, runs the command, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public const string OutOfMemory = "there is not enough memory for this input";

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var code = Invoke(arguments, terminal);
            return terminal.Cancellation.IsCancellationRequested ? (int)ExitCode.Interrupted : code;
        }
        catch (OperationCanceledException) when (terminal.Cancellation.IsCancellationRequested)
        {
            return (int)ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var (code, lines) = Explain(error);
            Array.ForEach(lines, line => terminal.Complain($"error: {line}"));
            if (code == ExitCode.Bug && Environment.GetEnvironmentVariable("COHILP_DEBUG") is not null)
            {
                terminal.Errors.Write($"{error}\n");
            }

            return (int)code;
        }
    }

    /// <summary>Runs a command, and lets its failure through.</summary>
    public static int Invoke(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand(
            "Competitive, hierarchical facility location: where to open stores of each level, "
                + "and how attractive to make them, with a proved gap."
        )
        {
            new SolveCommand(terminal),
            new VerifyCommand(terminal),
            new CompareCommand(terminal),
            new EvaluateCommand(terminal),
            new ServeCommand(terminal),
            new SweepCommand(terminal),
            new CalibrateCommand(terminal),
            new InitCommand(terminal),
            new CheckCommand(terminal),
            new GenerateCommand(terminal),
            new ConvertCommand(terminal),
            new DistancesCommand(terminal),
            new ExportCommand(terminal),
            new Command("study", "Many instances, solvers and seeds, resumable, here or on Slurm.")
            {
                new StudyRunCommand(terminal, arguments),
                new StudyReportCommand(terminal),
            },
            new RpcCommand(),
        };

        // A file's name may begin with @.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            throw new InputException(UsageError(parsed));
        }

        return parsed.Invoke(
            new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
                Output = terminal.Output,
                Error = terminal.Errors,
            }
        );
    }

    /// <summary>Whose fault a failure is, and what to say of it.</summary>
    public static (ExitCode Code, string[] Lines) Explain(Exception error) =>
        error switch
        {
            _ when Memory.IsExhausted(error) => (ExitCode.BadInput, [OutOfMemory]),
            QuestionsException questions => (ExitCode.BadInput, questions.Lines),
            InputException or SolverException or IOException or UnauthorizedAccessException => (
                ExitCode.BadInput,
                [error.Message]
            ),
            _ => (
                ExitCode.Bug,
                [$"this is a bug in Cohilp: {error.GetType().Name}: {error.Message} (set COHILP_DEBUG=1 for details)"]
            ),
        };

    private static string UsageError(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string[] known =
        [
            .. command.Subcommands.Select(sub => sub.Name),
            .. command.Options.Where(option => !option.Hidden).Select(option => option.Name),
        ];
        var stray = parsed
            .Tokens.FirstOrDefault(token =>
                token.Value.StartsWith("--", StringComparison.Ordinal)
                && token.Type == System.CommandLine.Parsing.TokenType.Argument
            )
            ?.Value
            ?? (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var first, ..] ? first : null);
        var cause =
            stray is not null && !known.Contains(stray)
                ? $"{Wording.Quote(stray)} is unknown; did you mean {Wording.Nearest(stray, known)}?"
            : command.Subcommands.Count > 0
                ? $"name a command: {string.Join(", ", command.Subcommands.Select(sub => sub.Name))}."
            : parsed.Errors[0].Message;
        var parent = command.Parents.FirstOrDefault() is Command and not RootCommand and var above
            ? $"{above.Name} "
            : "";
        return $"{cause} See cohilp {(command is RootCommand ? "" : $"{parent}{command.Name} ")}--help.";
    }
}
