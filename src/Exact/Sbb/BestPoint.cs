using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>The incumbent of <see cref="SbbTree"/>. Each node works on a copy, so that it owes nothing to other threads.</summary>
internal sealed class BestPoint(ModelRun run, PointRounding? rounding = null)
{
    public double[]? Point { get; private set; }

    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>A node with no higher bound is within the gap.</summary>
    public double Cutoff => Point is null ? Value : Value + run.Gap * run.Scale.Unit(Value);

    public BestPoint Copy(PointRounding? withRounding) => new(run, withRounding) { Point = Point, Value = Value };

    public void Merge(BestPoint other) =>
        (Point, Value) = other.Value > Value ? (other.Point, other.Value) : (Point, Value);

    /// <summary>Takes a point if it is feasible and better.</summary>
    public void Offer(double[]? point)
    {
        if (point is not null && run.Model.Objective.Evaluate(point) is var value && value > Value && IsFeasible(point))
        {
            (Point, Value) = (point, value);
        }
    }

    public void OfferRounded(double[] point) => Offer(rounding?.Invoke(point, Value));

    private bool IsFeasible(double[] point) =>
        run.Model.Violations(point).Count == 0
        && run.Separator?.Separate(point, Box.Of(run.Model), run.FeasibilityTolerance) is null or [];
}
