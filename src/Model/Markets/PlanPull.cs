using Cohilp.Model.Constraints;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// A sized layout's pull on each row, against which any reply is scored in one pass. Reusable, on one thread.
/// </summary>
internal sealed class PlanPull(Market market)
{
    private readonly double[] _weights = new double[market.SiteCount];
    private readonly ChainPull[] _pulls = new ChainPull[market.Demand.Length];

    // Only under joint choice. By row, for our nearest store, the two nearest and so on: how far the last is, and their pull.
    private readonly List<(Lanes Distance, ChainPull Pull)>[] _nearest = market.IsJoint
        ? Array.ConvertAll(market.Demand, _ => new List<(Lanes, ChainPull)>())
        : [];

    private readonly Lanes[] _isJoint = Array.ConvertAll(
        market.Blocks.Gather(customer => market.Instance.TogetherOf(market.Instance.Customers[customer])),
        together => Vector512.LessThan(together, Simd.All(ChoiceRule.All))
    );

    private (LayoutRows Rows, PullSplit Split)? _workspace;

    public double Cost { get; private set; }

    /// <param name="layout">The layout.</param>
    /// <param name="sizes">By site; null for the least that each may have.</param>
    public void Load(ReadOnlySpan<int> layout, double[]? sizes)
    {
        Cost = market.Closing.Of(layout);
        for (var site = 0; site < layout.Length; site++)
        {
            if (layout[site] != Layouts.Closed)
            {
                var size = sizes?[site] ?? market.Sizes.Least(site, layout[site]);
                _weights[site] = market.SiteAppeals.Common(site) * market.Sizes.Strength(size);
                Cost += market.Cost(site, layout[site], size);
            }
        }

        int[] kept = [.. layout];
        RowRuns.ForEach(market, layout.Length - layout.Count(Layouts.Closed), (first, end) => Load(kept, first, end));
    }

    public double Revenue(Reply reply)
    {
        var revenue = Lanes.Zero;
        for (var row = 0; row < _pulls.Length; row++)
        {
            revenue += market.Demand[row] * Share(row, reply.Others);
        }

        return Vector512.Sum(revenue);
    }

    public Lanes Share(int row, OtherPulls others) =>
        others.Joint is { } joint && _nearest.Length > 0
            ? JointShare(row, joint, others.IsAtPole[row])
            : _pulls[row].Share(others.Log[row], others.IsAtPole[row]);

    /// <summary>Our share of a row if there were no competitor.</summary>
    public Lanes UnopposedShare(int row, Lanes logOutside) => _pulls[row].Share(logOutside, Lanes.Zero);

    private Lanes JointShare(int row, JointChoice joint, Lanes isAtPole)
    {
        var block = market.BlockOf(row);
        var limits = joint.Limits(row);
        var pull = ChainPull.Choose(_isJoint[block], default, _pulls[row]);
        var count = Lanes.Zero;
        for (var place = 0; place < _nearest[row].Count; place++)
        {
            var isWeighed = _isJoint[block] & Vector512.LessThan(_nearest[row][place].Distance, limits[place]);
            pull = ChainPull.Choose(isWeighed, _nearest[row][place].Pull, pull);
            count += Lanes.One & isWeighed;
        }

        return pull.Share(
            joint.Log(row, count),
            isAtPole & Vector512.GreaterThan(joint.RoomForRivals(block, count), Lanes.Zero)
        );
    }

    private void Load(int[] layout, int firstRow, int endRow)
    {
        // Most plans are small, and are loaded in one run by the million.
        var isWhole = endRow - firstRow == _pulls.Length;
        var (rows, split) = isWhole ? _workspace ??= Workspace() : Workspace();
        rows.Load(layout);
        for (var row = firstRow; row < endRow; row++)
        {
            var block = market.BlockOf(row);
            ChainPull PullOfNearest(Lanes counts)
            {
                rows.Weighing.Weigh(block, rows.Offering(row), counts);
                split.Split(block, market.Game.Reach, rows.Weighing, _weights);
                return new ChainPull(
                    split.LogTotal,
                    split.IsAtPole,
                    Vector512.GreaterThanOrEqual(split.Strongest(rows.Weighing), Lanes.Zero)
                );
            }

            _pulls[row] = PullOfNearest(market.Pulls.Counts[block]);
            if (_nearest.Length > 0)
            {
                var places = Math.Min(
                    Simd.Largest(market.Pulls.Counts[block] & _isJoint[block]),
                    rows.Offering(row).Length
                );
                _nearest[row].Clear();
                for (var count = 1; count <= places; count++)
                {
                    var pull = PullOfNearest(Simd.All(count));
                    _nearest[row].Add((rows.Weighing.Last.Distance, pull));
                }
            }
        }
    }

    private (LayoutRows, PullSplit) Workspace() =>
        (new LayoutRows(market), new PullSplit(market.Sites, market.SiteAppeals));
}
