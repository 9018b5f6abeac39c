namespace Cohilp.Model;

/// <summary>One way in which the market may turn out. A plan, with one set of sizes, is scored in each.</summary>
/// <param name="Name">Text, unique among the futures.</param>
public sealed record Future(string Name)
{
    /// <summary>How likely it is. Those of all futures are scaled to add up to 1.</summary>
    public double Probability { get; init; } = 1;

    /// <summary>It replaces the market's <see cref="Decay.Exponent"/>, but not a customer's own.</summary>
    public double? DecayExponent { get; init; }

    /// <summary>It replaces the market's <see cref="ChoiceRule.AttractivenessExponent"/>.</summary>
    public double? AttractivenessExponent { get; init; }

    /// <summary>It replaces the market's <see cref="ChoiceRule.Outside"/>, but not a customer's own.</summary>
    public double? Outside { get; init; }

    /// <summary>It multiplies all demand.</summary>
    public double DemandFactor { get; init; } = 1;

    /// <summary>Whether it has a customer or a competitor with this list of futures.</summary>
    internal bool Has(ImmutableArray<string>? futures) => futures?.Contains(Name) != false;
}

/// <summary>How a plan's profits in several futures make one.</summary>
public enum PlanObjective
{
    /// <summary>Their mean, by probability.</summary>
    Expected,

    /// <summary>The least of them. Every attractiveness of ours must then be fixed.</summary>
    Worst,
}
