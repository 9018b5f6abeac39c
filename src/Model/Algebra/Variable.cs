using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>The values that a variable may take within its bounds.</summary>
public enum VariableKind
{
    /// <summary>Any number.</summary>
    Continuous,

    /// <summary>0 or 1.</summary>
    Binary,

    /// <summary>Any whole number.</summary>
    Discrete,
}

/// <summary>An unknown. <see cref="AlgebraicModel.AddVariable"/> makes one.</summary>
public sealed class Variable : Expression
{
    /// <summary>Makes a variable that belongs to no model yet.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Variable(int index, string name, double lower, double upper, VariableKind kind)
    {
        Index = index;
        Name = name;
        Lower = lower;
        Upper = upper;
        Kind = kind;
    }

    /// <summary>Its place in the model's list, and in every point.</summary>
    public int Index { get; }

    /// <summary>Any text. Model files get a safe form of it.</summary>
    public string Name { get; }

    /// <summary>The lower bound, possibly infinite.</summary>
    public double Lower { get; }

    /// <summary>The upper bound, possibly infinite.</summary>
    public double Upper { get; }

    /// <summary>Whether it must be whole.</summary>
    public VariableKind Kind { get; }

    /// <summary>SBB branches first on the fractional variables of the highest priority.</summary>
    public int BranchPriority { get; set; }

    /// <inheritdoc/>
    public override Interval Range => new(Lower, Upper);

    /// <inheritdoc/>
    public override Curvature Curvature => Curvature.Affine;

    /// <inheritdoc/>
    public override double Evaluate(ReadOnlySpan<double> point) => point[Index];

    /// <inheritdoc/>
    public override IEnumerable<Variable> Variables() => [this];

    internal override Expression In(Func<Variable, Variable> replacement) => replacement(this);

    internal override void AddGradient(
        ReadOnlySpan<double> point,
        double weight,
        Dictionary<Variable, double> gradient
    ) => gradient[this] = gradient.GetValueOrDefault(this) + weight;
}
