using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// A bound for a market of many stores, whose tree would have to combine every open question in one town with every one in
/// the next. docs/bounds/decomposition.md has the proof in full. In short:
/// <list type="number">
/// <item>Split the customers into regions, and give each a share of each store's cost, linear in its size.</item>
/// <item>A plan's profit is the sum over regions of revenue less shares, plus all shares less the stores' costs.</item>
/// <item>The first parts are ordinary markets, each bounded by a tree of its own (<see cref="SmallerMarkets.Region"/>).</item>
/// <item>The last part separates by column (<see cref="ColumnProblem"/>).</item>
/// </list>
/// The shares follow the lifted tangents at the root, so the sum starts at that bound, and the trees lower it side by side.
/// </summary>
internal sealed class LagrangianDecomposition
{
    private readonly MarketRun _run;
    private readonly Market _market;
    private readonly TreeParameters _parameters;
    private readonly TangentDual _tangents;
    private readonly PrimalDualRelaxation _relaxation;

    public LagrangianDecomposition(MarketRun run, TreeParameters parameters)
    {
        _run = run;
        _market = run.Market;
        _parameters = parameters;
        _tangents = new TangentBound(run, parameters).CreateDual();
        _relaxation = new PrimalDualRelaxation(run, _tangents);
    }

    /// <summary>No allowed plan earns more, except any that the incumbent has set aside.</summary>
    /// <param name="regions">About how many; a power of two.</param>
    /// <param name="work">For all regions together.</param>
    /// <param name="incumbent">It may be offered plans.</param>
    /// <exception cref="OperationCanceledException">The run was stopped before the costs were shared.</exception>
    public double Bound(int regions, long work, Incumbent incumbent)
    {
        var root = PrimalDualRelaxation.Root(_market);
        var pseudocosts = new Pseudocosts(_market.Columns.Count, _parameters.Branching);
        if (!new NodeSolver(_run, _relaxation, pseudocosts, _parameters).StaysOpen(root, incumbent))
        {
            return double.NegativeInfinity;
        }

        var parts = Regions(regions);
        var shares = ShareCosts(root, parts);
        var tolerance = _parameters.Decomposition.Precision * (root.Bound - incumbent.Profit) / parts.Length;
        var bounds = new double[parts.Length];
        _run.ForEach(parts.Length, (region, _) =>
            bounds[region] = _run.ShouldStop
                ? double.PositiveInfinity
                : BoundOf(
                    SmallerMarkets.Region(_market, parts[region], root.Domain, shares.Of(region)),
                    incumbent.Layout,
                    tolerance,
                    work / parts.Length
                )
        );

        return Math.Min(
            root.Bound,
            _relaxation.Problem.Minimise(bounds.Sum() + Rounding.Margin * bounds.Sum(Math.Abs))
        );
    }

    // It is a limit on a region's profit, as close to the best as so much work brings it.
    private double BoundOf(Market region, int[] start, double tolerance, long work)
    {
        var own = _run.Within(region);
        int[] layout =
        [
            .. region
                .Rules.Today()
                .Select((level, site) => region.Rules.Allows(site, start[site]) ? start[site] : level),
        ];
        var plan = own.CreateScorer().Score(layout);
        var gap = Math.Min(0.01, tolerance / own.Scale.Unit(plan.Profit));
        var tree = new SearchTree(
            own,
            new Incumbent(new Objective(own.Scale, gap), plan),
            new TangentBound(own, _parameters),
            _parameters
        );
        tree.Explore(work);
        return tree.Bound;
    }

    // Leaves what each column collects from the regions in the column problem.
    private CostShares ShareCosts(Node root, (int First, int End)[] regions)
    {
        var shares = new CostShares(_market, regions.Length);
        var problem = _relaxation.Problem;
        problem.Begin(root, _relaxation.Fractional.Multipliers);
        for (var slot = 0; slot < problem.Live.Count; slot++)
        {
            _run.ThrowIfStopped();
            var column = problem.Live.Columns[slot];
            var range = problem.Live.Range[slot];
            var size = Math.Clamp(_relaxation.Sizes[column], range.Low, range.High);
            var unit = range.Low < range.High ? problem.UnitCharge[slot] : 0;
            var charge = (problem.Charge[slot] - unit * range.Low, unit);
            var surplus = shares.Share(column, size, range, charge, _tangents.EarningsByRegion(column, size, regions));
            problem.Revenue[slot] = problem.Charge[slot] + surplus;
        }

        return shares;
    }

    private (int First, int End)[] Regions(int count)
    {
        var blocks = _market.Blocks;
        var mostBlocks = (blocks.Count + count - 1) / count;
        return [.. Enumerable.Range(0, blocks.Count).Select(block => blocks.RunAround(block, mostBlocks)).Distinct()];
    }
}
