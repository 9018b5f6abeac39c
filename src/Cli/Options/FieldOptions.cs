using System.CommandLine;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>The solvers that take part in a comparison or a study, and how often they run.</summary>
internal sealed class FieldOptions(Command command, string defaults)
{
    private readonly Option<string[]> _solvers = command.Texts(
        "--solvers",
        "A,B",
        $"Any of {SolverCatalog.Names}, and variants such as sbb:thesis or sarad:exact. [default: {defaults}]"
    );

    private readonly Option<string[]> _commands = command.Texts(
        "--solver-command",
        "NAME=COMMAND",
        "Your own heuristic: the shell command gets an instance file and a seed, and prints a plan as JSON. Repeatable."
    );

    private readonly Option<int?> _runs = command.Whole(
        "--runs",
        "Runs of each seeded solver on each instance. [default: 5]",
        most: Study.MostRuns
    );

    private readonly Option<string[]> _vary = command.Texts(
        "--vary",
        "OPTION=V1,V2",
        "Runs each solver that has this option once for each value, as in cooling=0.7,0.9. Several are crossed."
    );

    public int Runs(ParseResult parsed) => parsed.GetValue(_runs) ?? 5;

    /// <summary>The solvers named, or else the given ones; then any commands that were not named.</summary>
    public ISolver[] Read(ParseResult parsed, SolverCatalog catalog, Func<bool, string[]> unlessNamed)
    {
        var commands = new OrderedDictionary<string, ISolver>();
        foreach (
            var (name, line) in (parsed.GetValue(_commands) ?? []).Select(text =>
                Flags.Pair("--solver-command", text, "NAME=COMMAND")
            )
        )
        {
            if (
                SolverCatalog.Names.Split(", ").Contains(name.Split(':')[0], StringComparer.OrdinalIgnoreCase)
                || name.Contains(',')
                || !commands.TryAdd(name, new CommandSolver(name, line))
            )
            {
                throw new InputException(
                    $"--solver-command: the name {Wording.Quote(name)} is taken, or has a comma; choose another"
                );
            }
        }

        string[] names =
        [
            .. (parsed.GetValue(_solvers) ?? []).SelectMany(list =>
                list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ),
        ];
        var solvers = (names.Length > 0 ? names : unlessNamed(commands.Count > 0))
            .Concat(commands.Keys)
            .Select(name => commands.GetValueOrDefault(name) ?? catalog.Create(parsed, name))
            .DistinctBy(solver => solver.Name);
        return new OptionGrid(parsed.GetValue(_vary) ?? []).Expand([.. solvers], parsed, catalog);
    }
}
