using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>Where a matrix-free relaxation stood.</summary>
/// <param name="Multipliers">The customers', by row of the tiles.</param>
/// <param name="Paying">The columns that pay the most at those multipliers.</param>
/// <param name="Rounds">Of the node and its forebears.</param>
/// <param name="RowsPerColumn">How many of the market's rows a column was in reach of.</param>
internal sealed record MatrixFreeStart(Floats[] Multipliers, int[] Paying, int Rounds, double RowsPerColumn)
    : IWarmStart
{
    public long Bytes => 64L * Multipliers.Length + 4L * Paying.Length;

    /// <summary>About how large a table of a node would be.</summary>
    public double TableEntries(Node node) =>
        RowsPerColumn * (node.Domain.Columns.Length - node.Domain.Columns.Count(Decision.Closed));
}
