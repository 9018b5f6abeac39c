using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>A column as one customer sees it.</summary>
/// <param name="Column">Its number.</param>
/// <param name="Pull">Against a total of 1 for everyone else.</param>
/// <param name="Rank">Its place in the order of choice.</param>
/// <param name="Room">The most stores that are weighed if it is among them. It never rises with rank.</param>
internal readonly record struct ColumnOffer(int Column, double Pull, int Rank, int Room);

/// <summary>One customer's demand for one segment, and the columns that pull on it, the strongest first.</summary>
internal sealed class Offers
{
    // By count, the rank of the last column that can be weighed behind so many others.
    private readonly int[] _lastBehind;

    private Offers(Market market, int row, int lane, ColumnOffer[] inOrderOfChoice)
    {
        Place = (row, lane);
        Demand = market.Demand[row][lane];
        Weighs = (int)Math.Min(market.Pulls.Counts[market.BlockOf(row)][lane], market.SiteCount);
        ByStrength = [.. inOrderOfChoice.OrderByDescending(offer => offer.Pull)];
        IsInOrderOfChoice = ByStrength.Index().All(offer => offer.Index == offer.Item.Rank);
        int[] counts = [.. Enumerable.Range(0, Weighs + 1)];
        Factors = Array.ConvertAll(counts, count => market.Pulls.Joint?.Factor(row, Simd.All(count))[lane] ?? 1);
        MostWithoutFactor = Array.LastIndexOf(Factors, 1.0);
        _lastBehind = Array.ConvertAll(counts, count =>
            market.Pulls.HidesByOrder ? Array.FindLastIndex(inOrderOfChoice, offer => offer.Room > count) : int.MaxValue
        );
        MostRoomFrom = new int[ByStrength.Length + 1];
        for (var position = ByStrength.Length - 1; position >= 0; position--)
        {
            MostRoomFrom[position] = Math.Max(MostRoomFrom[position + 1], ByStrength[position].Room);
        }
    }

    /// <summary>Its place in the market's demand.</summary>
    public (int Row, int Lane) Place { get; }

    /// <summary>Positive.</summary>
    public double Demand { get; }

    /// <summary>The most stores of ours that it weighs.</summary>
    public int Weighs { get; }

    /// <summary>An index here is a <i>position</i>.</summary>
    public ColumnOffer[] ByStrength { get; }

    public bool IsInOrderOfChoice { get; }

    /// <summary>By position, the most room of any column from there on.</summary>
    public int[] MostRoomFrom { get; }

    /// <summary>By the size of a set, what its pull grows by under joint choice.</summary>
    public double[] Factors { get; }

    /// <summary>The largest set that pushes nothing out.</summary>
    public int MostWithoutFactor { get; }

    public static Offers[] OfEveryone(MarketRun run)
    {
        var market = run.Market;
        var everyone = new List<Offers>();
        for (var row = 0; row < market.Demand.Length; row++)
        {
            run.ThrowIfStopped();
            var seen = Enumerable
                .Range(0, market.Columns.Count)
                .Where(column => IsOffered(market, market.Columns[column], row))
                .Select(column => See(market, column, row))
                .ToArray();
            foreach (var lane in Simd.Each(Vector512.GreaterThan(market.Demand[row], Lanes.Zero)))
            {
                // Under joint choice, a store without any pull still takes a place.
                var inOrder = seen.Where(one =>
                        one.Room[lane] > 0 && (one.Pull[lane] > 0 || market.Pulls.Joint is not null)
                    )
                    .OrderBy(one => ChoiceOrder.Key(market, market.Columns[one.Column], one.Distance[lane]))
                    .Select((one, rank) => new ColumnOffer(one.Column, one.Pull[lane], rank, (int)one.Room[lane]));
                everyone.Add(new Offers(market, row, lane, [.. inOrder]));
            }
        }

        return [.. everyone];
    }

    /// <summary>A pull in a set of so many.</summary>
    public double PullAmong(int count, double pull) =>
        double.IsInfinity(Factors[count]) ? Pulls.Winning : Math.Min(pull * Factors[count], Pulls.Winning);

    /// <summary>The last rank that can be weighed, if the column at some rank is the so-manyth that is open.</summary>
    public int LastRank(int open, int rank) => open > Weighs ? int.MaxValue : Math.Max(rank, _lastBehind[open]);

    private static bool IsOffered(Market market, Column column, int row) =>
        market.Rules.Allows(column.Site, column.Level)
        && market.Offers(column, market.SegmentOf(row))
        && market.Sites.IsWithin(market.BlockOf(row), column.Site, double.PositiveInfinity);

    private static (int Column, Lanes Distance, Lanes Pull, Lanes Room) See(Market market, int column, int row)
    {
        var (site, level) = market.Columns[column];
        var distance = market.Sites.Distance(market.BlockOf(row), site);
        var pull = Pulls.Of(
            market.Pulls.Unit(row, site),
            Math.Pow(market.Sizes.Least(site, level), market.Sizes.ExponentOn(row))
        );
        var room = Vector512.MinNative(market.Pulls.Room(row, site), Simd.All(market.SiteCount));
        return (
            column,
            distance,
            Vector512.MinNative(pull, Simd.All(Pulls.Winning)),
            room & Vector512.LessThan(distance, Simd.Infinity)
        );
    }
}
