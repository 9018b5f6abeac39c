namespace Cohilp.Model;

/// <summary>One way to build a store, such as a small one, or a large one with a car park. The solver chooses among them.</summary>
/// <param name="Name">Text, unique among the designs.</param>
public sealed record Design(string Name)
{
    /// <summary>The levels that can be built this way, counted from 1, or null for all.</summary>
    public ImmutableArray<int>? Levels { get; init; }

    /// <summary>The size of such a store, unless its site states one. Null leaves the store to be sized as its level is.</summary>
    public double? Attractiveness { get; init; }

    /// <summary>A value by name. Those of the store's site come first.</summary>
    public ImmutableDictionary<string, double> Attributes { get; init; } = [];

    /// <summary>What it adds to the fixed cost of the site or the level.</summary>
    public double FixedCost { get; init; }

    /// <summary>What it adds to the investment of the site or the level.</summary>
    public double Investment { get; init; }

    internal bool Suits(int level) => Levels?.Contains(level) ?? true;
}
