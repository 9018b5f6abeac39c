using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>
/// An immutable expression in a model's variables, written with +, -, * and /. Comparing two gives a
/// <see cref="Relation"/>, also with ==; so test for null with <c>is null</c>.
/// </summary>
public abstract class Expression
{
    private protected Expression() { }

    /// <summary>What the bounds of the variables imply for the value.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public abstract Interval Range { get; }

    /// <summary>What the rules of disciplined convex programming can tell.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public abstract Curvature Curvature { get; }

    /// <summary>A constant.</summary>
    public static implicit operator Expression(double value) => new Sum(value, []);

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression left, Expression right) =>
        Algebra.Sum.Of([new(1, left), new(1, right)]);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression left, Expression right) =>
        Algebra.Sum.Of([new(1, left), new(-1, right)]);

    /// <summary>The negation.</summary>
    public static Expression operator -(Expression value) => Algebra.Sum.Of([new(-1, value)]);

    /// <summary>The product.</summary>
    public static Expression operator *(Expression left, Expression right) =>
        left is Sum { Terms: [], Constant: var a } ? Algebra.Sum.Of([new(a, right)])
        : right is Sum { Terms: [], Constant: var b } ? Algebra.Sum.Of([new(b, left)])
        : new Product(left, right);

    /// <summary>The quotient.</summary>
    public static Expression operator /(Expression left, Expression right) =>
        right is Sum { Terms: [], Constant: var divisor }
            ? Algebra.Sum.Of([new(1 / divisor, left)])
            : new Quotient(left, right);

    /// <summary>The relation left &lt;= right.</summary>
    public static Relation operator <=(Expression left, Expression right) => new(left - right, Sense.AtMost);

    /// <summary>The relation left &gt;= right.</summary>
    public static Relation operator >=(Expression left, Expression right) => new(left - right, Sense.AtLeast);

    /// <summary>The relation left = right.</summary>
    public static Relation operator ==(Expression left, Expression right) => new(left - right, Sense.Equal);

    /// <summary>Required by the language beside ==, but no constraint.</summary>
    /// <exception cref="NotSupportedException">Always.</exception>
    public static Relation operator !=(Expression left, Expression right) =>
        throw new NotSupportedException("A model cannot hold a 'not equal' constraint.");

    /// <summary>The sum of many terms, in linear time. The sum of none is 0.</summary>
    public static Expression Sum(IEnumerable<Expression> terms) =>
        Algebra.Sum.Of([.. terms.Select(term => new Term(1, term))]);

    /// <summary>An expression raised to a constant power.</summary>
    /// <exception cref="ArgumentException">
    /// The exponent is not positive, or the variables' bounds let the expression be negative.
    /// </exception>
    public static Expression Power(Expression radix, double exponent)
    {
        if (!(exponent > 0 && double.IsFinite(exponent) && radix.Range.Low >= 0))
        {
            throw new ArgumentException(
                "A power needs a positive exponent, and an expression whose bounds keep it from being negative."
            );
        }

        if (radix is Sum { Terms: [], Constant: var constant })
        {
            return Math.Pow(constant, exponent);
        }

        return exponent == 1 ? radix : new Power(radix, exponent);
    }

    /// <summary>The value at a point, which has one number for each <see cref="Variable.Index"/>.</summary>
    public abstract double Evaluate(ReadOnlySpan<double> point);

    /// <summary>The partial derivative at a point for each variable that the expression contains.</summary>
    public IReadOnlyDictionary<Variable, double> Gradient(ReadOnlySpan<double> point)
    {
        var gradient = new Dictionary<Variable, double>();
        AddGradient(point, 1, gradient);
        return gradient;
    }

    /// <summary>Expressions are equal only if they are the same object.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <summary>The expression in ordinary notation.</summary>
    public override string ToString() => Infix.Write(this, variable => variable.Name);

    /// <summary>Each variable, once for each time it occurs.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public abstract IEnumerable<Variable> Variables();

    /// <summary>The same expression in other variables.</summary>
    internal abstract Expression In(Func<Variable, Variable> replacement);

    internal abstract void AddGradient(
        ReadOnlySpan<double> point,
        double weight,
        Dictionary<Variable, double> gradient
    );
}
