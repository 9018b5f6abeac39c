namespace Cohilp.Model.Sizes;

/// <summary>The multipliers by which someone else can bound a layout's profit over all sizes.</summary>
/// <param name="Sizes">By site, where revenue's tangent is taken.</param>
/// <param name="Flattening">The share by which that tangent is flattened.</param>
/// <param name="BudgetPrice">The budget's multiplier.</param>
/// <param name="OrderPrices">By level, that of its shared size being no more than the next level's in use.</param>
public sealed record SizeDual(double[] Sizes, double Flattening, double BudgetPrice, double[] OrderPrices)
{
    /// <summary>The multiplier of each phase that has a budget.</summary>
    public double[] PhasePrices { get; init; } = [];
}
