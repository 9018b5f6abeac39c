using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>The outcome of a fit of the cost shares, from which a run on a variant of the market can start.</summary>
/// <param name="Market">The market that they were fitted on.</param>
/// <param name="Regions">About how many regions it was split into.</param>
/// <param name="Parts">By column, each region's part of its fixed charge and of its charge for size.</param>
/// <param name="Multipliers">By row.</param>
internal sealed record FittedShares(
    Market Market,
    int Regions,
    Dictionary<int, (double[] Fixed, double[]? Unit)> Parts,
    double[] Multipliers
)
{
    /// <summary>The shares that an earlier run has left, if they suit this market.</summary>
    public static FittedShares? LeftFor(Market market, SolveOptions options) =>
        options.Experience?.Suits(market) == true ? options.Experience.Multipliers as FittedShares : null;

    /// <summary>The multiplier of a row of another market, or null where the fitted market has no such row.</summary>
    public double? MultiplierOf(LinearRow row)
    {
        var same = Array.FindIndex(Market.Rules.Rows, known =>
            known.Name == row.Name && known.Columns.AsSpan().SequenceEqual(row.Columns)
        );
        return same < 0 ? null : Multipliers[same];
    }
}
