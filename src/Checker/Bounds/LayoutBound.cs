using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;
using Cohilp.Checker.Nodes;
using Cohilp.Checker.Reading;

namespace Cohilp.Checker.Bounds;

/// <summary>
/// The bound on a node whose columns are all decided. It is then known which stores each demand weighs, and for any l from 0
/// to 1 its share is at most (1 - l)^2 + l^2 times their pull. With multipliers for the budget and for the order of levels,
/// each size can then be chosen by itself.
/// </summary>
internal sealed class LayoutBound(Market market, Rules rules, Node node, Replies replies)
{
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

        var slopes = new Interval[market.Columns.Length];
        var bound = Tangents(others, sizes, damping, slopes).High;
        Column[] stores = [.. market.Columns.Where(node.IsLive)];
        var costs = stores.Aggregate(ClosingCosts(), (sum, store) =>
            sum + store.FixedCost + (Interval)budgetPrice * store.FixedInvestment
        );
        bound = Up(Up(bound - costs.Low) + (budgetPrice > 0 ? Up(budgetPrice * rules.Budget) : 0));

        // Each level with a shared size is paid for being below the next such level, which pays as much.
        var groups = stores
            .GroupBy(store => store.IsShared ? (store.Level, -1) : (market.Levels, store.Number))
            .OrderBy(group => group.Key)
            .ToArray();
        var invested = stores.Aggregate((Interval)0, (sum, store) => sum + store.Investment(store.Least));
        var spare = Math.Max(0, Up(rules.Budget - invested.Low));
        var fromBelow = 0.0;
        foreach (var (n, group) in groups.Index())
        {
            var hasNext = n + 1 < groups.Length && groups[n + 1].First().IsShared;
            var toNext = hasNext ? orderPrices[group.First().Level] : 0;
            var slope = group.Aggregate((Interval)0, (sum, store) => sum + slopes[store.Number]);
            var cost = group.Aggregate((Interval)toNext, (sum, store) =>
                sum + store.UnitCost + (Interval)budgetPrice * store.UnitInvestment
            );

            // No shared size is above what a higher level can afford.
            var range = Affordable(group.First(), spare);
            var above = groups.Skip(n).Select(later => later.First()).Where(store => store.IsShared);
            range = above.Aggregate(range, (own, store) =>
                own with
                {
                    High = own.Nearest(Affordable(store, spare).High),
                }
            );
            bound = Up(bound + Peak(slope.High, Down(cost.Low - fromBelow), range));
            fromBelow = toNext;
        }

        return bound;
    }

    private Interval Affordable(Column store, double spare)
    {
        var sizes = node.SizesOf(store);
        var most = store.UnitInvestment > 0 ? Up(store.Least + Up(spare / store.UnitInvestment)) : sizes.High;
        return sizes with { High = sizes.Nearest(most) };
    }

    // Returns the intercepts, and adds up each column's slope in its strength. The given sizes only choose each l.
    private Interval Tangents(Pull[] others, double[] sizes, double damping, Interval[] slopes)
    {
        Interval intercepts = 0;
        foreach (var (number, demand) in market.Demands.Index())
        {
            var offers = demand.Weighed(node.IsLive);
            var rest = demand.Beside(offers.Length, others[number]);
            var weighed = Array.ConvertAll(offers, offer => (offer.Column.Number, Unit: offer.Pull.Against(rest)));
            var pull = weighed.Sum(store => store.Unit.High * Math.Pow(sizes[store.Number], market.Exponent));
            var left = double.IsFinite(pull) ? damping / (1 + pull) : 0;
            intercepts += demand.Amount * Interval.Between(1, left).Pow(2);
            foreach (var (column, unit) in weighed)
            {
                slopes[column] += demand.Amount * (left * (left * unit));
            }
        }

        return intercepts;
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
        var tangentAt = sizes.Nearest(peak);
        double At(double size) => Up((slope * market.StrengthAbove(tangentAt, size)).High - Down(cost * size));

        return Math.Max(At(sizes.Low), At(sizes.High));
    }
}
