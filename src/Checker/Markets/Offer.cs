using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>A column that a demand can reach.</summary>
/// <param name="Column">The column.</param>
/// <param name="Pull">At a strength of 1.</param>
/// <param name="Relative">The same against the competitor as it stands, less all that could be pushed out beside it.</param>
internal readonly record struct Offer(Column Column, Pull Pull, Interval Relative)
{
    /// <summary>It is weighed if fewer than this many open offers come before it.</summary>
    public int Room { get; init; }
}

/// <summary>A store of the competitor's, as one demand sees it.</summary>
internal readonly record struct Rival(double Distance, double Size, Pull Pull);
