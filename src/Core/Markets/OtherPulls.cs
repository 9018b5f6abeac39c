using Cohilp.Core.Support;

namespace Cohilp.Core.Markets;

/// <summary>
/// By row, everything that pulls against us: the competitors that are weighed, and the outside option.
/// </summary>
internal sealed class OtherPulls
{
    private readonly Market _market;
    private readonly Reach _reach;
    private readonly int[][] _offering;
    private readonly double[] _weights;
    private readonly Lanes[] _counts;
    private Lanes[]? _strongest;

    public OtherPulls(Market market, Reach reach)
        : this(market, reach, AllOffering(market)) { }

    /// <param name="market">The market.</param>
    /// <param name="reach">Its decay.</param>
    /// <param name="offering">By service, the competitors that count, in the order that breaks ties.</param>
    public OtherPulls(Market market, Reach reach, int[][] offering)
    {
        var instance = market.Instance;
        _market = market;
        _reach = reach;
        _offering = offering;
        _counts = market.Blocks.Gather(customer => instance.TheirsOf(instance.Customers[customer]));
        _weights =
        [
            .. instance.Competitors.Select(rival => rival.Appeal * market.Sizes.Strength(rival.Attractiveness)),
        ];
        Log = new Lanes[market.Demand.Length];
        IsAtPole = new Lanes[Log.Length];
        CompetitorPart = new Lanes[Log.Length];

        var logOutside = market.Blocks.Gather(customer => Math.Log(instance.OutsideOf(instance.Customers[customer])));
        RowRuns.ForEach(market, MostOffered, (first, end) => Sum(first, end, logOutside));
    }

    /// <summary>The logarithm of their sum.</summary>
    public Lanes[] Log { get; }

    /// <summary>The lanes with a competitor at the pole of the decay.</summary>
    public Lanes[] IsAtPole { get; }

    /// <summary>The competitors' part of the sum.</summary>
    public Lanes[] CompetitorPart { get; }

    /// <summary>The competitor that takes the most, or -1. Only reports need it, so it is found when asked for.</summary>
    public Lanes[] StrongestCompetitor => _strongest ??= FindStrongest();

    private int MostOffered => _offering.Max(stores => stores.Length);

    private static int[][] AllOffering(Market market) =>
        [.. Enumerable.Range(0, market.Levels).Select(service => ChoiceOrder.Theirs(market, service))];

    private void Sum(int firstRow, int endRow, Lanes[] logOutside)
    {
        var weighing = new Weighing(_market.Competitors, MostOffered);
        var split = new PullSplit(_market.Competitors, _reach, MostOffered);
        for (var row = firstRow; row < endRow; row++)
        {
            var (block, service) = Math.DivRem(row, _market.Levels);
            weighing.Weigh(block, _offering[service], _counts[block]);
            split.Split(block, weighing, _weights);
            Record(row, split.LogTotal, split.IsAtPole, logOutside[block]);
        }
    }

    private void Record(int row, Lanes logTotal, Lanes isAtPole, Lanes logOutside)
    {
        var outside = Simd.Choose(isAtPole, -Simd.Infinity, logOutside);
        var larger = Vector512.MaxNative(logTotal, outside);
        var nobodyPulls = Vector512.Equals(larger, -Simd.Infinity);
        var theirs = Vector512.Exp(logTotal - larger);
        var sum = theirs + Vector512.Exp(outside - larger);
        Log[row] = Simd.Choose(nobodyPulls, larger, larger + Vector512.Log(sum));
        CompetitorPart[row] = Vector512.AndNot(theirs / sum, nobodyPulls);
        IsAtPole[row] = isAtPole;
    }

    private Lanes[] FindStrongest()
    {
        var strongest = new Lanes[Log.Length];
        RowRuns.ForEach(_market, MostOffered, (first, end) =>
        {
            var weighing = new Weighing(_market.Competitors, MostOffered);
            var split = new PullSplit(_market.Competitors, _reach, MostOffered);
            for (var row = first; row < end; row++)
            {
                var (block, service) = Math.DivRem(row, _market.Levels);
                weighing.Weigh(block, _offering[service], _counts[block]);
                split.Split(block, weighing, _weights);
                strongest[row] = split.Strongest(weighing);
            }
        });
        return strongest;
    }
}
