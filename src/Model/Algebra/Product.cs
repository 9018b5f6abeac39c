namespace Cohilp.Model.Algebra;

/// <summary>The product of two expressions, neither of them constant.</summary>
internal sealed class Product(Expression left, Expression right) : Expression
{
    public Expression Left => left;

    public Expression Right => right;

    /// <inheritdoc/>
    public override Interval Range => left.Range * right.Range;

    /// <inheritdoc/>
    public override Curvature Curvature =>
        ReferenceEquals(left, right) && left.Curvature == Curvature.Affine ? Curvature.Convex : Curvature.Unknown;

    public override double Evaluate(ReadOnlySpan<double> point) => left.Evaluate(point) * right.Evaluate(point);

    /// <inheritdoc/>
    public override IEnumerable<Variable> Variables() => left.Variables().Concat(right.Variables());

    // A square is known to be convex by its two factors being one object.
    internal override Expression In(Func<Variable, Variable> replacement)
    {
        var first = left.In(replacement);
        return new Product(first, ReferenceEquals(left, right) ? first : right.In(replacement));
    }

    internal override void AddGradient(ReadOnlySpan<double> point, double weight, Dictionary<Variable, double> gradient)
    {
        left.AddGradient(point, weight * right.Evaluate(point), gradient);
        right.AddGradient(point, weight * left.Evaluate(point), gradient);
    }
}
