using System.CommandLine;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Options;

/// <summary>The values that --vary gives to solvers' options. A solver runs once for each combination of those that it has.</summary>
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

    public ISolver[] Expand(ISolver[] solvers, ParseResult parsed, SolverCatalog catalog)
    {
        string[] options = [.. solvers.SelectMany(catalog.VariableOptions).Distinct()];
        if (_values.Keys.Except(options).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"--vary: {Wording.Quote(unknown)} is no option of {string.Join(", ", solvers.Select(solver => solver.Name))}. "
                    + (options.Length > 0 ? $"Their options are {string.Join(", ", options)}" : "They have none")
            );
        }

        return
        [
            .. from solver in solvers
            from values in Combinations(_values.Keys.Intersect(catalog.VariableOptions(solver)))
            select values.Length == 0 ? solver : catalog.Vary(parsed, solver.Name, values),
        ];
    }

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
