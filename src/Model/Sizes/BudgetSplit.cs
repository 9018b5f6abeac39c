using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>Sizes, with their revenue less their cost, what they take from the budget, and the price of that.</summary>
internal sealed record SizeChoice(double[] Sizes, double Earnings, double Investment, double BudgetPrice)
{
    /// <summary>The best sizes at that price, whatever they take. A bound is tightest at these.</summary>
    public double[] SizesAtPrice { get; init; } = Sizes;
}

/// <summary>
/// The best sizes within a budget. It keeps one choice that spends too much and one that does not. By concavity the
/// mixture of them that spends the budget earns at least their chord, and the best choice at the chord's slope as a
/// price bounds every choice. It stops when those two meet.
/// </summary>
internal sealed class BudgetSplit(Market market, SizeAscent ascent)
{
    // The distance between chord and bound falls about fourfold in a round.
    private const int MostRounds = 100;

    // What the least sizes of a pool may pass the budget by, as a share of it, through rounding alone.
    private const double Rounding = 1e-9;

    /// <summary>Null if even the least sizes take more than there is to spend.</summary>
    public SizeChoice? Best(SizeVariable[] variables, double spendable, double[] start, double precision)
    {
        var least = Array.ConvertAll(variables, variable => variable.Least);
        var spare = spendable - Investment(variables, least);
        if (spare < -Rounding * market.Budget.Amount)
        {
            return null;
        }

        variables = Array.ConvertAll(variables, variable => variable.Within(market.TotalDemand, spare));
        SizeChoice At(double[] sizes, double price) =>
            new(sizes, ascent.Earnings(variables, sizes), Investment(variables, sizes), price);

        var over = At(ascent.Climb(variables, 0, start, precision), 0);
        if (over.Investment <= spendable || spare <= 0)
        {
            return over;
        }

        var under = At(least, 0);
        var latest = over;
        for (var round = 0; round < MostRounds; round++)
        {
            var price = Math.Max(0, (over.Earnings - under.Earnings) / (over.Investment - under.Investment));
            var chord = under.Earnings + price * (spendable - under.Investment);
            latest = At(ascent.Climb(variables, price, latest.Sizes, precision), price);
            var bound = latest.Earnings + price * (spendable - latest.Investment);
            (under, over) = latest.Investment <= spendable ? (latest, over) : (under, latest);
            if (bound - chord <= precision * Math.Abs(bound) || ascent.WasCutShort)
            {
                break;
            }
        }

        var weight = (spendable - under.Investment) / (over.Investment - under.Investment);
        double Mixed(SizeVariable variable, int n) =>
            Math.Clamp(under.Sizes[n] + weight * (over.Sizes[n] - under.Sizes[n]), variable.Least, variable.Most);
        return At([.. variables.Select(Mixed)], latest.BudgetPrice) with { SizesAtPrice = latest.Sizes };
    }

    private static double Investment(SizeVariable[] variables, double[] sizes) =>
        variables.Zip(sizes, (variable, size) => variable.UnitInvestment * size).Sum();
}
