using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;
using Cohilp.Model.Solving;

namespace Cohilp.Model.Bounds.Priced;

/// <summary>Makes plans of a node for the incumbent. One for each thread.</summary>
internal sealed class PlanRounding(Market market, RunClock clock)
{
    // A column this far open is taken, once no other is more open.
    private const double LeastOpen = 1e-3;

    private readonly Evaluator _evaluator = new(market, clock);

    public void Forget() => _evaluator.Replies?.Forget();

    public void Offer(int[] layout, Incumbent incumbent)
    {
        if (market.Rules.Allows(layout) && !layout.AsSpan().SequenceEqual(incumbent.Layout))
        {
            incumbent.Offer(_evaluator.Score(layout, incumbent.Profit));
        }
    }

    /// <summary>Scores the one layout of a node that has no free column.</summary>
    public void Settle(PlanSet leaf, Incumbent incumbent)
    {
        var layout = leaf.Layout();
        if (market.Rules.Allows(layout))
        {
            incumbent.Settle(_evaluator.Score(layout, incumbent.Profit), leaf.Bound);
        }
    }

    /// <summary>Opens the columns that are the most open, as many as the fractional plan has in all.</summary>
    public void OfferRounded(PlanSet node, FractionalColumns plan, Incumbent incumbent)
    {
        var layout = node.Layout();
        int[] counts = [.. Enumerable.Range(0, market.Levels).Select(level => layout.AsSpan().Count(level))];
        var (stores, investment) = market.NewStores.Needs(layout);
        var wanted = Math.Round(plan.Open.Take(plan.Count).Sum());
        foreach (
            var slot in Enumerable
                .Range(0, plan.Count)
                .Where(slot => plan.Open[slot] > LeastOpen)
                .OrderByDescending(slot => plan.Open[slot])
        )
        {
            var (site, level) = market.Columns[plan.Columns[slot]];
            var needed = market.NewStores.LeastInvestment(site, level);
            var isWanted = counts.Sum() < wanted || counts[level] < node.Least[level];
            if (
                layout[site] == Market.Closed
                && isWanted
                && counts[level] < node.Most[level]
                && market.NewStores.Allows(stores + 1, investment + needed)
            )
            {
                layout[site] = level;
                counts[level]++;
                stores++;
                investment += needed;
            }
        }

        Offer(layout, incumbent);
    }
}
