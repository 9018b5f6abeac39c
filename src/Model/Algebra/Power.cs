namespace Cohilp.Model.Algebra;

/// <summary>An expression that is never negative, raised to a positive constant other than 1.</summary>
internal sealed class Power(Expression radix, double exponent) : Expression
{
    // A root has no finite slope at zero, so it takes the slope from here.
    private const double LeastRadix = 1e-12;

    public Expression Radix => radix;

    public double Exponent => exponent;

    /// <inheritdoc/>
    public override Interval Range => new(Math.Pow(radix.Range.Low, exponent), Math.Pow(radix.Range.High, exponent));

    // A root that can reach zero is concave too, but has no tangent there to cut with.
    /// <inheritdoc/>
    public override Curvature Curvature =>
        exponent > 1 ? radix.Curvature & Curvature.Convex
        : radix.Range.Low >= LeastRadix ? radix.Curvature & Curvature.Concave
        : Curvature.Unknown;

    public override double Evaluate(ReadOnlySpan<double> point) =>
        Math.Pow(Math.Max(0, radix.Evaluate(point)), exponent);

    /// <inheritdoc/>
    public override IEnumerable<Variable> Variables() => radix.Variables();

    internal override Expression In(Func<Variable, Variable> replacement) => new Power(radix.In(replacement), exponent);

    internal override void AddGradient(ReadOnlySpan<double> point, double weight, Dictionary<Variable, double> gradient)
    {
        var value = Math.Max(exponent < 1 ? LeastRadix : 0, radix.Evaluate(point));
        radix.AddGradient(point, weight * exponent * Math.Pow(value, exponent - 1), gradient);
    }
}
