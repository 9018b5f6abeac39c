using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>What is known of an expression's shape. A sum has what all of its terms have.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Curvature
{
    Unknown = 0,
    Convex = 1,
    Concave = 2,
    Affine = Convex | Concave,
}

internal static class CurvatureRules
{
    public static Curvature Times(this Curvature curvature, double factor) =>
        factor < 0 && curvature is Curvature.Convex or Curvature.Concave ? curvature ^ Curvature.Affine : curvature;
}
