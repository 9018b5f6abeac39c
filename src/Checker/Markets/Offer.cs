using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>How a store pulls on one demand.</summary>
/// <param name="Amount">In that demand's own unit.</param>
/// <param name="IsAtPole">Whether it stands where the decay is infinite. Then only such stores count.</param>
internal readonly record struct Pull(Interval Amount, bool IsAtPole)
{
    public static Pull operator *(Pull pull, Interval factor) => pull with { Amount = pull.Amount * factor };

    public static Pull operator +(Pull a, Pull b) =>
        a.IsAtPole == b.IsAtPole ? a with { Amount = a.Amount + b.Amount }
        : a.IsAtPole ? a
        : b;

    /// <summary>
    /// Ours as a multiple s of everyone else's, so that our share is s / (1 + s). It is infinite where we win all at any size.
    /// </summary>
    public Interval Against(Pull others) =>
        others.IsAtPole && !IsAtPole ? 0
        : others.Amount.IsZero || (IsAtPole && !others.IsAtPole) ? Interval.Infinite
        : Amount / others.Amount;
}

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
