using System.CommandLine;
using Cohilp.Auto;
using Cohilp.Cli.Screen;
using Cohilp.Common;
using Cohilp.Exact;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats;
using Cohilp.Heuristics;
using Cohilp.Model;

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
        return solver is CommandSolver external
            ? $"command={external.Command}"
            : string.Join(' ', options.Select(Setting).OfType<string>());
    }

    /// <summary>Names each option that was given, but that none of these solvers takes.</summary>
    public void WarnOfUnusedOptions(ParseResult parsed, params ISolver[] solvers)
    {
        // A variant, as in sbb:thesis, overrules the option that it stands for.
        IEnumerable<Option> Taken(ISolver solver) =>
            OptionsOf(solver).Except(solver is RenamedSolver ? [_formulation, _annealing.Inner] : []);
        Option[] all = [_maxFacilities, _formulation, _nodeSelection, _nodeLimit, _nodeLog, .. _annealing.All];
        var unused = all.Except(solvers.SelectMany(Taken));
        foreach (var option in unused.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            var users = option.Description?.Split(':')[0].ToLowerInvariant();
            terminal.Warn(
                $"{option.Name} has no effect on {string.Join(", ", solvers.Select(solver => solver.Name))}; "
                    + $"it is an option of {users}."
            );
        }
    }

    private IEnumerable<Option> OptionsOf(ISolver solver) =>
        Underlying(solver) switch
        {
            Annealer => _annealing.All,
            EnumerationSolver => [_maxFacilities],
            SbbSolver => [_formulation, _nodeSelection, _nodeLimit, _nodeLog],
            ModelSolver => [_formulation],
            _ => [],
        };

    private static ISolver Underlying(ISolver solver) => solver is RenamedSolver renamed ? renamed.Solver : solver;
}
