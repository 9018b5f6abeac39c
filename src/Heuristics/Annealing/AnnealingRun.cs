using Cohilp.Model.Constraints;
using Cohilp.Model.Scoring;

namespace Cohilp.Heuristics.Annealing;

/// <summary>One restart of Appendix A: an initial solution, then loops of moves at falling temperatures.</summary>
internal sealed class AnnealingRun(AnnealingContext context, ISiteChoice choice)
{
    private const int TemperatureObservations = 100;

    private readonly Neighbourhood _neighbourhood = new(context, choice);

    public Candidate Anneal(int[]? start, int iterations)
    {
        var settings = context.Settings;
        var run = context.Run;
        var current = context.Score(start ?? InitialLayout());
        var best = current;
        var temperature = settings.InitialAcceptance is { } probability
            ? TemperatureFor(probability, current)
            : settings.InitialTemperature;
        var schedule = new Schedule(settings, temperature);
        while (!schedule.IsOver && !run.ShouldStop)
        {
            var before = best;
            for (var iteration = 0; iteration < iterations && !run.ShouldStop; iteration++)
            {
                if (_neighbourhood.Move(current.Layout) is { } next && schedule.Accepts(current, next, context.Random))
                {
                    current = next;
                    if (next.Profit > best.Profit)
                    {
                        best = next;
                    }
                }
            }

            schedule.EndLoop(before, best);
            run.Report(new ScoredLayout(best.Layout, best.Profit));
        }

        return best;
    }

    // Section 4.1: one facility of each level at random sites, as far as the rules allow.
    private int[] InitialLayout()
    {
        var market = context.Run.Market;
        var order = context.Random.Permutation(market.SiteCount);
        int[][] wishes =
            market.Levels == 2
                ?
                [
                    [1, 1],
                    [0, 1],
                    [1, 0],
                    [0, 0],
                ]
                :
                [
                    [1],
                    [0],
                ];
        // The annealers take only limits on counts, which need no long search.
        var feasibility = new Feasibility(market.Rules, () => false);
        return wishes.Select(counts => feasibility.WithCounts(order, counts)).OfType<int[]>().First();
    }

    // Equations (5.1) to (5.4), over the worsening moves of a random walk.
    private double TemperatureFor(double probability, Candidate current)
    {
        var losses = new List<double>();
        for (var n = 0; n < TemperatureObservations && !context.Run.ShouldStop; n++)
        {
            if (_neighbourhood.Move(current.Layout) is { IsDiscarded: false } next)
            {
                losses.Add(current.Profit - next.Profit);
                current = next;
            }
        }

        losses.RemoveAll(loss => loss <= 0);
        return losses.Count == 0 ? context.Settings.InitialTemperature : losses.Average() / Math.Log(1 / probability);
    }
}
