namespace Cohilp.Model.Sizes;

/// <summary>One size to choose: that of a store, of a level, or of neighbouring levels that are pooled.</summary>
/// <param name="Least">Its lower limit.</param>
/// <param name="Most">Its upper limit, which may be infinite.</param>
/// <param name="UnitCost">What a unit of it costs.</param>
/// <param name="UnitInvestment">What a unit of it takes from the budget.</param>
/// <param name="Units">Gives its finite unit pull on each row, good until any variable's is next asked for.</param>
internal sealed record SizeVariable(
    double Least,
    double Most,
    double UnitCost,
    double UnitInvestment,
    Func<Lanes[]> Units
)
{
    /// <summary>
    /// With a finite upper limit. No size grows by more than all demand could pay for, and twice the spare budget leaves
    /// that limit to its price.
    /// </summary>
    public SizeVariable Within(double totalDemand, double spareBudget)
    {
        var paidFor = UnitCost > 0 ? totalDemand / UnitCost : double.PositiveInfinity;
        var affordable = UnitInvestment > 0 ? 2 * Math.Max(0, spareBudget) / UnitInvestment : double.PositiveInfinity;
        return this with { Most = Math.Min(Most, Least + Math.Min(paidFor, affordable)) };
    }
}

/// <summary>The profit at the best sizes, and what one more unit of budget would add to it.</summary>
public readonly record struct SizedProfit(double Profit, double BudgetPrice, bool WasCutShort);
