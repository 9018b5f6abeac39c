using Cohilp.Model.Algebra;
using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Formulations;

/// <summary>A linear constraint on the site variables that a user has added to a <see cref="Formulation"/>.</summary>
internal sealed class AddedRow : PlanConstraint
{
    private readonly Constraint _constraint;

    /// <param name="constraint">The constraint.</param>
    /// <param name="columns">The column of each site variable, by its index in the model.</param>
    /// <param name="origin">A point at which every variable is 0.</param>
    /// <param name="solver">Who refuses a constraint of another kind.</param>
    /// <exception cref="SolverException">It is not linear, or it has another variable.</exception>
    public AddedRow(Constraint constraint, Dictionary<int, Column> columns, double[] origin, string solver)
    {
        _constraint = constraint;
        var relation = constraint.Relation;
        var other = relation.Body.Variables().FirstOrDefault(variable => !columns.ContainsKey(variable.Index));
        if (!relation.IsLinear || other is not null)
        {
            var cause = other is null ? "is not linear" : $"has the variable {Wording.Quote(other.Name)}";
            throw new SolverException(
                $"{solver} takes only linear constraints on which sites open, but {Wording.Quote(constraint.Name)} {cause}. Use scip or sbb."
            );
        }

        var row = SparseRow.Tangent(relation, origin);
        var terms = row.Columns.Zip(row.Coefficients).OrderBy(term => term.First).ToArray();
        Rows =
        [
            LinearRow.OfUser(
                "added",
                Array.ConvertAll(terms, term => columns[term.First]),
                Array.ConvertAll(terms, term => term.Second),
                row.Least,
                row.Most
            ),
        ];
    }

    public override IReadOnlyList<LinearRow> Rows { get; }

    public override string Name => _constraint.Name;

    public override string Description =>
        $"the constraint {Wording.Quote(Name)} asks that {Wording.Printable($"{_constraint.Relation}")}";

    public override string Explain(int[] layout) => $"{Description}, but the plan breaks that";
}
