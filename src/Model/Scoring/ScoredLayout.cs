namespace Cohilp.Model.Scoring;

/// <summary>A layout with what it earns at the best sizes that were found for it.</summary>
/// <param name="Layout">Never changed.</param>
/// <param name="Profit">At those sizes.</param>
public sealed record ScoredLayout(int[] Layout, double Profit)
{
    /// <summary>No sizes earn more. It is above the profit by what the search for them, or for the worst reply, has left open.</summary>
    public double UpperBound { get; init; } = Profit;

    /// <summary>By site; null where they are quickly found again.</summary>
    internal double[]? Sizes { get; init; }

    /// <summary>The worker that found it, for the log.</summary>
    public string? FoundBy { get; init; }

    /// <summary>Its full score, where a stopped run has had to work that out already.</summary>
    internal Evaluation? Evaluation { get; init; }
}
