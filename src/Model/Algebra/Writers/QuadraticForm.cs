using Cohilp.Model.Runs;

namespace Cohilp.Model.Algebra.Writers;

/// <summary>
/// An equivalent model with a linear objective and only products of two variables, which is what an LP file can hold.
/// It begins with the original's variables; new ones stand for quotients and for compound factors.
/// </summary>
internal sealed class QuadraticForm
{
    // Each halves the error of a root, and these leave it below a solver's tolerances.
    private const int RootDigits = 28;

    private readonly List<Expression> _meanings = [];
    private readonly Dictionary<Expression, Variable> _standIns = [];

    public QuadraticForm(AlgebraicModel original, RunClock? clock)
    {
        Model = original.Keeping(constraint => constraint.Relation.IsLinear);
        _meanings.AddRange(original.Variables);
        foreach (var constraint in original.Constraints.Where(constraint => !constraint.Relation.IsLinear))
        {
            clock?.ThrowIfStopped();
            Model.Add(
                constraint.Family,
                new Relation(Lower(constraint.Relation.Body, constraint.Relation.Sense), constraint.Relation.Sense),
                constraint.Index.AsSpan()
            );
        }

        var objective = Sum.Of(Lower(original.Objective, Sense.AtLeast));
        Model.Objective = objective;
        if (objective.Constant != 0 || objective.Terms.Length == 0 || objective.Curvature != Curvature.Affine)
        {
            Model.Objective = NewVariable("goal", original.Objective);
            Model.Add("goal_limit", objective >= Model.Objective);
        }
    }

    public AlgebraicModel Model { get; }

    /// <summary>A point of the original model, with values for the new variables.</summary>
    public double[] Extend(double[] point) => [.. _meanings.Select(meaning => meaning.Evaluate(point))];

    private Expression Lower(Expression expression, Sense sense) =>
        expression switch
        {
            Sum sum => Expression.Sum(
                sum.Terms.Select(term =>
                    term.Coefficient * Lower(term.Factor, (Sense)(Math.Sign(term.Coefficient) * (int)sense))
                )
            ) + sum.Constant,
            Product product => StandIn(product.Left) * StandIn(product.Right),
            Quotient quotient => LowerQuotient(quotient, quotient.Denominator.Range.Low > 0 ? sense : Sense.Equal),
            Power { Exponent: 2 } square => StandIn(square.Radix) * StandIn(square.Radix),
            Power power => LowerPower(power, sense),
            _ => expression,
        };

    // Where the sense says that a larger value only helps, a quotient needs only an upper limit, which keeps a convex
    // row convex.
    private Variable LowerQuotient(Quotient quotient, Sense sense)
    {
        var value = NewVariable("quotient", quotient);
        Model.Add(
            "quotient_of",
            new Relation(Lower(quotient.Numerator, sense) - value * StandIn(quotient.Denominator), sense),
            value.Index
        );
        return value;
    }

    // Only a limit on the side where a power is convex can be made of products.
    private Variable LowerPower(Power power, Sense sense)
    {
        var isConvexSide = sense == (power.Exponent > 1 ? Sense.AtMost : Sense.AtLeast);
        if (!isConvexSide || double.IsInfinity(power.Range.High))
        {
            throw new SolverException(
                Invariant($"The LP format cannot express a power of {power.Exponent} that is unbounded or makes its ")
                    + "row nonconvex. "
                    + "Use .nl or .gms, or scip."
            );
        }

        if (power.Exponent < 1)
        {
            return Root(StandIn(power.Radix), power.Radix, power.Exponent, RootDigits);
        }

        var value = NewVariable("power", power);
        Model.Add("power_of", StandIn(power.Radix) <= Root(value, power, 1 / power.Exponent, RootDigits), value.Index);
        return value;
    }

    // A variable that is at most x^e: the geometric mean of x^(2e - d) and x^d, where d is e's first binary digit.
    private Variable Root(Variable radix, Expression meaning, double exponent, int digits)
    {
        var root = NewVariable("root", Expression.Power(meaning, exponent));
        if (digits > 0)
        {
            var rest = 2 * exponent % 1;
            Expression digit = exponent >= 0.5 ? radix : 1;
            Expression others = rest > 0 ? Root(radix, meaning, rest, digits - 1) : 1;
            Model.Add("root_of", root * root <= digit * others, root.Index);
        }

        return root;
    }

    private Variable StandIn(Expression expression)
    {
        if (expression is Variable own)
        {
            return own;
        }

        if (!_standIns.TryGetValue(expression, out var variable))
        {
            _standIns[expression] = variable = NewVariable("part", expression);
            Model.Add("part_of", Lower(expression, Sense.Equal) == variable, variable.Index);
        }

        return variable;
    }

    private Variable NewVariable(string kind, Expression meaning)
    {
        _meanings.Add(meaning);
        var (low, high) = meaning.Range;
        return Model.AddVariable($"{kind}[{Model.Variables.Count}]", low, high);
    }
}
