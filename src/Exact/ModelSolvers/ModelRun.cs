using Cohilp.Model.Algebra;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>Rounds a point to a feasible one whose objective beats a given value, if it can.</summary>
internal delegate double[]? PointRounding(double[] point, double valueToBeat);

/// <summary>One call of a general solver.</summary>
internal sealed record ModelRun(AlgebraicModel Model, RunClock Clock)
{
    /// <summary>A feasible point to start from.</summary>
    public double[]? Start { get; init; }

    /// <summary>Makes a point well inside the relaxation, for a local solver to start from.</summary>
    public Func<double[]>? Interior { get; init; }

    /// <summary>Makes a rounding heuristic, for one thread.</summary>
    public Func<PointRounding>? CreateRounding { get; init; }

    /// <summary>Cuts that a solution must meet too.</summary>
    public ISeparator? Separator { get; init; }

    /// <summary>Half of the requested gap: the other half is left for the solver's own tolerances.</summary>
    public double Gap => Clock.Options.Gap / 2;

    /// <summary>The model's objective is the profit times this.</summary>
    public double MoneyFactor { get; init; } = 1;

    /// <summary>Measures gaps in the units of the model's objective.</summary>
    public GapScale Scale => new(Clock.Scale.Floor * MoneyFactor);

    /// <summary>A difference that is within the gap even where the objective is near zero.</summary>
    public double AbsoluteGap => Gap * Scale.Floor;

    /// <summary>A share that is too high by this tolerance inflates the bound by that fraction of all demand.</summary>
    public double FeasibilityTolerance => Math.Clamp(Gap / 20, 1e-7, 1e-6);
}
