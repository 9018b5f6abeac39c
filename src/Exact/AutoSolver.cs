using Cohilp.Exact;
using Cohilp.Exact.BranchAndBound;
using Cohilp.Heuristics;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Solving;

namespace Cohilp.Auto;

/// <summary>
/// The command line's <c>auto</c>: branch and bound with the help of the search, for 60 s unless a limit is given.
/// </summary>
public sealed class AutoSolver : ISolver, IRehearses, IRanksPlans, ICertifies
{
    // With more rows times sites than this, a search on all customers takes longer to set up than the tree takes to its first good plan.
    private const long MostPairsForSearch = 20_000_000;

    private static readonly SearchSolver Search = new() { Brief = true };

    private static readonly WarmStartedSolver Pair = new("auto", Search, new BranchAndBoundSolver { Search = Search })
    {
        DefaultTimeLimit = TimeSpan.FromSeconds(60),
        SkipsHeuristic = market => !SearchesFirst(market),
    };

    /// <inheritdoc/>
    public string Name => Pair.Name;

    /// <inheritdoc/>
    public bool IsSeeded => false;

    /// <inheritdoc/>
    public ModelRules Takes => Pair.Takes;

    /// <inheritdoc/>
    public SolveResult Solve(Instance instance, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        if (options?.Certificate is not null)
        {
            CertifiedRun.Check(instance);
        }

        return Pair.Solve(instance, options, cancellation);
    }

    void IRehearses.Rehearse(Rehearsal rehearsal) => rehearsal.Run(Name, this);

    // Under the nearest rule the tree has good plans of its own so soon that the search is better used beside it. But a large
    // tree can afford too few descents to find the right scale of sizes, which the search finds on a sample of the customers.
    internal static bool SearchesFirst(Market market)
    {
        var isLarge = (long)market.Demand.Length * market.SiteCount > MostPairsForSearch;
        return market.IsNearest ? isLarge && !market.Sizes.AllAreFixed : !isLarge;
    }
}
