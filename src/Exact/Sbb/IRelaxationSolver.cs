using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>What a node's relaxation leaves its children to start from.</summary>
/// <param name="Basis">That of its last LP.</param>
/// <param name="Cuts">The cuts of that LP, which follow its other rows.</param>
/// <param name="Point">Where a local solver ended.</param>
internal sealed record WarmStart(Basis? Basis, SparseRow[] Cuts, double[]? Point = null)
{
    /// <summary>About what it takes, if it shares no cut with another.</summary>
    public long Bytes { get; } =
        4L * (Basis?.Columns.Length + Basis?.Rows.Length ?? 0)
        + 8L * (Point?.Length ?? 0)
        + Cuts.Sum(cut => 12L * cut.Columns.Length);
}

/// <summary>A relaxation's outcome.</summary>
/// <param name="Value">Its objective: negative infinity if infeasible, positive infinity if the solver could not tell.</param>
/// <param name="Point">Where it ended, if anywhere.</param>
/// <param name="Start">For its children.</param>
/// <param name="Reduced">The reduced costs that go with the value, where that is a bound.</param>
internal sealed record Relaxed(double Value, double[]? Point = null, WarmStart? Start = null, double[]? Reduced = null)
{
    public static Relaxed Without(bool isInfeasible) =>
        new(isInfeasible ? double.NegativeInfinity : double.PositiveInfinity);
}

/// <summary>Solves a model's continuous relaxation within a node's box. It is safe on any thread.</summary>
internal interface IRelaxationSolver
{
    /// <param name="box">The node.</param>
    /// <param name="start">The parent's.</param>
    /// <param name="best">It is shown each point on the way, and says which values need not be refined.</param>
    Relaxed Solve(Box box, WarmStart? start, BestPoint best);
}
