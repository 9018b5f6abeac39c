using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>One summand: a number times an expression.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Term(double Coefficient, Expression Factor);

/// <summary>A constant plus multiples of distinct variables, products, quotients and powers. Sums never nest.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Sum(double constant, Term[] terms) : Expression
{
    public double Constant => constant;

    public Term[] Terms => terms;

    /// <inheritdoc/>
    public override Interval Range =>
        terms.Aggregate(new Interval(constant, constant), (sum, term) =>
            sum + new Interval(term.Coefficient, term.Coefficient) * term.Factor.Range
        );

    public override Curvature Curvature =>
        Array.TrueForAll(terms, term => term.Factor is Variable)
            ? Curvature.Affine
            : terms.Aggregate(Curvature.Affine, (sum, term) => sum & term.Factor.Curvature.Times(term.Coefficient));

    public static Sum Of(Expression expression) => expression as Sum ?? new Sum(0, [new(1, expression)]);

    public static Sum Of(ReadOnlySpan<Term> parts)
    {
        var (constant, count) = (0.0, 0);
        foreach (var (weight, part) in parts)
        {
            constant += part is Sum sum ? weight * sum.Constant : 0;
            count += (part as Sum)?.Terms.Length ?? 1;
        }

        var merged = new TermList(count);
        foreach (var (weight, part) in parts)
        {
            foreach (var (coefficient, factor) in part is Sum sum ? sum.Terms : (ReadOnlySpan<Term>)[new(1, part)])
            {
                merged.Add(weight * coefficient, factor);
            }
        }

        var terms = merged.Nonzero();
        return double.IsFinite(constant) && Array.TrueForAll(terms, term => double.IsFinite(term.Coefficient))
            ? new Sum(constant, terms)
            : throw new ArgumentException("The numbers in an expression must be finite.");
    }

    public override double Evaluate(ReadOnlySpan<double> point)
    {
        var value = constant;
        foreach (var (coefficient, factor) in terms)
        {
            value += coefficient * factor.Evaluate(point);
        }

        return value;
    }

    /// <inheritdoc/>
    public override IEnumerable<Variable> Variables()
    {
        foreach (var (_, factor) in terms)
        {
            if (factor is Variable variable)
            {
                yield return variable;
                continue;
            }

            foreach (var inner in factor.Variables())
            {
                yield return inner;
            }
        }
    }

    internal override Expression In(Func<Variable, Variable> replacement) =>
        new Sum(constant, [.. terms.Select(term => term with { Factor = term.Factor.In(replacement) })]);

    internal override void AddGradient(ReadOnlySpan<double> point, double weight, Dictionary<Variable, double> gradient)
    {
        foreach (var (coefficient, factor) in terms)
        {
            factor.AddGradient(point, weight * coefficient, gradient);
        }
    }

    /// <summary>Merges the terms of one factor. A large model has millions of short rows, which need no index for that.</summary>
    private struct TermList(int capacity)
    {
        private const int MostWithoutIndex = 8;

        private readonly Term[] _terms = new Term[capacity];
        private readonly Dictionary<Expression, int>? _places = capacity > MostWithoutIndex ? new(capacity) : null;
        private int _count;

        public void Add(double coefficient, Expression factor)
        {
            var place = PlaceOf(factor);
            _terms[place] = new Term(_terms[place].Coefficient + coefficient, factor);
            _count = Math.Max(_count, place + 1);
        }

        // Unused places have a coefficient of 0 too.
        public readonly Term[] Nonzero() =>
            Array.Exists(_terms, term => term.Coefficient == 0)
                ? Array.FindAll(_terms, term => term.Coefficient != 0)
                : _terms;

        private readonly int PlaceOf(Expression factor)
        {
            if (_places is not null)
            {
                return _places.TryAdd(factor, _count) ? _count : _places[factor];
            }

            var place = 0;
            while (place < _count && !ReferenceEquals(_terms[place].Factor, factor))
            {
                place++;
            }

            return place;
        }
    }
}
