using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Heuristics.Search;

/// <summary>Walks again and again on a market whose costs keep changing a little. It is for one thread at a time.</summary>
/// <param name="parameters">They say how many sites each descent looks at.</param>
public sealed class RepeatedWalk(DescentParameters parameters)
{
    private int _walks;

    /// <summary>The best plan of a descent from a layout, and of some perturbations after it.</summary>
    public Snapshot From(MarketRun run, int[] layout, double[] attractiveness, int[] likelySites, int perturbations)
    {
        var walker = new Walker(run, new SearchParameters { Descent = parameters, FewStores = 0 }, number: _walks++);
        walker.Restart(layout, attractiveness, likelySites);
        walker.Walk(perturbations, long.MaxValue, temperature: 0);

        return walker.Best;
    }
}
