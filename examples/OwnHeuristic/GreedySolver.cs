using System.Diagnostics;
using Cohilp.Model;

namespace OwnHeuristic;

/// <summary>Adds the most profitable store that the rules allow, until none pays.</summary>
internal sealed class GreedySolver : ISolver
{
    public string Name => "greedy";

    public bool IsSeeded => false;

    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        var plan = new PreparedMarket(instance).Begin();
        while (!cancellation.IsCancellationRequested && !(clock.Elapsed > options?.TimeLimit))
        {
            var (site, level, gain) = BestAdd(instance, plan);
            if (gain <= 0)
            {
                break;
            }

            plan.Add(site, level);
            plan.OptimiseAttractiveness();
        }

        return SolveResult.FromPlan(instance, Name, plan.ToPlan(), clock.Elapsed, options, cancellation);
    }

    private static (int Site, int Level, double Gain) BestAdd(Instance instance, WorkingPlan plan)
    {
        var adds =
            from site in Enumerable.Range(0, instance.Sites.Length)
            from level in Enumerable.Range(1, instance.Levels.Length)
            where plan.CanAdd(site, level)
            select (Site: site, Level: level, Gain: plan.PriceAdd(site, level));
        return adds.DefaultIfEmpty().MaxBy(add => add.Gain);
    }
}
