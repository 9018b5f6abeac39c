using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>
/// Finds a local optimum of a nonconvex relaxation by sequential linear programming: linearise, solve within a trust
/// region, and keep the step if it raises the objective less a penalty for violated constraints.
/// </summary>
internal sealed class SequentialLp : IRelaxationSolver
{
    private const int MostSteps = 40;
    private const double FirstRadius = 0.1;
    private const double SmallestRadius = 1e-4;
    private readonly ModelRun _run;
    private readonly AlgebraicModel _model;
    private readonly SparseRow[] _linear;
    private readonly Relation[] _nonlinear;
    private readonly int[] _curved;

    public SequentialLp(ModelRun run)
    {
        _run = run;
        _model = run.Model;
        var relations = _model.Constraints.Select(constraint => constraint.Relation).ToLookup(row => row.IsLinear);
        var origin = new double[_model.Variables.Count];
        _linear = Array.ConvertAll([.. relations[true]], relation =>
        {
            run.Clock.ThrowIfStopped();
            return SparseRow.Tangent(relation, origin);
        });
        _nonlinear = [.. relations[false]];
        _curved =
        [
            .. _nonlinear
                .Select(relation => relation.Body)
                .Append(_model.Objective)
                .SelectMany(body => Sum.Of(body).Terms)
                .Where(term => term.Factor is not Variable)
                .SelectMany(term => term.Factor.Variables())
                .Select(variable => variable.Index)
                .Distinct(),
        ];
    }

    public Relaxed Solve(Box box, WarmStart? start, BestPoint best)
    {
        // The root starts inside: at zero every product of variables has a zero gradient.
        var point = box.Clamp(start?.Point ?? _run.Interior?.Invoke() ?? _model.Midpoint());
        var basis = start?.Basis;
        var penalty =
            1
            + 2
                * _model
                    .Objective.Gradient(point)
                    .Values.Where(double.IsFinite)
                    .Select(Math.Abs)
                    .DefaultIfEmpty()
                    .Max();
        double Infeasibility(double[] at) => _nonlinear.Sum(relation => relation.Violation(at));
        double Merit(double[] at) => _model.Objective.Evaluate(at) - penalty * Infeasibility(at);

        Relaxed Reached() => new(_model.Objective.Evaluate(point), point, new WarmStart(basis, [], point));

        var radius = FirstRadius;
        var hasPoint = false;
        for (var step = 0; step < MostSteps && !_run.Clock.ShouldStop; step++)
        {
            var region = TrustRegion(point, box, radius);
            var (optimum, isInfeasible) = Linearised(point, region, penalty).Solve(basis, _run.Clock);
            if (optimum is null && !hasPoint && double.IsFinite(radius))
            {
                // The start may break linear constraints, so the first step takes whatever room it needs.
                radius = radius < 1 ? 4 * radius : double.PositiveInfinity;
                continue;
            }

            if (optimum is null)
            {
                return hasPoint ? Reached() : Relaxed.Without(isInfeasible);
            }

            var promised = optimum.Bound;
            var trial = box.Clamp(optimum.Point);
            basis = optimum.Basis;
            best.OfferRounded(trial);
            var hoped = promised - Merit(point);
            var gained = Merit(trial) - Merit(point);
            var stalled = hasPoint && (hoped <= 1e-5 * (1 + Math.Abs(promised)) || radius < SmallestRadius);
            if (stalled && Infeasibility(point) <= 1e-6)
            {
                break;
            }

            point = !hasPoint || gained > 0 ? trial : point;
            radius =
                !hasPoint || stalled ? FirstRadius
                : gained > 0.7 * hoped ? Math.Min(1, 2 * radius)
                : gained > 0.1 * hoped ? radius
                : radius / 3;
            if (stalled)
            {
                penalty = 10 * penalty;
            }

            hasPoint = true;
        }

        return hasPoint ? Reached() : Relaxed.Without(isInfeasible: false);
    }

    private Box TrustRegion(double[] point, Box box, double radius)
    {
        var (lower, upper) = box;
        double[] low = [.. lower];
        double[] high = [.. upper];
        foreach (var index in _curved)
        {
            var width = upper[index] - lower[index];
            var reach = double.IsFinite(width)
                ? Math.Min(1, radius) * width
                : Math.Min(1e3, radius) * (1 + Math.Abs(point[index]));
            low[index] = Math.Max(lower[index], point[index] - reach);
            high[index] = Math.Min(upper[index], point[index] + reach);
        }

        return new Box(low, high);
    }

    // Each nonlinear row gets two more columns, by which it may be broken at a penalty.
    private LinearProgramme Linearised(double[] point, Box region, double penalty)
    {
        SparseRow Elastic(Relation relation, int number)
        {
            var row = SparseRow.Tangent(relation, point);
            var slack = point.Length + 2 * number;
            return row with
            {
                Columns = [.. row.Columns, slack, slack + 1],
                Coefficients = [.. row.Coefficients, 1, -1],
            };
        }

        double[] ForSlacks(double[] values, double value) =>
            [.. values, .. Enumerable.Repeat(value, 2 * _nonlinear.Length)];

        var objective = ForSlacks(new double[point.Length], -penalty);
        var offset = _model.Objective.Evaluate(point);
        foreach (var (variable, slope) in _model.Objective.Gradient(point))
        {
            objective[variable.Index] = slope;
            offset -= slope * point[variable.Index];
        }

        var box = new Box(ForSlacks(region.Lower, 0), ForSlacks(region.Upper, double.PositiveInfinity));
        return new LinearProgramme(objective, offset, box, [.. _linear, .. _nonlinear.Select(Elastic)]);
    }
}
