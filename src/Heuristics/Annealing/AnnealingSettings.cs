using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Heuristics;

/// <summary>How an annealer finds the attractiveness of a plan.</summary>
public enum InnerSearch
{
    /// <summary>
    /// As in the thesis: simplex search for two levels, Fibonacci search for one. A plan with A1 &gt; A2 is discarded.
    /// </summary>
    Published,

    /// <summary>The exact peak of each level. A plan with A1 &gt; A2 is still discarded.</summary>
    ExactDiscard,

    /// <summary>The exact optimum, on the boundary A1 = A2 where need be.</summary>
    Exact,
}

/// <summary>
/// The parameters of SASCAD and SARAD. The defaults are those of Yege (2008), whose symbols are in brackets.
/// </summary>
public sealed record AnnealingSettings
{
    /// <summary>Moves at each temperature [max_iter]. Null means 50 up to 20 sites, and 80 above.</summary>
    public int? Iterations { get; init; }

    /// <summary>Runs from a fresh initial solution [max_initial]. Null means 9 up to 20 sites, and 4 above.</summary>
    public int? Restarts { get; init; }

    /// <summary>Temperatures in a row without improvement that end a run [max_no_imp].</summary>
    public int Patience { get; init; } = 5;

    /// <summary>The relative gain that counts as improvement [impro_crt].</summary>
    public double Improvement { get; init; } = 0.05;

    /// <summary>The first temperature [intem].</summary>
    public double InitialTemperature { get; init; } = 500;

    /// <summary>
    /// If set, the first temperature comes from equation (5.4): the mean worsening move is accepted with this
    /// probability [prb].
    /// </summary>
    public double? InitialAcceptance { get; init; }

    /// <summary>What each temperature is multiplied by [coef].</summary>
    public double Cooling { get; init; } = 0.7;

    /// <summary>Makes a swap take one of its three steps at random, not all three in turn.</summary>
    public bool SingleStepSwap { get; init; }

    /// <summary>How attractiveness is found.</summary>
    public InnerSearch Inner { get; init; }

    /// <summary>The simplex's reflection coefficient [alpha].</summary>
    public double Reflection { get; init; } = 1;

    /// <summary>The simplex's contraction coefficient [beta].</summary>
    public double Contraction { get; init; } = 0.5;

    /// <summary>The simplex's expansion coefficient [gamma].</summary>
    public double Expansion { get; init; } = 2;

    /// <summary>The edge length at which the simplex has converged [rho].</summary>
    public double SimplexTolerance { get; init; } = 0.01;

    /// <summary>The first simplex lies below this multiple of the strongest competitor's attractiveness [w].</summary>
    public double SimplexRange { get; init; } = 8;

    /// <summary>The final interval of Fibonacci search [zeta].</summary>
    public double FibonacciLength { get; init; } = 0.005;

    /// <summary>
    /// The distance between its last two observations [epsilon]. The thesis prints 0.1, which exceeds the final
    /// interval.
    /// </summary>
    public double FibonacciEpsilon { get; init; } = 0.001;

    /// <summary>Its first interval is this multiple of the strongest competitor's attractiveness [Omega].</summary>
    public double FibonacciRange { get; init; } = 8;

    internal AnnealingSettings Checked()
    {
        static bool Positive(double value) => value is > 0 and <= Limits.Magnitude;
        (bool Holds, string Rule)[] rules =
        [
            (Iterations is not < 1 && Patience >= 1, "iterations and patience must be at least 1"),
            (Restarts is not (< 1 or > 1_000_000), "restarts must lie between 1 and 1,000,000"),
            (Positive(Improvement), "the improvement criterion must be positive"),
            (Positive(InitialTemperature), "the initial temperature must be positive"),
            (InitialAcceptance is null or (> 0 and < 1), "the initial acceptance must lie between 0 and 1"),
            (Cooling is > 0 and < 1, "cooling must lie between 0 and 1"),
            (
                Positive(Reflection) && Contraction is > 0 and < 1 && Positive(Expansion - 1),
                "the simplex needs reflection above 0, contraction between 0 and 1, and expansion above 1"
            ),
            (
                Positive(SimplexTolerance) && Positive(SimplexRange),
                "the simplex's tolerance and range must be positive"
            ),
            (Positive(FibonacciRange) && Positive(FibonacciLength), "the Fibonacci range and length must be positive"),
            (
                FibonacciEpsilon > 0 && FibonacciEpsilon < FibonacciLength,
                "the Fibonacci epsilon must be positive and below the final length"
            ),
        ];
        return rules.FirstOrDefault(rule => !rule.Holds).Rule is { } broken
            ? throw new InputException($"annealing settings: {broken}")
            : this;
    }
}
