using Cohilp.Exact.BranchAndBound.Nodes;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>Where the primal-dual method stood on a table.</summary>
/// <param name="Multipliers">The customers', by row of the market.</param>
/// <param name="Cuts">In row order, with their multipliers.</param>
internal sealed record TableStart(Lanes[] Multipliers, (int Row, int Column, Lanes Value)[] Cuts) : IWarmStart
{
    public long Bytes => 64L * Multipliers.Length + 72L * Cuts.Length;
}
