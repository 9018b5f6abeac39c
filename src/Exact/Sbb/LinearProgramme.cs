using Cohilp.Core.Runs;
using Cohilp.Model.Algebra;
using Lp = Google.OrTools.LinearSolver;

namespace Cohilp.Exact.Sbb;

/// <summary>A linear function: coefficients by column, and a constant.</summary>
internal sealed record Linear((int Column, double Coefficient)[] Terms, double Constant)
{
    /// <summary>The tangent of an expression at a point, which for a linear one is itself.</summary>
    public static Linear Tangent(Expression expression, double[] point)
    {
        (int, double)[] terms = [.. expression.Gradient(point).Select(partial => (partial.Key.Index, partial.Value))];
        return new Linear(terms, expression.Evaluate(point) - new Linear(terms, 0).At(point));
    }

    public double At(double[] point) => Constant + Terms.Sum(term => term.Coefficient * point[term.Column]);
}

/// <summary>A maximising LP in GLOP that is changed and solved again from its last basis.</summary>
internal sealed class LinearProgramme : IDisposable
{
    private readonly Lp.Solver _solver = Lp.Solver.CreateSolver("GLOP");
    private readonly List<Lp.Variable> _columns = [];
    private readonly List<Lp.Constraint> _rows = [];

    public LinearProgramme() => _solver.Objective().SetMaximization();

    /// <summary>Starts with the model's variables and its linear constraints.</summary>
    public LinearProgramme(AlgebraicModel model, RunClock clock)
        : this()
    {
        foreach (var variable in model.Variables)
        {
            AddColumn(variable.Lower, variable.Upper);
        }

        var origin = new double[model.Variables.Count];
        foreach (
            var relation in model
                .Constraints.Select(constraint => constraint.Relation)
                .Where(relation => relation.IsLinear)
        )
        {
            clock.ThrowIfStopped();
            AddRow(Linear.Tangent(relation.Body, origin), relation.Sense);
        }
    }

    public int AddColumn(double lower, double upper)
    {
        _columns.Add(_solver.MakeNumVar(lower, upper, ""));
        return _columns.Count - 1;
    }

    public int AddRow(Linear body, Sense sense)
    {
        _rows.Add(_solver.MakeConstraint());
        SetRow(_rows.Count - 1, body, sense);
        return _rows.Count - 1;
    }

    /// <summary>Coefficients that the function does not name stay as they were.</summary>
    public void SetRow(int index, Linear body, Sense sense)
    {
        _rows[index]
            .SetBounds(
                sense == Sense.AtMost ? double.NegativeInfinity : -body.Constant,
                sense == Sense.AtLeast ? double.PositiveInfinity : -body.Constant
            );
        foreach (var (column, coefficient) in body.Terms)
        {
            _rows[index].SetCoefficient(_columns[column], Cleaned(coefficient));
        }
    }

    public void SetObjective(Linear objective)
    {
        var target = _solver.Objective();
        target.SetOffset(objective.Constant);
        foreach (var (column, coefficient) in objective.Terms)
        {
            target.SetCoefficient(_columns[column], Cleaned(coefficient));
        }
    }

    public void SetBounds(double[] lower, double[] upper)
    {
        for (var column = 0; column < lower.Length; column++)
        {
            _columns[column].SetBounds(lower[column], upper[column]);
        }
    }

    public Relaxed Solve(RunClock clock)
    {
        // The quick way keeps the basis. If it stumbles, GLOP's defaults get a try.
        var status = Attempt("use_preprocessing:false use_dual_simplex:true", clock);
        status =
            status is Lp.Solver.ResultStatus.OPTIMAL or Lp.Solver.ResultStatus.INFEASIBLE || clock.ShouldStop
                ? status
                : Attempt("use_preprocessing:true", clock);
        return status switch
        {
            Lp.Solver.ResultStatus.OPTIMAL => new Relaxed(
                _solver.Objective().Value(),
                [.. _columns.Select(column => column.SolutionValue())]
            ),
            Lp.Solver.ResultStatus.INFEASIBLE when !clock.ShouldStop && IsTrulyInfeasible(clock) => new Relaxed(
                double.NegativeInfinity,
                null
            ),
            _ => new Relaxed(double.PositiveInfinity, null),
        };
    }

    public void Dispose() => _solver.Dispose();

    // GLOP refuses a model with a coefficient near the smallest doubles.
    private static double Cleaned(double coefficient) => Math.Abs(coefficient) < 1e-14 ? 0 : coefficient;

    // The wrapper also says "infeasible" where the dual is, which an unbounded column can cause.
    private bool IsTrulyInfeasible(RunClock clock)
    {
        var objective = _solver.Objective();
        (int, double)[] unbounded =
        [
            .. _columns
                .Index()
                .Select(column => (column.Index, Coefficient: objective.GetCoefficient(column.Item)))
                .Where(term =>
                    term.Coefficient != 0
                    && double.IsInfinity(term.Coefficient > 0 ? _columns[term.Index].Ub() : _columns[term.Index].Lb())
                ),
        ];
        if (unbounded.Length == 0)
        {
            return true;
        }

        SetObjective(new Linear([.. unbounded.Select(term => (term.Item1, 0.0))], objective.Offset()));
        var status = Attempt("use_preprocessing:true", clock);
        SetObjective(new Linear(unbounded, objective.Offset()));
        return status == Lp.Solver.ResultStatus.INFEASIBLE;
    }

    private Lp.Solver.ResultStatus Attempt(string parameters, RunClock clock)
    {
        _solver.SetSolverSpecificParametersAsString(parameters);
        _solver.SetTimeLimit((long)Math.Clamp(1000 * clock.SecondsLeft, 1, 1e12));
        using var interruption = clock.Cancellation.Register(() => _solver.InterruptSolve());
        return _solver.Solve();
    }
}
