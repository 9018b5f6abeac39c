using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// The bound on a node whose columns are all decided. It is then known which stores each demand weighs, and for any l from 0
/// to 1 its share is at most (1 - l)^2 + l^2 times their pull. With multipliers for the budgets and for the order of levels,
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
        var prices = ReadPrices(reader);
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

        double Bound(double damped) => MostProfit(groups, Tangents(groups, others, sizes, damped), prices, orderPrices);
        var hasChoice = Array.Exists(groups, group => group.Sizes.Low < group.Sizes.High);
        return hasChoice ? double.MinNumber(Bound(damping), Bound(FurtherDamping * damping)) : Bound(damping);
    }

    // The whole plan's price is always there, and a phase's only if it has a budget.
    private (Budget Budget, double Price)[] ReadPrices(CertificateReader reader)
    {
        var ofWhole = reader.NotNegative();
        return [.. rules.Budgets.Select(budget => (budget, budget.Year is null ? ofWhole : reader.NotNegative()))];
    }

    // All stores of a group pay for its one size.
    private double MostAffordable(Column[] group, Budget budget)
    {
        var invested = budget.Investment(_stores.Select(store => (store, store.Least)));
        var spare = budget.SpendsAll(_stores) ? 0 : Math.Max(0, Up(budget.Most - invested.Low));
        var perUnit = group.Where(budget.Covers).Aggregate((Interval)0, (sum, store) => sum + store.UnitInvestment);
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

        // No shared size is above what a higher level can afford.
        SizeGroup WithSizes(Column[] group, int place)
        {
            var payers = groups.Skip(place + 1).TakeWhile(later => later[0].IsShared).Append(group);
            var (least, most) = node.SizesOf(group[0]);
            return new SizeGroup(
                group,
                new Interval(least, payers.SelectMany(_ => rules.Budgets, MostAffordable).Append(most).Min())
            );
        }

        return [.. groups.Select(WithSizes)];
    }

    // The given sizes only choose each l.
    private RevenueTangent Tangents(SizeGroup[] groups, Pull[] others, double[] sizes, double damping)
    {
        var sizeless = groups.Where(group => group.Sizes.IsZero).SelectMany(group => group.Stores).ToHashSet();
        var slopes = market.Exponents.ToDictionary(exponent => exponent, _ => new Interval[market.Columns.Length]);
        Interval intercepts = 0;
        foreach (var (number, demand) in market.Demands.Index())
        {
            var offers = demand.Weighed(node.IsLive);
            var rest = demand.Beside(offers.Length, others[number]);
            var weighed = Array.ConvertAll(offers, offer =>
                (offer.Column.Number, Unit: offer.Pull.UnitAgainst(rest, hasSize: !sizeless.Contains(offer.Column)))
            );
            var pull = weighed.Sum(store => store.Unit.High * Math.Pow(sizes[store.Number], demand.Exponent));
            var left = pull < WinningPull ? damping / (1 + pull) : 0;
            intercepts += demand.Amount * Interval.Between(1, left).Pow(2);
            foreach (var (column, unit) in weighed)
            {
                slopes[demand.Exponent][column] += demand.Amount * (left * (left * unit));
            }
        }

        return new RevenueTangent(intercepts.High, slopes);
    }

    private double MostProfit(
        SizeGroup[] groups,
        RevenueTangent revenue,
        (Budget Budget, double Price)[] prices,
        double[] orderPrices
    )
    {
        Interval PriceFor(Column store) =>
            prices.Where(one => one.Budget.Covers(store)).Aggregate((Interval)0, (sum, one) => sum + one.Price);
        var costs = _stores.Aggregate(ClosingCosts(), (sum, store) =>
            sum + store.FixedCost + PriceFor(store) * store.FixedInvestment
        );
        var budgets = prices.Aggregate((Interval)0, (sum, one) => sum + (Interval)one.Price * one.Budget.Most);
        var bound = Up(Up(revenue.Intercept - costs.Low) + budgets.High);

        // Each level with a shared size is paid for being below the next such level, which pays as much.
        var fromBelow = 0.0;
        foreach (var (place, (stores, sizes)) in groups.Index())
        {
            var hasNext = place + 1 < groups.Length && groups[place + 1].Stores[0].IsShared;
            var toNext = hasNext ? orderPrices[stores[0].Level] : 0;
            var slopes = Array.ConvertAll(market.Exponents, exponent =>
                (
                    exponent,
                    stores.Aggregate((Interval)0, (sum, store) => sum + revenue.Slopes[exponent][store.Number]).High
                )
            );
            var cost = stores.Aggregate((Interval)toNext, (sum, store) =>
                sum + store.UnitCost + PriceFor(store) * store.UnitInvestment
            );
            bound = Up(bound + Peak(slopes, Down(cost.Low - fromBelow), sizes));
            fromBelow = toNext;
        }

        return bound;
    }

    private Interval ClosingCosts() =>
        rules
            .Successions.Where(succession => !succession.Sites.Any(site => market.ColumnsAt(site).Any(node.IsLive)))
            .Aggregate((Interval)0, (sum, succession) => sum + succession.Store.ClosingCost);

    // The most of the sum of slope * strength, less cost * size. Strength lies under its tangent at any size, and the line that
    // this gives is highest at an end.
    private static double Peak((double Exponent, double Slope)[] terms, double cost, Interval sizes)
    {
        var tangentAt = sizes.Low < sizes.High ? JustBeyondPeak(terms, cost, sizes) : sizes.Low;
        double At(double size) =>
            Up(
                terms
                    .Aggregate((Interval)0, (sum, term) =>
                        sum + term.Slope * Strengths.Above(term.Exponent, tangentAt, size)
                    )
                    .High - Down(cost * size)
            );
        return Math.Max(At(sizes.Low), At(sizes.High));
    }

    // A tangent there falls however far the range goes. Strength is infinitely steep at 0, so the search stays above that.
    private static double JustBeyondPeak((double Exponent, double Slope)[] terms, double cost, Interval sizes)
    {
        const int Halvings = 70;
        const double LeastSize = 1e-200;
        const double Shade = 1e-12;
        var (low, high) = (sizes.Nearest(LeastSize), sizes.High);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = Math.Sqrt(low) * Math.Sqrt(high);
            var rise = terms.Sum(term => term.Slope * term.Exponent * Math.Pow(middle, term.Exponent - 1));
            (low, high) = rise < cost * (1 - Shade) ? (low, middle) : (middle, high);
        }

        return sizes.Nearest(high);
    }

    /// <summary>Stores that have one size, with the range of that.</summary>
    private sealed record SizeGroup(Column[] Stores, Interval Sizes);

    /// <summary>Revenue is at most the intercept, plus for each exponent each column's slope times its strength.</summary>
    private sealed record RevenueTangent(double Intercept, Dictionary<double, Interval[]> Slopes);
}
