using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest;

/// <summary>
/// The bound for the nearest rule. docs/bounds/nearest.md has the proof in full. In short:
/// <list type="number">
/// <item>Every plan, at its best attractiveness, lies in one of the roots' boxes (<see cref="AttractivenessBox"/>).</item>
/// <item>Within a box, profit is at most a linear function of the plan (<see cref="Envelope"/>).</item>
/// <item>Any multipliers bound that linear problem (<see cref="DualFunction"/>).</item>
/// <item>Columns left out of a row earn no more than its floor, and no multiplier is below that (<see cref="ProfitTable"/>).</item>
/// <item>A higher multiplier never raises a revenue, so a large market prices most columns once (<see cref="MatrixFreeDual"/>).</item>
/// <item>In single precision, every rounding is covered by a margin that raises the bound (<see cref="FloatEnvelope"/>).</item>
/// </list>
/// Everything else here only chooses multipliers and branches, and cannot make a bound invalid.
/// </summary>
internal sealed class NearestBound(MarketRun run, TreeParameters parameters) : IBound
{
    private readonly Lazy<Tiles> _tiles = new(() => new Tiles(run.Market));
    private readonly NearbySites _nearby = new(run.Market, parameters.Nearest.ListedVectors);

    // With a maxDistance the table has only the pairs in reach, so it suits any size.
    private readonly bool _isLarge =
        !run.Market.LimitsDistance
        && (long)run.Market.Demand.Length * run.Market.SiteCount > parameters.MatrixFree.Above;

    public string Name => "envelopes";

    // A region would choose its own shared sizes, which gains it more than its tree can take off.
    public bool SplitsIntoRegions => run.Market.Sizes.AllAreFixed;

    public IEnumerable<Node> Roots() =>
        _isLarge ? RootBoxes.Narrow(run.Market, parameters.MatrixFree) : RootBoxes.Wide(run.Market);

    public IRelaxation CreateRelaxation()
    {
        IRelaxation Table() => new PrimalDualRelaxation(run, new TableDual(run, _nearby, parameters.Nearest));

        return _isLarge
            ? new TwoStageRelaxation(
                new PrimalDualRelaxation(run, new MatrixFreeDual(run, _tiles.Value, parameters.MatrixFree)),
                new(Table),
                _tiles.Value,
                parameters.MatrixFree
            )
            : Table();
    }
}
