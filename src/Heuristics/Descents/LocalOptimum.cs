using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Heuristics.Descents;

/// <summary>Where one descent ends.</summary>
/// <param name="Plan">At its best attractiveness.</param>
/// <param name="Attractiveness">By level, at which the descent could go on.</param>
/// <param name="Work">The rows that it visited. Past its limit, it was cut short.</param>
public sealed record LocalOptimum(ScoredLayout Plan, double[] Attractiveness, long Work)
{
    /// <summary>Descends from an allowed layout, at first with the given attractiveness. Safe on any thread.</summary>
    public static LocalOptimum From(MarketRun run, int[] layout, double[] attractiveness, long mostWork = long.MaxValue)
    {
        var state = PricedLayouts.For(run.Market, run);
        try
        {
            if (!state.MoveTo(layout, run))
            {
                return Unscored(layout, attractiveness);
            }

            state.SetAttractiveness(attractiveness);
            var descent = new Descent(run, state, new TabuList(), new EvenSequence()) { MostWork = mostWork };
            descent.ActivateAll();
            descent.Run(double.PositiveInfinity);
            return At(run, state.Take(), state.Work);
        }
        catch (OperationCanceledException)
        {
            return At(run, state.TakeUnscored(), state.Work);
        }
    }

    /// <summary>Descends from an allowed layout, at first with each level's least attractiveness.</summary>
    public static LocalOptimum From(MarketRun run, int[] layout) =>
        From(run, layout, [.. Enumerable.Range(0, run.Market.Levels).Select(run.Market.Sizes.LeastOf)]);

    /// <summary>Has the evaluator score where a search stands.</summary>
    internal static LocalOptimum At(MarketRun run, Snapshot found, long work)
    {
        var scorer = new LayoutScorer(run.Market, () => run.IsOverdue);
        return new LocalOptimum(scorer.Score(found.Layout, start: found.Sizes(run.Market)), found.Attractiveness, work);
    }

    /// <summary>For a run that was stopped before the layout could be set up.</summary>
    internal static LocalOptimum Unscored(int[] layout, double[] attractiveness) =>
        new(new ScoredLayout(layout, double.NegativeInfinity), attractiveness, 0);
}
