using System.Text.Json;
using Cohilp.Serve.Storage;

namespace Cohilp.Serve.Scenarios;

/// <summary>A solver's result, with the market that it belongs to.</summary>
internal sealed record Scored(Instance Instance, SolveResult Result);

/// <summary>The latest results of the solver, so that a plan is shown and exported with its proof for as long as it is unchanged.</summary>
internal sealed class SolvedScenarios
{
    private const int MostKept = 8;

    private readonly OrderedDictionary<string, Scored> _results = [];
    private readonly Lock _keeping = new();

    public void Keep(string revision, Scenario scenario, Scored result)
    {
        lock (_keeping)
        {
            _results[KeyOf(revision, scenario)] = result;
            if (_results.Count > MostKept)
            {
                _results.RemoveAt(0);
            }
        }
    }

    public Scored? Find(string revision, Scenario scenario)
    {
        lock (_keeping)
        {
            return _results.GetValueOrDefault(KeyOf(revision, scenario));
        }
    }

    private static string KeyOf(string revision, Scenario scenario) =>
        revision + JsonSerializer.Serialize(scenario, JsonFiles.Options);
}
