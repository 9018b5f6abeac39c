using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// Each customer's own best set, a bound for stores of fixed size of which customers weigh a few. docs/bounds/best-sets.md
/// has the proof in full. In short:
/// <list type="number">
/// <item>Each customer has a multiplier, not negative, for weighing a column only if that is open.</item>
/// <item>
/// The stores that a customer weighs are a set of at most k open ones, none behind k that are decided open.
/// </item>
/// <item>
/// So it gives at most the best that any such set earns after multipliers (<see cref="BestSet"/>), plus its multipliers for the open
/// columns.
/// </item>
/// <item>So a column's revenue is the sum of its multipliers, and the rest is as ever (<see cref="ColumnProblem"/>).</item>
/// </list>
/// Everything else here only chooses multipliers, and cannot make a bound invalid.
/// </summary>
internal sealed class SetBound(MarketRun run, TreeParameters parameters) : IBound
{
    // The search for a best set grows too fast beyond this many stores, unless rivals between them leave few that could be in it.
    private const int MostWeighed = 5;

    // Each pair of a customer's segment and a column takes 28 bytes.
    private const long MostPairs = 16_000_000;

    private readonly Lazy<Offers[]> _offers = new(() => Offers.OfEveryone(run));

    public string Name => "best sets";

    public bool SplitsIntoRegions => true;

    public static bool Suits(Market market)
    {
        var most = market.Pulls.Joint is null ? MostWeighed : ItemSet.Capacity;
        return market.Sizes.AllAreFixed
            && !market.Pulls.EveryoneWeighsAll
            && market.Columns.Count <= ItemSet.LastItem
            && Math.Min(market.Pulls.MostWeighed, market.SiteCount) <= most
            && !HasTooManyPairs(market);
    }

    /// <summary>Whether it also beats the tangents, whose nodes are far cheaper, where plans are like this one.</summary>
    public static bool Pays(Market market, int[] layout, SetParameters parameters) =>
        Suits(market)
        && (
            market.Pulls.Joint is not null
            || Layouts.Stores(layout) >= (long)parameters.LeastStoresPerWeighed * market.Pulls.MostWeighed
        );

    public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(run.Market)];

    public IRelaxation CreateRelaxation() => new PrimalDualRelaxation(run, CreateDual());

    public SetDual CreateDual() => new(run, _offers, parameters.Sets);

    // Only those in reach count.
    private static bool HasTooManyPairs(Market market)
    {
        var pairs = 0L;
        for (var block = 0; block < market.Blocks.Count && pairs <= MostPairs; block++)
        {
            for (var site = 0; site < market.SiteCount; site++)
            {
                pairs += market.Sites.IsWithin(block, site, double.PositiveInfinity)
                    ? Simd.Width * market.Segments * market.Levels
                    : 0;
            }
        }

        return pairs > MostPairs;
    }
}
