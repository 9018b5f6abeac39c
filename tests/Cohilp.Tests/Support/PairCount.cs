using System.Collections.Concurrent;

namespace Cohilp.Tests;

/// <summary>Counts which features have met in one case, so that a test fails if its cases leave a pair out.</summary>
internal sealed class PairCount
{
    private readonly ConcurrentDictionary<(string, string), int> _meetings = [];

    public void Add(IEnumerable<string> features)
    {
        string[] all = [.. features];
        foreach (var pair in PairsOf(all, all))
        {
            _meetings.AddOrUpdate(pair, 1, (_, count) => count + 1);
        }
    }

    /// <summary>Each of the first features has met each of the others, but for the pairs that exclude each other.</summary>
    public void AssertAllMet(
        IEnumerable<string> features,
        IEnumerable<string> others,
        params (string, string)[] impossible
    )
    {
        var possible = PairsOf(features, others)
            .Except(impossible)
            .Except(impossible.Select(pair => (pair.Item2, pair.Item1)));
        var missing = string.Join(", ", possible.Where(pair => !_meetings.ContainsKey(pair)));
        Assert.True(missing.Length == 0, $"These never met: {missing}");
    }

    private static IEnumerable<(string, string)> PairsOf(IEnumerable<string> features, IEnumerable<string> others) =>
        from one in features
        from other in others
        select (one, other);
}
