using Cohilp.Model;
using Cohilp.Model.Solving;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>Turns plans into points of a formulation and back, minding any constraints that its user added.</summary>
internal sealed class PlanPoints(Formulation formulation, SolverRun run)
{
    /// <summary>A layout's point at its best attractiveness; null if that breaks a rule or a constraint.</summary>
    /// <param name="layout">The layout, if there is one.</param>
    /// <param name="others">A point that gives the values of added variables.</param>
    public double[]? Of(int[]? layout, double[]? others = null)
    {
        if (layout is null || !run.Market.Rules.Allows(layout))
        {
            return null;
        }

        var point = formulation.PointOf(layout, null, others);
        return formulation.Model.Violations(point).Count == 0 ? point : null;
    }

    public double[]? Rounded(double[] point) => Of(formulation.LayoutOf(point), point);

    /// <summary>A solver's own attractiveness stands only where an added constraint rules out the exact one.</summary>
    public double[]? Polished(ImmutableArray<double>? found)
    {
        if (found?.ToArray() is not { } point || !run.Market.Rules.Allows(formulation.LayoutOf(point)))
        {
            return null;
        }

        return Rounded(point) ?? point;
    }

    public Evaluation Score(double[] point) => run.Score(formulation.LayoutOf(point), formulation.SizesOf(point));
}
