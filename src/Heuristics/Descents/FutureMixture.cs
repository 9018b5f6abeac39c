using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Heuristics.Descents;

/// <summary>
/// Chooses the mixture of futures that stands for the worst one. No plan earns less in a mixture than in its worst future, so any
/// weights give a bound. The best are those of a game between us and nature, and this finds them by turns: nature answers all plans
/// so far with the weights that hold their best mean down, and a descent answers those weights with one more plan.
/// </summary>
public static class FutureMixture
{
    private const int MostTurns = 30;

    // A share of all demand by which a plan must beat the others in a mixture for the turns to go on.
    private const double LeastGain = 1e-7;

    /// <summary>Leaves the run with that mixture, and returns the best plan that it has met.</summary>
    /// <param name="run">A run whose market takes the worst future.</param>
    /// <param name="start">An allowed layout.</param>
    public static ScoredLayout Fit(MarketRun run, int[] start)
    {
        var futures = new WorstFuture(run.Market);
        List<(int[] Layout, double[] Profits)> plans = [(start, futures.Profits(start))];
        for (var turn = 0; turn < MostTurns && !run.ShouldStop; turn++)
        {
            var weights = NaturesAnswer([.. plans.Select(plan => plan.Profits)]);
            double Mean(double[] profits) => profits.Zip(weights, (profit, weight) => profit * weight).Sum();
            run.Mix(weights);
            var leader = plans.MaxBy(plan => Mean(plan.Profits));
            var layout = LocalOptimum.From(run, leader.Layout).Plan.Layout;
            plans.Add((layout, futures.Profits(layout)));
            if (Mean(plans[^1].Profits) <= Mean(leader.Profits) + LeastGain * run.Market.TotalDemand)
            {
                break;
            }
        }

        return run.CreateScorer().Score(plans.MaxBy(plan => plan.Profits.Min()).Layout) with
        {
            FoundBy = "futures",
        };
    }

    // With all payoffs positive, the weights over the game's value are the answer of a linear programme.
    private static double[] NaturesAnswer(double[][] profits)
    {
        var least = profits.Min(plan => plan.Min());
        var spread = profits.Max(plan => plan.Max()) - least + double.Epsilon;
        var payoffs = Array.ConvertAll(profits, plan =>
            Array.ConvertAll(plan, profit => 1 + (profit - least) / spread)
        );
        var weights = PackingLp
            .Maximise([.. profits[0].Select(_ => 1.0)], payoffs, [.. profits.Select(_ => 1.0)])
            .Values;
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => total > 0 ? weight / total : 1.0 / weights.Length);
    }
}
