using Cohilp.Exact.BranchAndBound.Bounds.Tangents;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// One region's customers as a market of their own. Its costs are its shares, every store is sized alone, and nothing
/// limits their number. It has the columns that a node has left.
/// </summary>
internal sealed class RegionMarket(
    MarketRun run,
    Domain domain,
    (int First, int End) blocks,
    (double Fixed, double Unit)[] shares
)
{
    private readonly Market _whole = run.Market;

    /// <summary>A limit on its profit, as close as this much work brings it to the best.</summary>
    public double Bound(int[] start, double tolerance, long work, TreeParameters parameters)
    {
        if (run.ShouldStop)
        {
            return double.PositiveInfinity;
        }

        var own = run.Within(new Market(new Instance(Parts()), threads: 1));
        int[] layout =
        [
            .. own
                .Market.Rules.Today()
                .Select((level, site) => own.Market.Rules.Allows(site, start[site]) ? start[site] : level),
        ];
        var plan = own.CreateScorer().Score(layout);
        var gap = Math.Min(0.01, tolerance / own.Scale.Unit(plan.Profit));
        var incumbent = new Incumbent(new Objective(own.Scale, gap), plan);
        var tree = new SearchTree(own, incumbent, new TangentBound(own, parameters), parameters);
        tree.Explore(work);
        return tree.Bound;
    }

    private InstanceParts Parts()
    {
        var instance = _whole.Instance;
        var slots = Enumerable
            .Range(blocks.First * Simd.Width, (blocks.End - blocks.First) * Simd.Width)
            .Where(slot => slot < instance.Customers.Length);
        int[] customers = [.. slots.Select(slot => _whole.Blocks.Customer(slot / Simd.Width, slot % Simd.Width))];
        var parts = instance.Parts.WithoutConstraints();
        return parts with
        {
            Customers = [.. customers.Select(customer => instance.Customers[customer])],
            Distances = instance.Distances.OfCustomers(customers),

            // Every site has its own costs, so the level's need only be valid.
            Levels = [.. parts.Levels.Select(level => level with { AttractivenessCost = 1 })],
            Sites = [.. instance.Sites.Select(WithShares)],
            Sizing = Sizing.PerStore,
        };
    }

    private Site WithShares(Site site, int number)
    {
        int[] columns = [.. Enumerable.Range(_whole.Columns.Of(number, 0), _whole.Levels)];
        var open = Array.FindIndex(columns, column => domain[column] == Decision.Open);
        return site with
        {
            FixedCost = [.. columns.Select(column => Math.Min(shares[column].Fixed, Limits.Magnitude))],
            AttractivenessCost = [.. columns.Select(column => Math.Min(shares[column].Unit, Limits.Magnitude))],
            Levels =
            [
                .. Enumerable.Range(1, _whole.Levels).Where(level => domain[columns[level - 1]] != Decision.Closed),
            ],
            Open = open < 0 ? null : open + 1,
            MayClose = false,
            ClosingCost = 0,
            Replaces = null,
        };
    }
}
