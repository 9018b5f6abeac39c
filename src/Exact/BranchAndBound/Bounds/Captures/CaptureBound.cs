using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>
/// The bound against a reply where the nearest store takes all, which is the (r|p)-centroid problem. docs/bounds/captures.md has
/// the proof in full. In short:
/// <list type="number">
/// <item>The worst reply leaves a plan no more than any strategy does, or any mixture of them (<see cref="Strategy"/>).</item>
/// <item>Against one strategy, we win a demand only with a store at one of its few nearest sites.</item>
/// <item>So a demand gives at most its multiplier, plus each open store's chance above that (<see cref="CaptureDual"/>).</item>
/// </list>
/// Everything else here only chooses multipliers, and cannot make a bound invalid.
/// </summary>
internal sealed class CaptureBound(MarketRun run, CaptureParameters parameters) : IBound
{
    // Each pair of a customer and a site takes about 60 bytes on two threads. The limit must not fall below the checker's, which
    // expects this bound's steps for every centroid that it takes.
    private const long MostPairs = 10_000_000;

    private readonly Lazy<CaptureOrder> _order = new(() => new CaptureOrder(run.Market));

    public string Name => "captures";

    public static bool Suits(Market market) =>
        market.IsCentroid && (long)market.CustomerCount * market.SiteCount <= MostPairs;

    public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(run.Market)];

    public IRelaxation CreateRelaxation() =>
        new PrimalDualRelaxation(run, new CaptureDual(run.Market, _order.Value, parameters));

    public void EndRound() => run.Market.Game.EndRound();
}
