using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;
using Cohilp.Core.Runs;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Sets;

/// <summary>One customer's demand for one service, and the columns that pull on it, the strongest first.</summary>
/// <param name="Demand">Positive.</param>
/// <param name="Weighs">How many of our stores it weighs.</param>
/// <param name="Columns">By position.</param>
/// <param name="Pulls">By position, against a total of 1 for everyone else.</param>
/// <param name="Ranks">
/// By position, the column's place in the order of choice; null where that is the same order.
/// </param>
internal sealed record Offers(double Demand, int Weighs, int[] Columns, double[] Pulls, int[]? Ranks)
{
    // Share is 1 from here on, to the last digit.
    private const double LargestPull = 1e18;

    /// <summary>Its place in the market's demand.</summary>
    public (int Row, int Lane) Place { get; private init; }

    public static Offers[] OfEveryone(MarketRun run)
    {
        var market = run.Market;
        var everyone = new List<Offers>();
        for (var row = 0; row < market.Demand.Length; row++)
        {
            run.ThrowIfStopped();
            var block = market.BlockOf(row);
            int[] columns =
            [
                .. Enumerable
                    .Range(0, market.Columns.Count)
                    .Where(column => IsOffered(market, market.Columns[column], row)),
            ];
            var distances = Array.ConvertAll(columns, column =>
                market.Sites.Distance(block, market.Columns[column].Site)
            );
            var pulls = Array.ConvertAll(columns, column => Pull(market, market.Columns[column], row));
            foreach (var lane in Simd.Each(Vector512.GreaterThan(market.Demand[row], Lanes.Zero)))
            {
                var offers = columns.Select(
                    (column, n) =>
                        (
                            Column: column,
                            Pull: pulls[n][lane],
                            Key: ChoiceOrder.Key(market, market.Columns[column], distances[n][lane])
                        )
                );
                var inOrder = offers
                    .Where(offer => offer.Pull > 0)
                    .OrderBy(offer => offer.Key)
                    .Select(offer => (offer.Column, offer.Pull));
                everyone.Add(
                    Of(market.Demand[row][lane], (int)market.Pulls.Counts[block][lane], [.. inOrder]) with
                    {
                        Place = (row, lane),
                    }
                );
            }
        }

        return [.. everyone];
    }

    private static bool IsOffered(Market market, Column column, int row) =>
        market.Rules.Allows(column.Site, column.Level) && market.Offers(column.Level, market.ServiceOf(row));

    private static Lanes Pull(Market market, Column column, int row)
    {
        var strength = market.Sizes.Strength(market.Sizes.Least(column.Site, column.Level));
        return Vector512.MinNative(
            Core.Markets.Pulls.Of(market.Pulls.Unit(row, column.Site), strength),
            Simd.All(LargestPull)
        );
    }

    private static Offers Of(double demand, int weighs, (int Column, double Pull)[] inOrderOfChoice)
    {
        int[] ranks =
        [
            .. Enumerable.Range(0, inOrderOfChoice.Length).OrderByDescending(rank => inOrderOfChoice[rank].Pull),
        ];
        return new Offers(
            demand,
            weighs,
            Array.ConvertAll(ranks, rank => inOrderOfChoice[rank].Column),
            Array.ConvertAll(ranks, rank => inOrderOfChoice[rank].Pull),
            ranks.Index().All(rank => rank.Index == rank.Item) ? null : ranks
        );
    }
}
