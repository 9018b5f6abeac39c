using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>Makes markets of some of another's customers.</summary>
public static class SmallerMarkets
{
    /// <summary>
    /// One customer of each run of neighbours, with the demand of them all. The rules stay those of the whole market, so that
    /// the sample's plans keep them.
    /// </summary>
    public static Market Sample(Market market, int size)
    {
        var instance = market.Instance;
        var groups = CustomersOf(market, (0, market.Blocks.Count)).Chunk(instance.Customers.Length / size).ToArray();
        var kept = Array.ConvertAll(groups, group => group[group.Length / 2]);
        var parts = instance.Parts with
        {
            Customers =
            [
                .. groups.Zip(kept, (group, customer) =>
                    instance.Customers[customer] with
                    {
                        Demand = DemandOf(instance, group),
                    }
                ),
            ],
            Sites = instance.Sites,
            Distances = instance.Distances.OfCustomers(kept),
        };
        return market.With(parts, market.Threads, market.Rules);
    }

    /// <summary>The customers of a run of blocks. Every store is sized alone, and nothing limits their number.</summary>
    /// <param name="market">The whole market.</param>
    /// <param name="blocks">The first block, and the one after the last.</param>
    /// <param name="domain">The columns that may open, and those that must.</param>
    /// <param name="costs">By column, what it costs in the region.</param>
    public static Market Region(
        Market market,
        (int First, int End) blocks,
        Domain domain,
        (double Fixed, double Unit)[] costs
    )
    {
        Site WithCosts(Site site, int number)
        {
            int[] columns = [.. Enumerable.Range(market.Columns.Of(number, 0), market.Levels)];
            var open = Array.FindIndex(columns, column => domain[column] == Decision.Open);
            return site with
            {
                FixedCost = [.. columns.Select(column => Math.Min(costs[column].Fixed, Limits.Magnitude))],
                AttractivenessCost = [.. columns.Select(column => Math.Min(costs[column].Unit, Limits.Magnitude))],
                Levels =
                [
                    .. Enumerable.Range(1, market.Levels).Where(level => domain[columns[level - 1]] != Decision.Closed),
                ],
                Open = open < 0 ? null : open + 1,
                MayClose = false,
                ClosingCost = 0,
                Replaces = null,
            };
        }

        var instance = market.Instance;
        int[] customers = [.. CustomersOf(market, blocks)];
        var parts = instance.Parts.WithoutConstraints();
        parts = parts with
        {
            Customers = [.. customers.Select(customer => instance.Customers[customer])],
            Distances = instance.Distances.OfCustomers(customers),

            // Every site has its own costs, so the level's need only be valid.
            Levels = [.. parts.Levels.Select(level => level with { AttractivenessCost = 1 })],
            Sites = [.. instance.Sites.Select(WithCosts)],
            Sizing = Sizing.PerStore,
        };
        return market.With(parts, threads: 1, rules: null);
    }

    private static IEnumerable<int> CustomersOf(Market market, (int First, int End) blocks) =>
        Enumerable
            .Range(blocks.First * Simd.Width, (blocks.End - blocks.First) * Simd.Width)
            .Where(slot => slot < market.CustomerCount)
            .Select(slot => market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width));

    private static ImmutableArray<double> DemandOf(Instance instance, int[] group) =>
        [
            .. instance.Levels.Select(
                (_, service) =>
                    Math.Min(Limits.Magnitude, group.Sum(customer => instance.Customers[customer].Demand[service]))
            ),
        ];
}
