using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound;

/// <summary>Lends the tree to Model, which finds this class by its name in <see cref="IProver.Installed"/>.</summary>
internal sealed class TreeProver : IProver
{
    /// <summary>Where this is set, it gets the tree of each bound.</summary>
    public TreeWriter? Certificate { get; init; }

    public void Descend(MarketRun run, Incumbent incumbent) =>
        incumbent.Offer(LocalOptimum.From(run, incumbent.Layout).Plan);

    public double Bound(MarketRun run, Incumbent incumbent, long mostWork)
    {
        // The checker takes no regions in the competitor's market.
        var usual = new TreeParameters { Decomposition = new() { MostRegions = 1 } };
        var parameters = Certificate is null ? usual : usual.ForCertificate();
        return new Proof(run, incumbent, parameters) { Certificate = Certificate, MostWork = mostWork }
            .Prove()
            .Bound;
    }

    public bool ProvesNoBetterPlan(MarketRun run, Incumbent incumbent, int mostRounds) =>
        new Proof(run, incumbent, new TreeParameters()).ProvesNoBetterPlan(mostRounds);
}
