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

    /// <summary>
    /// Some customers and sites, where nothing limits the number of stores and each is sized alone. Give it its costs with
    /// <see cref="Market.WithCosts"/>.
    /// </summary>
    /// <param name="market">The whole market.</param>
    /// <param name="customers">Their numbers in it.</param>
    /// <param name="sites">Their numbers in it, in order.</param>
    /// <param name="domain">The columns of the whole market that may open, and those that must.</param>
    public static Market Region(Market market, int[] customers, int[] sites, Domain domain)
    {
        var instance = market.Instance;
        Site AsDecided(int site)
        {
            int[] columns = [.. Enumerable.Range(market.Columns.Of(site, 0), market.Levels)];
            var open = Array.FindIndex(columns, column => domain[column] == Decision.Open);
            return instance.Sites[site] with
            {
                Levels =
                [
                    .. Enumerable.Range(1, market.Levels).Where(level => domain[columns[level - 1]] != Decision.Closed),
                ],
                Open = open < 0 ? null : open + 1,
                Appeal = instance.Sites[site].Appeal,
                AttractivenessCost = null,
                MayClose = false,
                ClosingCost = 0,
                Replaces = null,
            };
        }

        int[] competitors = [.. Enumerable.Range(market.SiteCount, market.CompetitorCount)];
        var parts = instance.Parts.WithoutConstraints();
        parts = parts with
        {
            Customers = [.. customers.Select(customer => instance.Customers[customer])],
            Distances = instance.Distances.OfCustomers(customers).Regrouped(sites, competitors),

            // An instance is valid only if size costs something.
            Levels = [.. parts.Levels.Select(level => level with { AttractivenessCost = 1 })],
            Sites = [.. sites.Select(AsDecided)],
            Sizing = market.Sizes.AllAreFixed ? instance.Sizing : Sizing.PerStore,

            // A region bounds its part of the mixture of futures that the whole market has.
            Objective = PlanObjective.Expected,
        };
        return market.With(parts, threads: 1, rules: null);
    }

    /// <summary>The numbers of the customers in a run of blocks.</summary>
    public static IEnumerable<int> CustomersOf(Market market, (int First, int End) blocks) =>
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
