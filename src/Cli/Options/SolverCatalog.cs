using System.CommandLine;
using System.CommandLine.Parsing;
using Cohilp.Auto;
using Cohilp.Cli.Screen;
using Cohilp.Exact;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Messages;
using Cohilp.Heuristics;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>The one place that knows every solver, and the options that belong to some of them.</summary>
internal sealed class SolverCatalog(Command command, Terminal terminal)
{
    public const string Default = "auto";
    public const string Names = "auto, search, bnb, sascad, sarad, enumerate, sbb, scip, gurobi";

    private readonly Option<int?> _maxFacilities = command.Whole(
        "--max-facilities",
        "enumerate: only plans with at most this many facilities. It then claims no bound.",
        least: 0
    );
    private readonly Option<FormulationKind?> _formulation = command.Choice<FormulationKind>(
        "--formulation",
        "sbb, scip, gurobi: the algebraic model; sbb:thesis sets it for one solver. [default: convex]"
    );
    private readonly Option<NodeSelection?> _nodeSelection = command.Choice<NodeSelection>(
        "--node-selection",
        "sbb: which node is next. [default: best-bound]"
    );
    private readonly Option<int?> _nodeLimit = command.Whole("--node-limit", "sbb: stops after this many nodes.");
    private readonly Option<bool> _nodeLog = command.Switch(
        "--node-log",
        "sbb: prints a line for each node on standard error."
    );
    private readonly AnnealingOptions _annealing = new(command);

    // The settings of the solvers that Vary made, which the command line as it was given does not show.
    private readonly Dictionary<ISolver, string> _varied = [];

    private Option[] All => [_maxFacilities, _formulation, _nodeSelection, _nodeLimit, _nodeLog, .. _annealing.All];

    /// <summary>The options that change a solver's results, without their dashes.</summary>
    public IEnumerable<string> VariableOptions(ISolver solver) =>
        OptionsOf(solver).Except([_nodeLog, .. Overruled(solver)]).Select(option => option.Name[2..]);

    /// <summary>A solver with some options set, under a name that shows them: sarad[cooling=0.9].</summary>
    public ISolver Vary(ParseResult parsed, string name, (string Option, string Value)[] values)
    {
        var given = All.Select(parsed.GetResult).OfType<OptionResult>().Where(option => !option.Implicit).ToArray();
        if (values.FirstOrDefault(value => given.Any(own => own.Option.Name[2..] == value.Option)).Option is { } twice)
        {
            throw new InputException($"--vary: --{twice} is also given by itself; leave one of them out");
        }

        var alone = new Command(name: "solver");
        var catalog = new SolverCatalog(alone, terminal);
        var again = alone.Parse([
            .. given.SelectMany(option => option.Tokens.Select(token => token.Value).Prepend(option.Option.Name)),
            .. values.SelectMany(value => (string[])[$"--{value.Option}", value.Value]),
        ]);
        if (again.Errors is [var error, ..])
        {
            throw new InputException($"--vary: {Wording.Printable(error.Message)}");
        }

        var solver = catalog.Create(again, name);
        var varied = new RenamedSolver(OptionGrid.NameOf(solver.Name, values), solver);
        _varied[varied] = catalog.SettingsOf(again, solver);
        return varied;
    }

    public ISolver Create(ParseResult parsed, string name)
    {
        var (kind, variant) = name.ToLowerInvariant().Split(':', 2) is [var first, var second]
            ? (first, second)
            : (name.ToLowerInvariant(), null);
        var formulation = variant is null ? parsed.GetValue(_formulation) : Spelling.Parse<FormulationKind>(variant);
        var inner = variant is null ? null : Spelling.Parse<InnerSearch>(variant);
        AnnealingSettings Annealing() =>
            _annealing.Read(parsed) is var settings && inner is { } chosen
                ? settings with
                {
                    Inner = chosen,
                }
                : settings;
        ISolver solver = kind switch
        {
            "auto" when variant is null => new AutoSolver(),
            "search" when variant is null => new SearchSolver(),
            "bnb" when variant is null => new BranchAndBoundSolver(),
            "enumerate" when variant is null => new EnumerationSolver
            {
                MaxFacilities = parsed.GetValue(_maxFacilities),
            },
            "sascad" when variant is null || inner is not null => Annealer.Sascad(Annealing()),
            "sarad" when variant is null || inner is not null => Annealer.Sarad(Annealing()),
            "scip" when variant is null || formulation is not null => new ScipSolver
            {
                Formulation = formulation ?? default,
            },
            "gurobi" when variant is null || formulation is not null => new GurobiSolver
            {
                Formulation = formulation ?? default,
            },
            "sbb" when variant is null || formulation is not null => new SbbSolver
            {
                Formulation = formulation ?? default,
                NodeSelection = parsed.GetValue(_nodeSelection) ?? default,
                NodeLimit = parsed.GetValue(_nodeLimit),
                NodeLog = parsed.GetValue(_nodeLog) ? terminal.Complain : null,
            },
            _ => throw new InputException(
                $"there is no solver {Wording.Quote(name)}; "
                    + $"did you mean {Wording.Nearest(name, Names.Split(", "))}? The solvers are {Names}."
            ),
        };
        return variant is null ? solver : new RenamedSolver($"{kind}:{variant}", solver);
    }

    /// <summary>Fails now if a library or program is missing, not after the runs that come before it.</summary>
    public static void CheckAvailable(ISolver solver) => (Underlying(solver) as ModelSolver)?.EnsureAvailable();

    /// <summary>The given options that change this solver's results, for a study to store and compare.</summary>
    public string SettingsOf(ParseResult parsed, ISolver solver)
    {
        var options = OptionsOf(solver).Where(option => option != _nodeLog);
        string? Setting(Option option) =>
            parsed.GetResult(option) is { Implicit: false } given
                ? Invariant($"{option.Name[2..]}={given.GetValueOrDefault<object>()}")
                : null;
        return solver is IOutsideSolver outside
            ? outside.Settings
            : _varied.GetValueOrDefault(solver) ?? string.Join(' ', options.Select(Setting).OfType<string>());
    }

    /// <summary>Names each option that was given, but that none of these solvers takes.</summary>
    public void WarnOfUnusedOptions(ParseResult parsed, params ISolver[] solvers)
    {
        var unused = All.Except(solvers.SelectMany(solver => OptionsOf(solver).Except(Overruled(solver))));
        foreach (var option in unused.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            var users = option.Description?.Split(':')[0].ToLowerInvariant();
            terminal.Warn(
                $"{option.Name} has no effect on {string.Join(", ", solvers.Select(solver => solver.Name))}; "
                    + $"it is an option of {users}."
            );
        }
    }

    // A variant, as in sbb:thesis, overrules the option that it stands for.
    private Option[] Overruled(ISolver solver) => solver.Name.Contains(':') ? [_formulation, _annealing.Inner] : [];

    private IEnumerable<Option> OptionsOf(ISolver solver) =>
        Underlying(solver) switch
        {
            Annealer => _annealing.All,
            EnumerationSolver => [_maxFacilities],
            SbbSolver => [_formulation, _nodeSelection, _nodeLimit, _nodeLog],
            ModelSolver => [_formulation],
            _ => [],
        };

    private static ISolver Underlying(ISolver solver) =>
        solver is RenamedSolver renamed ? Underlying(renamed.Solver) : solver;
}
