using System.Diagnostics;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Moves;
using Cohilp.Model.Plans;

namespace Cohilp.Benchmarks;

/// <summary>How fast a heuristic prices moves through the public types, beside the code under them and the evaluator.</summary>
internal static class Moves
{
    private const double Seconds = 1;

    public static TextTable Section(Instance[]? given) =>
        new(
            "Millions of moves priced in a second, at the plan of a brief search",
            ["instance", "evaluator", "batch", "working plan", "inner code", "times as slow"],
            [.. (given ?? Generated()).Select(Row)]
        );

    private static Instance[] Generated() =>
        [
            InstanceGenerator.Market(new MarketDesign(100)),
            InstanceGenerator.Market(new MarketDesign(1000)),
            InstanceGenerator.Chain(new ChainDesign(1000, 100)),
        ];

    private static string[] Row(Instance instance)
    {
        var start = new SearchSolver { Brief = true }
            .Solve(instance)
            .Best?.Plan
            ?? new Plan([]);
        var evaluator = new Evaluator(instance);
        var stores = new Plan(start.Facilities.Select(store => new Facility(store.Site, store.Level)));
        var plan = new PreparedMarket(instance).Begin(start);
        var state = PricedLayouts.For(evaluator.Market);
        state.MoveTo(evaluator.Plans.Layout(start));
        state.OptimiseAttractiveness();

        int[] closing = [.. plan.OpenSites.Where(plan.CanDrop)];
        int[] closed = [.. Enumerable.Range(0, instance.Sites.Length).Where(site => plan.LevelAt(site) == 0)];
        var levels = instance.Levels.Length;
        var moves = closed.Length * levels * (1.0 + closing.Length);
        var scored = Rate(() => evaluator.Evaluate(stores).Profit);
        var outer = moves * Rate(() => BestMove(plan, closed, closing, levels));
        var inner = moves * Rate(() => BestMove(state, closed, closing, levels));
        return
        [
            instance.Name,
            Invariant($"{scored:F3}"),
            Invariant($"{BatchRate(instance):F3}"),
            Invariant($"{outer:F1}"),
            Invariant($"{inner:F1}"),
            Invariant($"{inner / outer:F2}"),
        ];
    }

    // Plans of a few random stores on all cores, as from_python.py scores them.
    private static double BatchRate(Instance instance)
    {
        const int Plans = 30_000;
        const int Stores = 6;
        var vectors = new PlanVectors(instance);
        var random = new Random(1);
        var today = vectors.VectorOf(vectors.Prepared.Begin());
        int[] free = [.. Enumerable.Range(0, today.Length).Where(entry => today[entry] == 0)];
        byte[] Drawn(int _)
        {
            byte[] levels = [.. today];
            for (var store = 0; store < Stores; store++)
            {
                levels[free[random.Next(free.Length)]] = (byte)random.Next(1, instance.Levels.Length + 1);
            }

            return levels;
        }

        byte[][] plans = [.. Enumerable.Range(0, Plans).Select(Drawn)];
        return Plans * Rate(() => vectors.Score(plans, default)[0]);
    }

    private static double Rate(Func<double> work)
    {
        work();
        var clock = Stopwatch.StartNew();
        var runs = 0;
        for (; clock.Elapsed.TotalSeconds < Seconds; runs++)
        {
            work();
        }

        return runs / clock.Elapsed.TotalSeconds / 1e6;
    }

    private static double BestMove(WorkingPlan plan, int[] closed, int[] closing, int levels)
    {
        var best = double.NegativeInfinity;
        foreach (var site in closed)
        {
            for (var level = 1; level <= levels; level++)
            {
                best = Math.Max(best, plan.PriceAdd(site, level));
                foreach (var other in closing)
                {
                    best = Math.Max(best, plan.PriceSwap(other, site, level));
                }
            }
        }

        return best;
    }

    private static double BestMove(PricedLayout state, int[] closed, int[] closing, int levels)
    {
        var best = double.NegativeInfinity;
        foreach (var site in closed)
        {
            state.PriceAdds(site);
            for (var level = 0; level < levels; level++)
            {
                best = Math.Max(best, state.AddGain(level));
                foreach (var other in closing)
                {
                    best = Math.Max(best, state.ExactSwapGain(level, other));
                }
            }
        }

        return best;
    }
}
