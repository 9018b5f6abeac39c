using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>
/// The Lagrangian bound over all of a node's columns, in single precision and rounded up. Fitted multipliers leave many
/// columns with a surplus, so they are then raised around those. A higher multiplier can only lower a revenue, so a column
/// that is not priced again keeps an upper limit.
/// </summary>
internal sealed class FullPricing(TilePass pass, ColumnProblem problem)
{
    // In units of a multiplier's scale, which takes any multiplier past its customer's demand.
    private const double LongestRise = 100;

    private readonly double[] _rises = new double[problem.Live.Capacity];
    private readonly bool[] _isChosen = new bool[problem.Live.Capacity];

    /// <summary>By slot, its charge at the multipliers that were fitted to the working set.</summary>
    public double[] FittedCharge { get; } = new double[problem.Live.Capacity];

    /// <summary>The bound at the pass's multipliers.</summary>
    public double Bound(Node node, double[] ofRows)
    {
        problem.Begin(node, ofRows);
        problem.Charge.CopyTo(FittedCharge, 0);
        pass.Load(problem.Live, _ => true);
        pass.Score();
        return Conclude();
    }

    /// <summary>The least bound on the way as multipliers are raised. Call after <see cref="Bound"/>.</summary>
    /// <param name="parts">Of a Newton step, for each raise.</param>
    /// <param name="sensitivityPerRevenue">By level, which stands in until a raise has measured each column's own.</param>
    public double RaisedBound(double[] parts, double[] sensitivityPerRevenue)
    {
        var live = problem.Live;
        var bound = double.PositiveInfinity;
        for (var slot = 0; slot < live.Count; slot++)
        {
            pass.Sensitivity[slot] = sensitivityPerRevenue[live.Level[slot]] * problem.Revenue[slot];
        }

        foreach (var part in parts)
        {
            Array.Clear(_isChosen);
            foreach (var slot in problem.Chosen)
            {
                _isChosen[slot] = true;
            }

            for (var slot = 0; slot < live.Count; slot++)
            {
                var surplus = live.IsOpen[slot] ? 0 : problem.Revenue[slot] - FittedCharge[slot];
                var canFall = surplus > 0 && pass.Sensitivity[slot] > 0;
                _rises[slot] = canFall ? Math.Min(part * surplus / pass.Sensitivity[slot], LongestRise) : 0;
            }

            pass.Load(live, slot => _rises[slot] > 0 || _isChosen[slot]);
            pass.Raise(_rises);
            bound = Math.Min(bound, Conclude());
        }

        return bound;
    }

    private double Conclude()
    {
        pass.Revenue.AsSpan(0, problem.Live.Count).CopyTo(problem.Revenue);
        return problem.Minimise(pass.Paid);
    }
}
