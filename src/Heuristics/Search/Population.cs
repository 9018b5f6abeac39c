using Cohilp.Heuristics.Descents;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Heuristics.Search;

/// <summary>
/// Walkers that search in rounds. After each, the worse half start again from a leader's plan in a neighbouring
/// basin. Their number and their work are fixed, so the outcome does not depend on threads.
/// </summary>
internal sealed class Population(MarketRun run, SearchParameters parameters, int size)
{
    private readonly Market _market = run.Market;
    private readonly Walker?[] _walkers = new Walker[size];

    private Walker[] Ranked => [.. _walkers.OfType<Walker>().OrderByDescending(walker => walker.Best.Profit)];

    /// <summary>Searches until so many rounds in a row bring no better plan.</summary>
    /// <param name="start">Given a walker's number and its random numbers, where it begins.</param>
    /// <param name="patience">The rounds.</param>
    /// <param name="changesBasins">Whether the worse half are moved, which costs whole descents.</param>
    public Snapshot Search(
        Func<int, Random, (int[] Layout, double[] Attractiveness)> start,
        int patience,
        bool changesBasins
    )
    {
        run.ForEach(size, (number, _) =>
        {
            if (number == 0 || !run.ShouldStop)
            {
                var walker = new Walker(run, parameters, number);
                _walkers[number] = walker;
                var (layout, attractiveness) = start(number, walker.Random);
                walker.Restart(layout, attractiveness);
            }
        });

        var best = Ranked[0].Best;
        var stale = 0;
        for (var round = 0; stale < patience && !run.ShouldStop; round++)
        {
            // The walkers climb a mixture of the futures, in which a plan may earn more than in its worst.
            var scored = _market.TakesWorstFuture
                ? run.CreateScorer().Score(best.Layout)
                : new ScoredLayout(best.Layout, best.Profit);
            run.Report(scored with { FoundBy = "search" });
            Round(Ranked, best, reseed: round > 0, changesBasins);
            var found = Ranked[0].Best;
            var toBeat =
                best.Profit + parameters.LeastGain * Math.Abs(best.Profit) + Descent.Rounding * _market.TotalDemand;
            stale = found.Profit > toBeat ? 0 : stale + 1;
            if (found.Profit > best.Profit)
            {
                best = found;
            }
        }

        return best;
    }

    private void Round(Walker[] ranked, Snapshot best, bool reseed, bool changesBasins)
    {
        var leaders = Array.ConvertAll(ranked, walker => walker.Best);
        var facilities = Math.Max(1, _market.SiteCount - best.Layout.AsSpan().Count(Layouts.Closed));
        run.ForEach(ranked.Length, (rank, _) =>
        {
            var walker = ranked[rank];
            // One that is behind follows the best leader, or the one of its own rank among the leaders.
            var isBehind = reseed && rank >= size / 2;
            var from = isBehind ? leaders[walker.Random.Next(2) * (rank - size / 2)] : walker.Best;
            if (isBehind && changesBasins)
            {
                walker.Restart(from.Layout, Basins.Shift(_market, from, walker.Random));
            }
            else
            {
                walker.Adopt(from);
            }

            walker.Walk(
                parameters.StepsFor(facilities),
                parameters.WorkPerRound,
                parameters.Warmth * Math.Abs(best.Profit) / facilities
            );
        });
    }
}
