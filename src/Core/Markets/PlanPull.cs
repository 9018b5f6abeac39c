using Cohilp.Core.Constraints;
using Cohilp.Core.Support;

namespace Cohilp.Core.Markets;

/// <summary>
/// A sized layout's pull on each row, against which any reply is scored in one pass. Reusable, on one thread.
/// </summary>
internal sealed class PlanPull(Market market)
{
    private readonly double[] _weights = new double[market.SiteCount];
    private readonly Lanes[] _log = new Lanes[market.Demand.Length];
    private readonly Lanes[] _isAtPole = new Lanes[market.Demand.Length];
    private readonly Lanes[] _isWeighed = new Lanes[market.Demand.Length];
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
                _weights[site] = market.Instance.Sites[site].Appeal * market.Sizes.Strength(size);
                Cost += market.Cost(site, layout[site], size);
            }
        }

        int[] kept = [.. layout];
        RowRuns.ForEach(market, layout.Length - layout.Count(Layouts.Closed), (first, end) => Load(kept, first, end));
    }

    public double Revenue(Reply reply)
    {
        var revenue = Lanes.Zero;
        for (var row = 0; row < _log.Length; row++)
        {
            revenue += market.Demand[row] * Share(row, reply.Others.Log[row], reply.Others.IsAtPole[row]);
        }

        return Vector512.Sum(revenue);
    }

    /// <summary>Our share of a row against some pull, given as a logarithm.</summary>
    public Lanes Share(int row, Lanes logOthers, Lanes othersAreAtPole)
    {
        var isUnopposed =
            Vector512.Equals(logOthers, -Simd.Infinity) | Vector512.AndNot(_isAtPole[row], othersAreAtPole);
        var share = Simd.Choose(isUnopposed, Lanes.One, Lanes.One / (Lanes.One + Vector512.Exp(logOthers - _log[row])));
        var isShutOut = Vector512.AndNot(othersAreAtPole, _isAtPole[row]);
        return Vector512.AndNot(share & _isWeighed[row], isShutOut);
    }

    private void Load(int[] layout, int firstRow, int endRow)
    {
        // Most plans are small, and are loaded in one run by the million.
        var isWhole = endRow - firstRow == _log.Length;
        var (rows, split) = isWhole ? _workspace ??= Workspace() : Workspace();
        rows.Load(layout);
        for (var row = firstRow; row < endRow; row++)
        {
            rows.MoveTo(row);
            split.Split(market.BlockOf(row), rows.Weighing, _weights);
            _log[row] = split.LogTotal;
            _isAtPole[row] = split.IsAtPole;
            _isWeighed[row] = Vector512.GreaterThanOrEqual(split.Strongest(rows.Weighing), Lanes.Zero);
        }
    }

    private (LayoutRows, PullSplit) Workspace() =>
        (new LayoutRows(market), new PullSplit(market.Sites, market.Game.Reach));
}
