using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Experiments;

/// <summary>What a <see cref="Reference"/> is, and so what a gap to it means.</summary>
public enum ReferenceKind
{
    /// <summary>A proved optimum: gaps are true.</summary>
    Optimum,

    /// <summary>A proved bound: each true gap is at most the one given.</summary>
    Bound,

    /// <summary>
    /// The best plan that any run found, with nothing proved: each true gap is at least the one given.
    /// </summary>
    BestKnown,
}

/// <summary>The value that profits are measured against.</summary>
/// <param name="Value">The optimum, or what stands in for it.</param>
/// <param name="Kind">Which of those it is.</param>
public sealed record Reference(double Value, ReferenceKind Kind)
{
    /// <summary>Runs within this relative distance of the reference count as hitting it.</summary>
    internal const double HitWithin = 1e-6;

    internal string Qualifier =>
        Kind switch
        {
            ReferenceKind.Bound => "at most ",
            ReferenceKind.BestKnown => "at least ",
            _ => "",
        };

    internal string Label =>
        Wording.Amount(Value)
        + Kind switch
        {
            ReferenceKind.Bound => " (bound)",
            ReferenceKind.BestKnown => " (best known)",
            _ when IsVerified => " (verified)",
            _ => "",
        };

    /// <summary>Whether the checker has confirmed this optimum from a certificate.</summary>
    internal bool IsVerified { get; init; }

    internal GapScale Scale { get; init; } = GapScale.Ordinary;

    /// <summary>
    /// <c>(reference - profit) / max(|reference|, floor)</c>, with the floor of <see cref="SolveResult.Gap"/>.
    /// </summary>
    public double GapOf(double profit) => Math.Max(0, Scale.Between(Value, profit).GetValueOrDefault());

    /// <summary>References are equal if their values and kinds are.</summary>
    public bool Equals(Reference? other) => other is not null && Value.Equals(other.Value) && Kind == other.Kind;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Value, Kind);

    /// <summary>
    /// Null without any plan or bound. An optimum proved only to a loose gap counts as a bound, and a bound that
    /// another run's plan refutes does not count.
    /// </summary>
    internal static Reference? Of(SolveResult[] results)
    {
        if (results.Length == 0)
        {
            return null;
        }

        // A run of the first release knows the floor only if its plan had revenue, and otherwise takes the highest.
        var scale = results.Select(result => result.Scale).MinBy(scale => scale.Floor);
        var best = results.Max(result => result.Profit);
        var bound = results.Except(Refuted(results)).Min(result => result.Bound);
        var reference = (best, bound) switch
        {
            ({ } profit, _) when scale.Between(bound, profit) <= HitWithin => new Reference(
                profit,
                ReferenceKind.Optimum
            ),
            (_, { } limit) => new Reference(limit, ReferenceKind.Bound),
            ({ } known, _) => new Reference(known, ReferenceKind.BestKnown),
            _ => null,
        };
        return reference is null ? null : reference with { Scale = scale };
    }

    /// <summary>The runs on one instance whose bounds lie below the best plan among them.</summary>
    internal static SolveResult[] Refuted(SolveResult[] results) =>
        results.Select(result => result.Best).MaxBy(plan => plan?.Profit) is { } best
            ? [.. results.Where(result => result.IsRefutedBy(best))]
            : [];
}
