using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>Goes through the rows of a layout, with the facilities that each weighs. Reusable, on one thread.</summary>
public sealed class LayoutRows(Market market)
{
    // Futures do not differ in which of our stores stand. So this is, by segment, the first that has its service and period.
    private readonly int[] _first = market.Shared(segment => (segment.Service, segment.Period), (_, number) => number);
    private readonly int[][] _offering = market.Shared(
        segment => (segment.Service, segment.Period),
        (_, _) => new int[market.SiteCount]
    );
    private readonly int[] _counts = new int[market.Segments];
    private readonly Lanes[] _weighed = market.Pulls.Counts;
    private readonly JointChoice? _joint = market.Pulls.Joint;
    private int _row;

    /// <summary>Of the row last moved to.</summary>
    public Weighing Weighing { get; } = new(market.Sites);

    /// <summary>What its pulls grow by, since they have pushed the competitor's out.</summary>
    internal Lanes Factor => _joint?.Factor(_row, Weighing.Counts) ?? Lanes.One;

    public void Load(ReadOnlySpan<int> layout)
    {
        for (var segment = 0; segment < market.Segments; segment++)
        {
            _counts[segment] =
                _first[segment] < segment
                    ? _counts[_first[segment]]
                    : ChoiceOrder.Ours(market, layout, segment, _offering[segment]);
        }
    }

    public void MoveTo(int row)
    {
        _row = row;
        Weighing.Weigh(
            market.BlockOf(row),
            Offering(row),
            _weighed[market.BlockOf(row)],
            _joint is null ? [] : _joint.Limits(row)
        );
    }

    /// <summary>The layout's facilities that offer a row's segment, in the order that breaks ties.</summary>
    internal ReadOnlySpan<int> Offering(int row) =>
        _offering[market.SegmentOf(row)].AsSpan(0, _counts[market.SegmentOf(row)]);

    /// <summary>What a new store must come before to be weighed: a store that it displaces, or else a mere distance.</summary>
    public (Ranked Store, Lanes Factor) Last()
    {
        if (_joint is null)
        {
            return (Weighing.Last, Lanes.One);
        }

        var more = Weighing.Counts + Lanes.One;
        var limit = _joint.Limit(_row, more);
        var hasRoom = Weighing.HasLimits & Vector512.LessThan(Weighing.Last.Distance, limit);
        return (Weighing.Last.Unless(hasRoom, limit), Simd.Choose(hasRoom, _joint.Factor(_row, more), Factor));
    }

    /// <summary>What takes the place of a store that closes: the next in line, or else nothing, at the limit of that place.</summary>
    internal (Ranked Store, Lanes Factor) Next()
    {
        if (_joint is null)
        {
            return (Weighing.Next, Lanes.One);
        }

        var limit = _joint.Limit(_row, Vector512.MaxNative(Weighing.Counts, Lanes.One));
        var isLost = Weighing.HasLimits & Vector512.GreaterThanOrEqual(Weighing.Next.Distance, limit);
        var fewer = _joint.Factor(_row, Weighing.Counts - Lanes.One);
        return (Weighing.Next.Unless(isLost, limit), Simd.Choose(isLost, fewer, Factor));
    }

    /// <summary>The pull of one facility for each customer, such as the next in line; 0 where there is none.</summary>
    internal Lanes PullOf(int row, Ranked facilities, RowStrength[] strengths)
    {
        var pulls = Lanes.Zero;
        var left = Vector512.GreaterThanOrEqual(facilities.Place, Lanes.Zero);
        while (Simd.Any(left))
        {
            var site = (int)Simd.Largest(facilities.Place & left);
            var isThere = Vector512.Equals(facilities.Place, Simd.All(site));
            pulls |= isThere & Pulls.Of(market.Pulls.Unit(row, site), strengths[site].On(row));
            left = Vector512.AndNot(left, isThere);
        }

        return pulls;
    }
}
