using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// By row, everything that pulls against us: the competitors that are weighed, and the outside option.
/// </summary>
public sealed class OtherPulls
{
    private readonly Market _market;

    // These are by segment. Segments that do not differ in one of them share it.
    private readonly Reach[] _reach;
    private readonly double[][] _weights;
    private readonly Lanes[][] _logOutside;
    private readonly int[][] _offering;

    internal OtherPulls(Market market, Reach[] reach)
        : this(market, reach, AllOffering(market)) { }

    /// <param name="market">The market.</param>
    /// <param name="reach">By segment, its decay.</param>
    /// <param name="offering">By segment, the competitors that count, in the order that breaks ties.</param>
    internal OtherPulls(Market market, Reach[] reach, int[][] offering)
    {
        var instance = market.Instance;
        _market = market;
        _reach = reach;
        _offering = offering;
        Counts = market.Blocks.Gather(customer => instance.TheirsOf(instance.Customers[customer]));
        _weights = market.Shared(
            segment => instance.AttractivenessExponentIn(segment.Future),
            (_, number) => WeightsIn(market, number)
        );
        Log = new Lanes[market.Demand.Length];
        IsAtPole = new Lanes[Log.Length];
        _logOutside = market.Shared(
            segment => segment.Future?.Outside ?? instance.Choice.Outside,
            (segment, _) =>
                market.Blocks.Gather(customer =>
                    Math.Log(instance.OutsideOf(instance.Customers[customer], segment.Future))
                )
        );
        RowRuns.ForEach(market, MostOffered, Sum);
        if (instance.Rules.HasFlag(ModelRules.Together))
        {
            var listed = market.Blocks.Gather(customer => instance.ListedTheirsOf(instance.Customers[customer]));
            var joint = new JointChoice(market);
            RowRuns.ForEach(market, MostOffered, (first, end) => Join(first, end, joint, listed));
            Joint = joint;
        }
    }

    /// <summary>The logarithm of their sum, before any store of ours pushes one out.</summary>
    public Lanes[] Log { get; }

    /// <summary>The lanes with a competitor at the pole of the decay.</summary>
    public Lanes[] IsAtPole { get; }

    /// <summary>By competitor, its common appeal times its strength, in a market without futures.</summary>
    public double[] Weights => _weights[0];

    /// <summary>By block, the most of the competitor's stores that each customer weighs.</summary>
    public Lanes[] Counts { get; }

    /// <summary>By block, the logarithm of the pull of the outside option, in a market without futures.</summary>
    public Lanes[] LogOutside => _logOutside[0];

    internal JointChoice? Joint { get; }

    private int MostOffered => _offering.Max(stores => stores.Length);

    /// <summary>The competitors' part of the sum, where customers weigh so many stores of ours.</summary>
    internal Lanes CompetitorPart(int row, Lanes ours)
    {
        var log = Joint?.Log(row, ours) ?? Log[row];
        var outside = Vector512.AndNot(
            Vector512.Exp(_logOutside[_market.SegmentOf(row)][_market.BlockOf(row)] - log),
            IsAtPole[row]
        );
        return Vector512.GreaterThan(log, -Simd.Infinity) & (Lanes.One - outside);
    }

    /// <summary>By row, the competitor that takes the most, or -1, where customers weigh so many stores of ours.</summary>
    internal Lanes[] StrongestCompetitor(Lanes[] ours)
    {
        var strongest = new Lanes[Log.Length];
        RowRuns.ForEach(_market, MostOffered, (first, end) =>
            Divide(first..end, ours, (row, weighing, split) => strongest[row] = split.Strongest(weighing))
        );
        return strongest;
    }

    /// <summary>Shows how the competitor's pull on each of some rows divides among its stores.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="ours">By row, how many stores of ours its customers weigh.</param>
    /// <param name="visit">Takes each row.</param>
    internal void Divide(Range rows, Lanes[] ours, Action<int, Weighing, PullSplit> visit)
    {
        var weighing = new Weighing(_market.Competitors, MostOffered);
        var split = new PullSplit(_market.Competitors, _market.CompetitorAppeals, MostOffered);
        for (var row = rows.Start.Value; row < rows.End.Value; row++)
        {
            var (block, segment) = Math.DivRem(row, _market.Segments);
            var room = Joint?.RoomForRivals(block, ours[row]) ?? Simd.Infinity;
            weighing.Weigh(block, _offering[segment], Vector512.MinNative(Counts[block], room));
            split.Split(block, _reach[segment], weighing, _weights[segment]);
            visit(row, weighing, split);
        }
    }

    private static double[] WeightsIn(Market market, int segment) =>
        [
            .. market.Instance.Competitors.Select(
                (rival, number) =>
                    market.CompetitorAppeals.Common(number)
                    * Math.Pow(rival.Attractiveness, market.Sizes.ExponentOn(segment))
            ),
        ];

    private static int[][] AllOffering(Market market) =>
        [.. Enumerable.Range(0, market.Segments).Select(segment => ChoiceOrder.Theirs(market, segment))];

    private void Sum(int firstRow, int endRow)
    {
        var weighing = new Weighing(_market.Competitors, MostOffered);
        var split = new PullSplit(_market.Competitors, _market.CompetitorAppeals, MostOffered);
        for (var row = firstRow; row < endRow; row++)
        {
            var (block, segment) = Math.DivRem(row, _market.Segments);
            weighing.Weigh(block, _offering[segment], Counts[block]);
            split.Split(block, _reach[segment], weighing, _weights[segment]);
            IsAtPole[row] = split.IsAtPole;
            Log[row] = Simd.LogOfSum(
                split.LogTotal,
                Simd.Choose(split.IsAtPole, -Simd.Infinity, _logOutside[segment][block])
            );
        }
    }

    private void Join(int firstRow, int endRow, JointChoice joint, Lanes[] listed)
    {
        var weighing = new Weighing(_market.Competitors, MostOffered);
        var ranked = _reach.Zip(_weights, (reach, weights) => new RankedRivals(_market, reach, weights)).ToArray();
        for (var row = firstRow; row < endRow; row++)
        {
            var (block, segment) = Math.DivRem(row, _market.Segments);
            weighing.Weigh(block, _offering[segment], listed[block]);
            var rivals = ranked[segment];
            rivals.Rank(block, weighing, (int)Simd.Largest(Counts[block] & joint.IsJoint(block)));
            joint.Fill(row, rivals, _logOutside[segment][block], Log[row]);

            // A tie between a store of today and the reply's may have gone the other way.
            Log[row] = joint.Log(row, Lanes.Zero);
        }
    }
}
