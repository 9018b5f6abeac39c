using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>The limits of a model's variables in one node of a tree.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Box(double[] Lower, double[] Upper)
{
    public static Box Of(AlgebraicModel model) =>
        new(
            [.. model.Variables.Select(variable => variable.Lower)],
            [.. model.Variables.Select(variable => variable.Upper)]
        );

    /// <summary>An LP may stray past a limit by its tolerance, and a nonlinear function may be undefined there.</summary>
    public double[] Clamp(double[] point) =>
        [.. Lower.Select((lower, column) => Math.Min(Math.Max(point[column], lower), Upper[column]))];
}

/// <summary>Where to branch on a continuous variable.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct SpatialSplit(int Column, double At);

/// <summary>
/// Stands in for constraints that a model leaves out, by giving a tree their cuts as they are violated. Its rows hold
/// only within the box that they were made for. It is safe on any thread.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISeparator
{
    /// <summary>Narrows a box by what its own limits imply.</summary>
    void Propagate(Box box);

    /// <summary>Rows that a box's LP should have from the start. Their number and order are the same for every box.</summary>
    IEnumerable<SparseRow> RowsOf(Box box);

    /// <summary>The cuts that a point violates. A whole point that violates none meets the constraints.</summary>
    List<SparseRow> Separate(double[] point, Box box, double tolerance);

    /// <summary>A split that would tighten the cuts by enough to come before any other, if there is one.</summary>
    /// <param name="point">The node's fractional point.</param>
    /// <param name="box">The node.</param>
    /// <param name="gap">How far its bound is above the best plan, as profit.</param>
    SpatialSplit? FindSplit(double[] point, Box box, double gap);
}
