using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// The bound on a node whose columns are all decided. It is then known which stores each demand weighs, and for any l from 0
/// to 1 its share is at most (1 - l)^2 + l^2 times their pull. With multipliers for the budget and for the order of levels,
/// each size can then be chosen by itself. The proof covers every market that certificates do.
/// </summary>
internal sealed class LayoutBound(Market market, Rules rules, Node node, Replies replies)
{
    // A demand that is pulled this much counts as won. Its tangent would gain nothing, and could be steep for some store.
    private const double WinningPull = 1e18;

    // Rounding can leave a slope a shade above its cost, which would be followed to the end of a huge range.
    private const double FurtherDamping = 1 - 1e-10;

    private readonly Column[] _stores = [.. market.Columns.Where(node.IsLive)];

    /// <summary>Infinite if some column is still free.</summary>
    public double Read(CertificateReader reader)
    {
        var others = replies.Read(reader);
        var sizes = Array.ConvertAll(market.Columns, column => column.Least);
        foreach (var column in reader.List(market.Columns.Length, "a column"))
        {
            sizes[column] = reader.NotNegative();
        }

        var damping = Math.Min(1, reader.NotNegative());
        var budgetPrice = reader.NotNegative();
        var orderPrices = reader.NotNegatives(market.Levels);
        if (Array.Exists(market.Columns, column => node[column] == Decision.Free))
        {
            return double.PositiveInfinity;
        }

        var groups = SizeGroups();
        if (Array.Exists(groups, group => group.Sizes.Low > group.Sizes.High))
        {
            return double.NegativeInfinity;
        }

        double Bound(double damped) =>
            MostProfit(groups, Tangents(groups, others, sizes, damped), budgetPrice, orderPrices);
        var hasChoice = Array.Exists(groups, group => group.Sizes.Low < group.Sizes.High);
        return hasChoice ? double.MinNumber(Bound(damping), Bound(FurtherDamping * damping)) : Bound(damping);
    }

    // All stores of a group pay for its one size.
    private static double MostAffordable(Column[] group, double spare)
    {
        var perUnit = group.Aggregate((Interval)0, (sum, store) => sum + store.UnitInvestment);
        return perUnit.IsZero ? double.PositiveInfinity : (group[0].Least + spare / perUnit).High;
    }

    // The shared sizes come first, by level.
    private SizeGroup[] SizeGroups()
    {
        Column[][] groups =
        [
            .. _stores
                .GroupBy(store => store.IsShared ? (store.Level, -1) : (market.Levels, store.Number))
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];
        var invested = _stores.Aggregate((Interval)0, (sum, store) => sum + store.Investment(store.Least));
        var spare = rules.SpendsAll(_stores) ? 0 : Math.Max(0, Up(rules.Budget - invested.Low));

        // No shared size is above what a higher level can afford.
        SizeGroup WithSizes(Column[] group, int place)
        {
            var payers = groups.Skip(place + 1).TakeWhile(later => later[0].IsShared).Append(group);
            var (least, most) = node.SizesOf(group[0]);
            return new SizeGroup(
                group,
                new Interval(least, Math.Min(most, payers.Min(payer => MostAffordable(payer, spare))))
            );
        }

        return [.. groups.Select(WithSizes)];
    }

    // The given sizes only choose each l.
    private RevenueTangent Tangents(SizeGroup[] groups, Pull[] others, double[] sizes, double damping)
    {
        var sizeless = groups.Where(group => group.Sizes.IsZero).SelectMany(group => group.Stores).ToHashSet();
        var slopes = new Interval[market.Columns.Length];
        Interval intercepts = 0;
        foreach (var (number, demand) in market.Demands.Index())
        {
            var offers = demand.Weighed(node.IsLive);
            var rest = demand.Beside(offers.Length, others[number]);
            var weighed = Array.ConvertAll(offers, offer =>
                (offer.Column.Number, Unit: offer.Pull.UnitAgainst(rest, hasSize: !sizeless.Contains(offer.Column)))
            );
            var pull = weighed.Sum(store => store.Unit.High * Math.Pow(sizes[store.Number], market.Exponent));
            var left = pull < WinningPull ? damping / (1 + pull) : 0;
            intercepts += demand.Amount * Interval.Between(1, left).Pow(2);
            foreach (var (column, unit) in weighed)
            {
                slopes[column] += demand.Amount * (left * (left * unit));
            }
        }

        return new RevenueTangent(intercepts.High, slopes);
    }

    private double MostProfit(SizeGroup[] groups, RevenueTangent revenue, double budgetPrice, double[] orderPrices)
    {
        var costs = _stores.Aggregate(ClosingCosts(), (sum, store) =>
            sum + store.FixedCost + (Interval)budgetPrice * store.FixedInvestment
        );
        var bound = Up(Up(revenue.Intercept - costs.Low) + (budgetPrice > 0 ? Up(budgetPrice * rules.Budget) : 0));

        // Each level with a shared size is paid for being below the next such level, which pays as much.
        var fromBelow = 0.0;
        foreach (var (place, (stores, sizes)) in groups.Index())
        {
            var hasNext = place + 1 < groups.Length && groups[place + 1].Stores[0].IsShared;
            var toNext = hasNext ? orderPrices[stores[0].Level] : 0;
            var slope = stores.Aggregate((Interval)0, (sum, store) => sum + revenue.Slopes[store.Number]);
            var cost = stores.Aggregate((Interval)toNext, (sum, store) =>
                sum + store.UnitCost + (Interval)budgetPrice * store.UnitInvestment
            );
            bound = Up(bound + Peak(slope.High, Down(cost.Low - fromBelow), sizes));
            fromBelow = toNext;
        }

        return bound;
    }

    private Interval ClosingCosts() =>
        rules
            .Successions.Where(succession => !succession.Sites.Any(site => market.ColumnsAt(site).Any(node.IsLive)))
            .Aggregate((Interval)0, (sum, succession) => sum + succession.Store.ClosingCost);

    // The most of slope * strength - cost * size. Strength lies under its tangent at any size, and the line that this
    // gives is highest at an end. The tangent is taken a shade beyond the peak, so that it falls however far the range goes.
    private double Peak(double slope, double cost, Interval sizes)
    {
        var exponent = market.Exponent;
        var peak =
            cost > 0 && exponent < 1
                ? (1 + 1e-12 / (1 - exponent)) * Math.Pow(exponent * slope / cost, 1 / (1 - exponent))
                : sizes.High;

        // Strength is infinitely steep at 0, where a peak lands if the slope has underflowed.
        var tangentAt = sizes.Nearest(Math.Max(peak, 1e-200));
        double At(double size) => Up((slope * market.StrengthAbove(tangentAt, size)).High - Down(cost * size));
        return Math.Max(At(sizes.Low), At(sizes.High));
    }

    /// <summary>Stores that have one size, with the range of that.</summary>
    private sealed record SizeGroup(Column[] Stores, Interval Sizes);

    /// <summary>Revenue is at most the intercept, plus each column's slope times its strength.</summary>
    private sealed record RevenueTangent(double Intercept, Interval[] Slopes);
}
