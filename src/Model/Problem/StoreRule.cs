namespace Cohilp.Model;

/// <summary>
/// A limit on a weighted count of a plan's stores: <c>Min &lt;= sum of weights &lt;= Max</c>. A store counts if it meets
/// every condition that the rule has.
/// </summary>
/// <param name="Name">For messages and reports; unique among the rules.</param>
public sealed record StoreRule(string Name)
{
    /// <summary>Only the sites with these ids count; null for any.</summary>
    public ImmutableArray<string>? Sites { get; init; }

    /// <summary>Only the sites that list it in their groups count; null for any.</summary>
    public string? Group { get; init; }

    /// <summary>Only stores at these levels, counted from 1, count; null for any.</summary>
    public ImmutableArray<int>? Levels { get; init; }

    /// <summary>Whether today's stores are left out. Replacements count.</summary>
    public bool NewOnly { get; init; }

    /// <summary>By site id, a weight of either sign, and 0 for a site that is not listed. Null makes every weight 1.</summary>
    public ImmutableDictionary<string, double>? Weights { get; init; }

    /// <summary>The least that the count may be, or null for no limit.</summary>
    public double? Min { get; init; }

    /// <summary>The most that the count may be, or null for no limit.</summary>
    public double? Max { get; init; }
}
