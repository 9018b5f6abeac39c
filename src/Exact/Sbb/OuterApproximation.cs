using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>
/// Solves a convex relaxation by Kelley's cutting planes: tangents of its constraints, and the cuts of any separator. The
/// LP's value is a bound after any number of them.
/// </summary>
internal sealed class OuterApproximation : IRelaxationSolver
{
    // A round of cuts that closes less of a node's gap is its last. Splits tighten the cuts, so they come early.
    private const double LeastProgress = 0.3;

    private const double Tolerance = 2e-8;

    // No node needs this many, unless the LP cannot resolve its cuts.
    private const int MostRounds = 100;

    private readonly ModelRun _run;
    private readonly AlgebraicModel _model;
    private readonly Relation[] _nonlinear;
    private readonly Variable? _epigraph;
    private readonly SparseRow[] _rows;
    private readonly double[] _objective;
    private readonly double _offset;

    public OuterApproximation(ModelRun run)
    {
        _run = run;
        _model = run.Model;
        var range = _model.Objective.Range;
        _epigraph =
            _model.Objective.Curvature == Curvature.Affine
                ? null
                : new Variable(_model.Variables.Count, "objective", range.Low, range.High, VariableKind.Continuous);
        Relation[] relations =
        [
            .. _model.Constraints.Select(constraint => constraint.Relation),
            .. _epigraph is null ? [] : (Relation[])[_epigraph <= _model.Objective],
        ];
        _nonlinear = Array.FindAll(relations, relation => !relation.IsLinear);

        // Each nonlinear row keeps one tangent for good, so that every LP is bounded.
        var box = Widened(Box.Of(_model));
        var origin = box.Clamp(new double[box.Lower.Length]);
        _rows = Array.ConvertAll(relations, relation =>
        {
            run.Clock.ThrowIfStopped();
            return SparseRow.Tangent(relation, origin);
        });

        var objective = Sum.Of(_epigraph ?? _model.Objective);
        _offset = objective.Constant;
        _objective = new double[origin.Length];
        foreach (var (coefficient, factor) in objective.Terms)
        {
            _objective[((Variable)factor).Index] = coefficient;
        }
    }

    public Relaxed Solve(Box box, WarmStart? start, BestPoint best)
    {
        var lpBox = Widened(box);
        var rows = new CutRows([.. _rows, .. _run.Separator?.RowsOf(box) ?? []], start?.Cuts ?? [], start?.Basis);
        Relaxed? reached = null;
        for (var round = 1; round <= MostRounds; round++)
        {
            var (optimum, isInfeasible) = new LinearProgramme(_objective, _offset, lpBox, rows.All).Solve(
                rows.Basis,
                _run.Clock
            );
            if (optimum is null)
            {
                return isInfeasible || reached is null ? Relaxed.Without(isInfeasible) : reached;
            }

            var inside = lpBox.Clamp(optimum.Point);
            var point = inside[.._model.Variables.Count];
            var gained = reached?.Value - optimum.Bound ?? double.PositiveInfinity;
            var isRepeated = point.AsSpan().SequenceEqual(reached?.Point);
            reached = new Relaxed(optimum.Bound, point, rows.Binding(optimum.Basis), optimum.Reduced);
            if (optimum.Bound > best.Cutoff)
            {
                best.OfferRounded(point);
            }

            // A whole point cannot be branched on, so it is cut for as long as that is possible.
            var gap = best.Point is null ? Math.Abs(optimum.Bound) : optimum.Bound - best.Cutoff;
            var isTailingOff = gained < LeastProgress * gap && SbbBranching.Fractional(_model, point).Any();
            SparseRow[] cuts = optimum.Bound <= best.Cutoff || isTailingOff || isRepeated ? [] : [.. Cuts(inside, box)];
            if (cuts.Length == 0)
            {
                break;
            }

            // Slack cuts slow the LP, but while its value stands still it could go round in a circle without them.
            var kept = gained > Tolerance * Math.Abs(optimum.Bound) ? reached.Start : new(optimum.Basis, rows.Cuts);
            rows = rows with { Cuts = [.. kept?.Cuts ?? [], .. cuts], Basis = kept?.Basis };
        }

        return reached ?? Relaxed.Without(isInfeasible: false);
    }

    private IEnumerable<SparseRow> Cuts(double[] point, Box box) =>
        _nonlinear
            .Where(relation => relation.Violation(point) > Tolerance)
            .Select(relation => SparseRow.Tangent(relation, point))
            .Concat(_run.Separator?.Separate(point, box, Tolerance) ?? []);

    private Box Widened(Box box) =>
        _epigraph is null ? box : new Box([.. box.Lower, _epigraph.Lower], [.. box.Upper, _epigraph.Upper]);
}
