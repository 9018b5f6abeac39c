using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Scoring;

/// <summary>Scores layouts by their worst future, where every size is fixed. It is reusable, on one thread.</summary>
public sealed class WorstFuture(Market market)
{
    private readonly LayoutScorer?[] _scorers = new LayoutScorer?[market.Instance.Futures.Length];

    // The future that was worst for one layout is the likeliest to rule out the next, so it is asked first.
    private int _last;

    /// <summary>By future.</summary>
    public double[] Profits(int[] layout) => [.. _scorers.Select((_, future) => In(future).Score(layout).Profit)];

    /// <summary>The number of the worst future. Of equal ones it is the first.</summary>
    public int Find(int[] layout) => Profits(layout).Index().MinBy(future => future.Item).Index;

    /// <inheritdoc cref="IPlanScorer.Score"/>
    internal ScoredLayout Score(int[] layout, double floor)
    {
        var least = In(_last).Score(layout);
        var first = _last;
        for (var future = 0; future < _scorers.Length && least.Profit >= floor; future++)
        {
            if (future != first && In(future).Score(layout) is var score && score.Profit < least.Profit)
            {
                (least, _last) = (score, future);
            }
        }

        // Threads ask the futures in different orders, so a profit below the floor must not show which has ruled it out.
        return least.Profit < floor ? new ScoredLayout(layout, double.BitDecrement(floor)) : least;
    }

    internal Evaluation Evaluate(int[] layout)
    {
        var worst = Find(layout);
        double[] sizes =
        [
            .. layout.Select((level, site) => level == Layouts.Closed ? 0 : market.Sizes.Least(site, level)),
        ];
        return In(worst).Describe(layout, sizes, wasCutShort: false, market.Instance.Futures[worst].Name);
    }

    private LayoutScorer In(int future) => _scorers[future] ??= new LayoutScorer(market.InEachFuture[future]);
}
