using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Heuristics.Descents;

/// <summary>A heuristic that can work in short turns beside a tree, in place of running before it.</summary>
public interface IImprovesPlans
{
    /// <summary>Looks for a better plan near a good one, for about so many rows of work. Safe on any thread.</summary>
    /// <param name="run">The tree's run.</param>
    /// <param name="layout">Where it starts.</param>
    /// <param name="turn">Each has its own random numbers.</param>
    /// <param name="work">As <see cref="PricedLayout.Work"/> counts it.</param>
    LocalOptimum Improve(MarketRun run, int[] layout, int turn, long work);
}
