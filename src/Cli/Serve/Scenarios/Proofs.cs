using System.Security.Cryptography;
using System.Text.Json;
using Cohilp.Cli.Serve.Storage;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>
/// The latest results of the solver. Each belongs to one reading of the market and one list of steps, which fixes the
/// limits and the plan. So nothing has to withdraw a proof: after any change, it is simply not found.
/// </summary>
internal sealed class Proofs
{
    private const int MostKept = 32;

    private readonly OrderedDictionary<string, SolveResult> _results = [];
    private readonly Lock _keeping = new();

    public static string KeyOf(string revision, Scenario scenario) =>
        revision
        + Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(scenario, JsonFiles.Options)));

    /// <summary>A run that was stopped does not replace a better proof of the same plan.</summary>
    public void Keep(string key, SolveResult result)
    {
        lock (_keeping)
        {
            if (_results.GetValueOrDefault(key)?.Bound is not { } known || result.Bound <= known)
            {
                _results[key] = result;
            }

            if (_results.Count > MostKept)
            {
                _results.RemoveAt(0);
            }
        }
    }

    public SolveResult? Find(string key)
    {
        lock (_keeping)
        {
            return _results.GetValueOrDefault(key);
        }
    }
}
