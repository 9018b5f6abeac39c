using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>Where the primal-dual method stood on a table.</summary>
/// <param name="Multipliers">The customers', by row of the market.</param>
/// <param name="Cuts">In row order, with their multipliers.</param>
/// <param name="OfRows">The multipliers of the constraints' rows.</param>
/// <param name="Plan">The fractional plan.</param>
internal sealed record TableStart(
    Lanes[] Multipliers,
    (int Row, int Column, Lanes Value)[] Cuts,
    double[] OfRows,
    OpenColumn[] Plan
) : IWarmStart
{
    public long Bytes => 64L * Multipliers.Length + 72L * Cuts.Length + 8L * OfRows.Length + 24L * Plan.Length;
}
