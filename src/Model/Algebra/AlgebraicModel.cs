using System.ComponentModel;

namespace Cohilp.Model.Algebra;

/// <summary>
/// A mixed-integer nonlinear programme as data, apart from every solver and file format. Its objective is maximised.
/// </summary>
public sealed class AlgebraicModel
{
    private readonly List<Variable> _variables = [];
    private readonly List<Constraint> _constraints = [];

    /// <summary>The variables, in the order of a point's numbers.</summary>
    public IReadOnlyList<Variable> Variables => _variables;

    /// <summary>The constraints, in the order they were added.</summary>
    public IReadOnlyList<Constraint> Constraints => _constraints;

    /// <summary>What to maximise. Negate it to minimise.</summary>
    /// <exception cref="ArgumentException">It has a variable of another model.</exception>
    public Expression Objective
    {
        get;
        set => field = Owned(value);
    } = 0;

    /// <summary>
    /// Whether the continuous relaxation can be shown to be convex, so that its local optima are bounds.
    /// </summary>
    public bool IsConvex =>
        Objective.Curvature.HasFlag(Curvature.Concave) && _constraints.All(constraint => constraint.Relation.IsConvex);

    /// <summary>Adds a variable. A binary one's bounds are cut to 0 and 1.</summary>
    /// <exception cref="ArgumentException">No number lies within the bounds.</exception>
    public Variable AddVariable(
        string name,
        double lower = 0,
        double upper = double.PositiveInfinity,
        VariableKind kind = VariableKind.Continuous
    )
    {
        if (kind == VariableKind.Binary)
        {
            lower = Math.Max(lower, 0);
            upper = Math.Min(upper, 1);
        }

        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
        {
            throw new ArgumentException($"The bounds of {name} leave it no value.");
        }

        _variables.Add(new Variable(_variables.Count, name, lower, upper, kind));
        return _variables[^1];
    }

    /// <summary>Adds a constraint to a family, with any subscripts.</summary>
    /// <exception cref="ArgumentException">It has a variable of another model.</exception>
    public Constraint Add(string family, Relation relation, params ReadOnlySpan<int> index)
    {
        Owned(relation.Body);
        _constraints.Add(new Constraint(family, [.. index], relation));
        return _constraints[^1];
    }

    /// <summary>The bounds, kinds and constraints that a point breaks by more than the tolerance.</summary>
    /// <exception cref="ArgumentException">The point does not have one number for each variable.</exception>
    public IReadOnlyList<Violation> Violations(ReadOnlySpan<double> point, double tolerance = 1e-6)
    {
        if (point.Length != _variables.Count)
        {
            throw new ArgumentException(
                $"The point has {point.Length} numbers, but the model has {_variables.Count} variables.",
                nameof(point)
            );
        }

        var violations = new List<Violation>();
        foreach (var variable in _variables)
        {
            var value = point[variable.Index];
            var amount = Math.Max(
                Math.Max(variable.Lower - value, value - variable.Upper),
                variable.Kind == VariableKind.Continuous ? 0 : Math.Abs(value - Math.Round(value))
            );
            if (!(amount <= tolerance))
            {
                violations.Add(new Violation(variable.Name, amount));
            }
        }

        foreach (var constraint in _constraints)
        {
            if (constraint.Relation.Violation(point) is var amount && amount > tolerance)
            {
                violations.Add(new Violation(constraint.Name, amount));
            }
        }

        return violations;
    }

    /// <summary>The same model with its objective multiplied.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public AlgebraicModel Rescaled(double factor)
    {
        var copy = Keeping(_ => true);
        copy.Objective = factor == 1 ? Objective : factor * Objective;
        return copy;
    }

    /// <summary>A model that shares these variables and some of these constraints, and has no objective yet.</summary>
    internal AlgebraicModel Keeping(Func<Constraint, bool> isKept)
    {
        var copy = new AlgebraicModel();
        copy._variables.AddRange(_variables);
        copy._constraints.AddRange(_constraints.Where(isKept));
        return copy;
    }

    /// <summary>A copy without a run of its variables and a run of its constraints. Null if the rest needs those variables.</summary>
    internal AlgebraicModel? Without(Range variables, Range constraints)
    {
        var (first, count) = variables.GetOffsetAndLength(_variables.Count);
        Constraint[] kept = [.. _constraints.Take(..constraints.Start), .. _constraints.Take(constraints.End..)];
        var used = kept.Select(constraint => constraint.Relation.Body).Append(Objective);
        if (used.SelectMany(body => body.Variables()).Any(own => own.Index >= first && own.Index < first + count))
        {
            return null;
        }

        var copy = new AlgebraicModel();
        foreach (var own in _variables.Take(first).Concat(_variables.Skip(first + count)))
        {
            copy.AddVariable(own.Name, own.Lower, own.Upper, own.Kind).BranchPriority = own.BranchPriority;
        }

        Variable CopyOf(Variable own) => copy._variables[own.Index < first ? own.Index : own.Index - count];
        copy.Objective = Objective.In(CopyOf);
        foreach (var constraint in kept)
        {
            var relation = new Relation(constraint.Relation.Body.In(CopyOf), constraint.Relation.Sense);
            copy._constraints.Add(new Constraint(constraint.Family, constraint.Index, relation));
        }

        return copy;
    }

    private Expression Owned(Expression expression) =>
        expression
            .Variables()
            .FirstOrDefault(variable =>
                variable.Index >= _variables.Count || !variable.Equals(_variables[variable.Index])
            )
            is { } foreign
            ? throw new ArgumentException($"The variable {foreign.Name} belongs to another model.")
            : expression;

    /// <summary>A point inside the variables' limits, where a local solver can start. At 0 a product has no slope.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] Midpoint() =>
        [
            .. Variables.Select(variable =>
                double.IsFinite(variable.Upper - variable.Lower)
                    ? (variable.Lower + variable.Upper) / 2
                    : Math.Clamp(1, variable.Lower, variable.Upper)
            ),
        ];
}
