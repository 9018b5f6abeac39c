namespace Cohilp.Model;

/// <summary>A kind of facility, such as an express store. An instance lists its levels lowest first.</summary>
/// <param name="FixedCost">What one facility costs, whatever its attractiveness.</param>
/// <param name="AttractivenessCost">What one facility costs for each unit of attractiveness.</param>
public sealed record Level(double FixedCost, double AttractivenessCost)
{
    /// <summary>A name for reports and tables.</summary>
    public string? Name { get; init; }

    /// <summary>The least attractiveness of this level, if it is used.</summary>
    public double MinAttractiveness { get; init; }

    /// <summary>The greatest attractiveness; infinite by default.</summary>
    public double MaxAttractiveness { get; init; } = double.PositiveInfinity;

    /// <summary>The least number of facilities, counting sites that are open already.</summary>
    public int MinOpen { get; init; }

    /// <summary>The greatest number of facilities, or null for no limit.</summary>
    public int? MaxOpen { get; init; }

    /// <summary>
    /// What a new store takes from the budget, whatever its attractiveness. It is not part of profit.
    /// </summary>
    public double Investment { get; init; }

    /// <summary>What a new store takes from the budget for each unit of attractiveness.</summary>
    public double AttractivenessInvestment { get; init; }

    /// <summary>The appeal of our stores of this level, unless their site or the store that they replace states one.</summary>
    public double Appeal { get; init; } = 1;

    /// <summary>A value by name, for our stores of this level that get none of that name from elsewhere.</summary>
    public ImmutableDictionary<string, double> Attributes { get; init; } = [];
}
