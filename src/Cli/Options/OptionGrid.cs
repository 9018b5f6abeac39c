using System.CommandLine;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>
/// The values of --vary. A solver runs once for each combination of the options or parameters that it has. Any other key is
/// a setting, and each instance is solved once for each combination of those.
/// </summary>
internal sealed class OptionGrid
{
    private const int MostCombinations = 1000;

    private readonly OrderedDictionary<string, string[]> _values = [];

    public OptionGrid(string[] arguments)
    {
        foreach (var (key, list) in arguments.Select(text => Flags.Pair("--vary", text, "OPTION=V1,V2")))
        {
            var values = list.Split(',', StringSplitOptions.TrimEntries);
            if (
                values.Contains("")
                || values.Distinct().Count() < values.Length
                || !_values.TryAdd(key.TrimStart('-'), values)
            )
            {
                throw new InputException(
                    $"--vary: {Wording.Quote(key)} is given twice, or has a value that is empty or repeated"
                );
            }
        }

        if (_values.Values.Aggregate(1.0, (count, values) => count * values.Length) > MostCombinations)
        {
            throw new InputException(Invariant($"--vary: there are more than {MostCombinations:N0} combinations"));
        }
    }

    /// <summary>Such as sarad[cooling=0.9;patience=4].</summary>
    public static string NameOf(string name, (string Key, string Value)[] values) =>
        $"{name}[{string.Join(';', values.Select(value => $"{value.Key}={value.Value}"))}]";

    public ISolver[] Expand(ISolver[] solvers, ParseResult parsed, SolverCatalog catalog) =>
        [
            .. from solver in solvers
            from values in Combinations(KeysOf(solver, catalog))
            select values.Length == 0 ? solver
            : solver is IOutsideSolver outside ? outside.Varied(NameOf(solver.Name, values), values)
            : catalog.Vary(parsed, solver.Name, values),
        ];

    public Instance[] Expand(Instance[] instances, ISolver[] solvers, SolverCatalog catalog, Action<string> warn)
    {
        string[] keys = [.. _values.Keys.Except(solvers.SelectMany(solver => KeysOf(solver, catalog)))];
        try
        {
            // A warning is about a key, so the first combination's serves for all.
            return
            [
                .. from instance in instances
                from values in Combinations(keys).Index()
                select keys.Length == 0 ? instance : Varied(instance, values.Item, values.Index == 0 ? warn : null),
            ];
        }
        catch (InputException error)
            when (error.Message.Contains(InstanceParameters.UnknownKey, StringComparison.Ordinal))
        {
            string[] options = [.. solvers.SelectMany(catalog.VariableOptions).Distinct()];
            throw new InputException(
                $"{error.Message} It is no option of {string.Join(", ", solvers.Select(solver => solver.Name))} either."
                    + (options.Length > 0 ? $" Their options are {string.Join(", ", options)}." : "")
                    + (
                        solvers.Any(solver => solver is CommandSolver)
                            ? " A command takes a parameter where it has {NAME}."
                            : ""
                    )
            );
        }
    }

    private static Instance Varied(Instance instance, (string Key, string Value)[] values, Action<string>? warn)
    {
        Setting[] settings = [.. values.Select(value => Setting.FromCommandLine(value.Key, value.Value, "--vary"))];
        var changed = InstanceParameters.Apply(instance, settings, warn);
        return new Instance(changed.Parts with { Name = NameOf(instance.Name, values) });
    }

    private IEnumerable<string> KeysOf(ISolver solver, SolverCatalog catalog) =>
        solver is IOutsideSolver outside
            ? _values.Keys.Where(outside.HasParameter)
            : _values.Keys.Intersect(catalog.VariableOptions(solver));

    private IEnumerable<(string, string)[]> Combinations(IEnumerable<string> options) =>
        options.Aggregate(
            (IEnumerable<(string, string)[]>)
                [
                    [],
                ],
            (before, option) =>
                before.SelectMany(
                    _ => _values[option],
                    (values, value) => ((string, string)[])[.. values, (option, value)]
                )
        );
}
