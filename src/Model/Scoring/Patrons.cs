using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>Says where each customer goes for each service, over all futures and years.</summary>
internal static class Patrons
{
    /// <summary>
    /// The answer is by customer and service. A share is the mean over the rows, by their demand. The two stores are those of the
    /// row in which each chain takes the most.
    /// </summary>
    /// <param name="market">The market.</param>
    /// <param name="ours">By row, our site that takes the most, or -1.</param>
    /// <param name="theirs">The same for the competitor's stores.</param>
    /// <param name="shares">By row, the share that all our stores win.</param>
    public static Patronage[] Of(Market market, Lanes[] ours, Lanes[] theirs, Lanes[] shares)
    {
        var patronage = new Patronage[market.CustomerCount * market.Levels];
        var segmentsOf = Enumerable.Range(0, market.Segments).ToLookup(market.ServiceOf);
        foreach (
            var (block, service) in Enumerable
                .Range(0, market.Blocks.Count)
                .SelectMany(_ => segmentsOf, (block, service) => (block, service))
        )
        {
            int[] rows = [.. service.Select(segment => market.Row(block, segment))];
            var (site, competitor, share) = rows is [var only]
                ? (ours[only], theirs[only], shares[only])
                : Overall(market, rows, ours, theirs, shares);
            for (var lane = 0; lane < Simd.Width && !market.Blocks.IsPadding(block, lane); lane++)
            {
                patronage[market.Blocks.Customer(block, lane) * market.Levels + service.Key] = Patronage.Of(
                    site[lane] < 0 ? -1 : market.PlaceOf((int)site[lane]),
                    (int)competitor[lane],
                    share[lane]
                );
            }
        }

        return patronage;
    }

    private static (Lanes Site, Lanes Competitor, Lanes Share) Overall(
        Market market,
        int[] rows,
        Lanes[] ours,
        Lanes[] theirs,
        Lanes[] shares
    )
    {
        Lanes Sum(Func<int, Lanes> ofRow) => rows.Aggregate(Lanes.Zero, (sum, row) => sum + ofRow(row));
        Lanes AtLargest(Lanes[] stores, Func<int, Lanes> share)
        {
            var best = (Amount: -Simd.Infinity, Store: stores[rows[0]]);
            foreach (var row in rows)
            {
                var amount = market.Sales[row] * share(row);
                var isMore = Vector512.GreaterThan(amount, best.Amount);
                best = (Simd.Choose(isMore, amount, best.Amount), Simd.Choose(isMore, stores[row], best.Store));
            }

            return best.Store;
        }

        var demand = Sum(row => market.Sales[row]);
        var mean = Simd.Choose(
            Vector512.GreaterThan(demand, Lanes.Zero),
            Sum(row => market.Sales[row] * shares[row]) / demand,
            shares[rows[0]]
        );
        return (AtLargest(ours, row => shares[row]), AtLargest(theirs, row => Lanes.One - shares[row]), mean);
    }
}
