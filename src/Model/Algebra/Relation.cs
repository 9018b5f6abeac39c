using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>How a <see cref="Relation"/>'s body compares with zero.</summary>
public enum Sense
{
    /// <summary>Body &lt;= 0.</summary>
    AtMost = -1,

    /// <summary>Body = 0.</summary>
    Equal = 0,

    /// <summary>Body &gt;= 0.</summary>
    AtLeast = 1,
}

/// <summary>A comparison of two expressions, kept as their difference.</summary>
public sealed class Relation
{
    internal Relation(Expression body, Sense sense)
    {
        Body = body;
        Sense = sense;
    }

    /// <summary>The left side less the right.</summary>
    public Expression Body { get; }

    /// <summary>How the body compares with zero.</summary>
    public Sense Sense { get; }

    /// <summary>Whether both sides are affine.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsLinear => Body.Curvature == Curvature.Affine;

    internal bool IsConvex =>
        Body.Curvature.HasFlag(
            Sense switch
            {
                Sense.AtMost => Curvature.Convex,
                Sense.AtLeast => Curvature.Concave,
                _ => Curvature.Affine,
            }
        );

    /// <summary>The sign between its sides.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Symbol =>
        Sense switch
        {
            Sense.AtMost => "<=",
            Sense.AtLeast => ">=",
            _ => "=",
        };

    /// <summary>
    /// How far a point is from meeting the relation; 0 if it does, and infinite where the body is undefined.
    /// </summary>
    public double Violation(ReadOnlySpan<double> point) =>
        Body.Evaluate(point) is var value && double.IsNaN(value) ? double.PositiveInfinity
        : Sense == Sense.Equal ? Math.Abs(value)
        : Math.Max(0, -(int)Sense * value);

    /// <summary>The relation in ordinary notation.</summary>
    public override string ToString() => $"{Body} {Symbol} 0";
}
