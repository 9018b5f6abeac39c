using Cohilp.Common;
using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Bounds.Tangents;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Rules;
using Cohilp.Model.Support;

namespace Cohilp.Model.Bounds.Regions;

/// <summary>
/// One region's customers as a market of their own. Its costs are its fees, every store is sized alone, and nothing
/// limits their number. It has the columns that a node has left.
/// </summary>
internal sealed class RegionMarket(
    SolverRun run,
    PlanSet node,
    (int First, int End) blocks,
    (double Fixed, double Unit)[] fees
)
{
    private readonly Market _whole = run.Market;

    /// <summary>A limit on its profit, as close as this much work brings it to the best.</summary>
    public double Bound(int[] start, double tolerance, long work)
    {
        if (run.ShouldStop)
        {
            return double.PositiveInfinity;
        }

        var options = new SolveOptions { Threads = 1, TimeLimit = run.TimeLeft };
        var own = new SolverRun("region", new Instance(Parts()), options, run.Cancellation);
        int[] layout =
        [
            .. own
                .Market.Rules.Today()
                .Select((level, site) => own.Market.Rules.Allows(site, start[site]) ? start[site] : level),
        ];
        var plan = own.Evaluator.Score(layout);
        var gap = Math.Min(0.01, tolerance / own.Scale.Unit(plan.Profit));
        var incumbent = new Incumbent(new Objective(own.Scale, gap), plan);
        var tree = new SearchTree<PlanSet>(own, incumbent, new TangentBound(own));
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
        return instance.Parts with
        {
            Customers = [.. customers.Select(customer => instance.Customers[customer])],
            Distances = instance.Distances.OfCustomers(customers),

            // Every site has its own costs, so the level's need only be valid.
            Levels =
            [
                .. instance.Levels.Select(level => level with { AttractivenessCost = 1, MinOpen = 0, MaxOpen = null }),
            ],
            Sites = [.. instance.Sites.Select(WithFees)],
            Sizing = Sizing.PerStore,
            MaxNew = null,
            Budget = null,
        };
    }

    private Site WithFees(Site site, int number)
    {
        int[] columns = [.. Enumerable.Range(_whole.Columns.Of(number, 0), _whole.Levels)];
        var open = Array.FindIndex(columns, column => node.Columns[column] == Decision.Open);
        return site with
        {
            FixedCost = [.. columns.Select(column => Math.Min(fees[column].Fixed, Limits.Magnitude))],
            AttractivenessCost = [.. columns.Select(column => Math.Min(fees[column].Unit, Limits.Magnitude))],
            Levels =
            [
                .. Enumerable
                    .Range(1, _whole.Levels)
                    .Where(level => node.Columns[columns[level - 1]] != Decision.Closed),
            ],
            Open = open < 0 ? null : open + 1,
        };
    }
}
