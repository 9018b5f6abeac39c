namespace Cohilp.Model;

/// <summary>One of the competitor's facilities.</summary>
/// <param name="Id">Text, unique among competitors.</param>
/// <param name="Location">May be null only with a distance matrix.</param>
/// <param name="Level">Its level, counted from 1.</param>
/// <param name="Attractiveness">Its attractiveness, on the same scale as ours.</param>
public sealed record Competitor(string Id, Point? Location, int Level, double Attractiveness)
{
    /// <summary>A positive factor on its pull, for brand, parking and the like.</summary>
    public double Appeal { get; init; } = 1;

    /// <summary>A value by name, such as 1 for its brand. The weights say what each does to its pull.</summary>
    public ImmutableDictionary<string, double> Attributes { get; init; } = [];

    /// <summary>The names of the futures in which it exists, or null for all.</summary>
    public ImmutableArray<string>? Futures { get; init; }

    /// <summary>The first year in which it exists.</summary>
    public int Opens { get; init; } = 1;
}
