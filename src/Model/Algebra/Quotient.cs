namespace Cohilp.Model.Algebra;

/// <summary>An expression divided by one that is not constant.</summary>
internal sealed class Quotient(Expression numerator, Expression denominator) : Expression
{
    public Expression Numerator => numerator;

    public Expression Denominator => denominator;

    /// <inheritdoc/>
    public override Interval Range => numerator.Range * denominator.Range.Reciprocal;

    // One over a positive concave function is convex.
    /// <inheritdoc/>
    public override Curvature Curvature =>
        numerator is Sum { Terms: [], Constant: var constant }
        && denominator.Curvature.HasFlag(Curvature.Concave)
        && denominator.Range.Low > 0
            ? Curvature.Convex.Times(constant)
            : Curvature.Unknown;

    public override double Evaluate(ReadOnlySpan<double> point) =>
        numerator.Evaluate(point) / denominator.Evaluate(point);

    /// <inheritdoc/>
    public override IEnumerable<Variable> Variables() => numerator.Variables().Concat(denominator.Variables());

    internal override Expression In(Func<Variable, Variable> replacement) =>
        new Quotient(numerator.In(replacement), denominator.In(replacement));

    internal override void AddGradient(ReadOnlySpan<double> point, double weight, Dictionary<Variable, double> gradient)
    {
        var below = denominator.Evaluate(point);
        numerator.AddGradient(point, weight / below, gradient);
        denominator.AddGradient(point, -weight * numerator.Evaluate(point) / below / below, gradient);
    }
}
