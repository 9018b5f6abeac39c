using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Model.Moves;

/// <summary>The plans that are one move from a good one, where the next best are most likely to be.</summary>
public static class Neighbours
{
    /// <summary>So many of the best, scored. A stopped run gets fewer.</summary>
    public static List<ScoredLayout> Of(MarketRun run, int[] layout, int count)
    {
        var scorer = run.CreateScorer();
        var moves = BestMoves(run, layout).Take(count).TakeWhile(_ => !run.ShouldStop);
        return [.. moves.Select(move => scorer.Score(move.AppliedTo(layout)) with { FoundBy = "neighbours" })];
    }

    /// <summary>The best allowed move at each site that has one, the best first.</summary>
    public static Move[] BestMoves(MarketRun run, int[] layout)
    {
        var state = PricedLayouts.For(run.Market, run);
        try
        {
            if (!state.MoveTo(layout, run))
            {
                return [];
            }

            state.SetAttractiveness(PricedLayouts.FirstAttractiveness(run.Market, state));
            state.OptimiseAttractiveness();
            var finder = new MoveFinder(run.Market, state, new TabuList(), run.PlansScored.NewCounter());
            var sites = Enumerable.Range(0, layout.Length).TakeWhile(_ => !run.ShouldStop);
            return
            [
                .. sites
                    .Select(site => finder.Best(site, aspiration: 0))
                    .Where(move => move.Exists)
                    .OrderByDescending(move => move.Gain),
            ];
        }
        catch (OperationCanceledException)
        {
            return [];
        }
    }
}
