using Cohilp.BranchAndBound.Lagrangian;
using Cohilp.BranchAndBound.Nodes;
using Cohilp.BranchAndBound.Parameters;
using Cohilp.Core.Constraints;
using Cohilp.Core.Markets;
using Cohilp.Core.Runs;

namespace Cohilp.BranchAndBound.Bounds.Sets;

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
    /// <summary>The search for a best set grows too fast beyond this many stores.</summary>
    public const int MostWeighed = 5;

    // Each pair of a customer's service and a column takes 16 bytes.
    private const long MostPairs = 16_000_000;

    private readonly Lazy<Offers[]> _offers = new(() => Offers.OfEveryone(run));

    public string Name => "best sets";

    public static bool Suits(Market market) =>
        market.Sizes.AllAreFixed
        && !market.Pulls.EveryoneWeighsAll
        && market.Columns.Count <= ItemSet.LastItem
        && market.Instance.Customers.All(customer => market.Instance.OursOf(customer) <= MostWeighed)
        && (long)market.Instance.Customers.Length * market.Levels * market.Columns.Count <= MostPairs;

    /// <summary>Whether it also beats the tangents, whose nodes are far cheaper, where plans are like this one.</summary>
    public static bool Pays(Market market, int[] layout, SetParameters parameters) =>
        Suits(market)
        && Layouts.OpenColumns(layout).Count()
            >= parameters.LeastStoresPerWeighed * market.Instance.Customers.Max(market.Instance.OursOf);

    public IEnumerable<Node> Roots() => [PrimalDualRelaxation.Root(run.Market)];

    public IRelaxation CreateRelaxation() => new PrimalDualRelaxation(run, CreateDual(), parameters.WorkingSet);

    public SetDual CreateDual() => new(run, _offers, parameters.Sets);
}
