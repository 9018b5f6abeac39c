using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>The solvers that take part in a comparison or a study, what is varied, and how often they run.</summary>
internal sealed class FieldOptions(Command command, Terminal terminal, string defaults)
{
    private readonly Option<string[]> _solvers = command.Texts(
        "--solvers",
        "A,B",
        $"Any of {SolverCatalog.Names}, and variants such as sbb:thesis or sarad:exact. [default: {defaults}]"
    );

    private readonly Option<string[]> _commands = command.Texts(
        "--solver-command",
        "NAME=COMMAND",
        "Your own heuristic: the shell command gets an instance file and a seed, and prints plans as JSON. Repeatable."
    );

    private readonly Option<int?> _runs = command.Whole(
        "--runs",
        "Runs of each seeded solver on each instance. [default: 5]",
        most: Study.MostRuns
    );

    private readonly Option<string[]> _vary = command.Texts(
        "--vary",
        "OPTION=V1,V2",
        "Runs once for each value of a solver's option, a command's {OPTION} or a setting, as in cooling=0.7,0.9 or maxNew=2,3. Several are crossed."
    );

    public int Runs(ParseResult parsed) => parsed.GetValue(_runs) ?? 5;

    /// <summary>The solvers named, or else the given ones, and then any outside heuristics that were not named. Both they and the instances are varied.</summary>
    public (Instance[] Instances, ISolver[] Solvers) Read(
        ParseResult parsed,
        Instance[] instances,
        SolverCatalog catalog,
        Func<bool, string[]> unlessNamed
    )
    {
        var outside = OutsideSolvers(parsed);
        string[] names =
        [
            .. (parsed.GetValue(_solvers) ?? []).SelectMany(list =>
                list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ),
        ];
        ISolver[] solvers =
        [
            .. (names.Length > 0 ? names : unlessNamed(outside.Count > 0))
                .Concat(outside.Keys)
                .Select(name => outside.GetValueOrDefault(name) ?? catalog.Create(parsed, name))
                .DistinctBy(solver => solver.Name),
        ];
        var grid = new OptionGrid(parsed.GetValue(_vary) ?? []);
        return (grid.Expand(instances, solvers, catalog, terminal.Warn), grid.Expand(solvers, parsed, catalog));
    }

    private OrderedDictionary<string, ISolver> OutsideSolvers(ParseResult parsed)
    {
        var commands = (parsed.GetValue(_commands) ?? [])
            .Select(text => Flags.Pair("--solver-command", text, "NAME=COMMAND"))
            .Select(pair => new CommandSolver(pair.Key, pair.Value));
        var byName = new OrderedDictionary<string, ISolver>();
        foreach (var solver in (terminal.Client?.Heuristics ?? []).Concat(commands))
        {
            var isOurs = SolverCatalog
                .Names.Split(", ")
                .Contains(solver.Name.Split(':')[0], StringComparer.OrdinalIgnoreCase);
            if (isOurs || solver.Name.Contains(',') || !byName.TryAdd(solver.Name, solver))
            {
                throw new InputException(
                    $"the heuristic's name {Wording.Quote(solver.Name)} is taken, or has a comma; choose another"
                );
            }
        }

        return byName;
    }
}
