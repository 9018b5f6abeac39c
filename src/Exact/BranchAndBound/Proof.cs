using Cohilp.Exact.BranchAndBound.Bounds;
using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Decomposition;
using Cohilp.Exact.BranchAndBound.Enumeration;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound;

/// <summary>
/// The way in: chooses the bound that suits a market, and shares the work between its tree and any other way to a proof.
/// Work is counted and not timed, so the outcome is the same on any machine.
/// </summary>
internal sealed class Proof(MarketRun run, Incumbent incumbent, TreeParameters parameters)
{
    // Scoring a plan costs as much work as this for each row and site.
    private const double WorkPerPlanRow = 20;

    private readonly Market _market = run.Market;

    /// <summary>A known plan to follow through the tree.</summary>
    public Audit? Audit { get; init; }

    /// <summary>A heuristic that gets turns beside the tree.</summary>
    public IImprovesPlans? Search { get; init; }

    /// <summary>Gets the tree. The parameters must then be those for a certificate.</summary>
    public TreeWriter? Certificate { get; init; }

    /// <summary>With a limit, the tree works alone.</summary>
    public long MostWork { get; init; } = long.MaxValue;

    /// <summary>A limit on every allowed plan, and the nodes that it took.</summary>
    public (double Bound, long Nodes) Prove()
    {
        var bound = BoundChoice.For(run, incumbent.Layout, parameters);
        var tree = new SearchTree(run, incumbent, bound, parameters)
        {
            Audit = Audit,
            Search = Search,
            Certificate = Certificate,
        };
        Certificate?.Begin(_market);
        if (MostWork < long.MaxValue)
        {
            tree.Explore(MostWork);
            return (tree.Bound, tree.Nodes);
        }

        if (bound.SplitsIntoRegions)
        {
            new RegionTurns(run, tree, bound, incumbent, parameters).Run();
        }

        EnumerateIfQuicker(tree);
        if (run.CreateScorer().ScoresInStages)
        {
            AlternateWithWorstReply(tree);
        }

        tree.Explore();
        incumbent.UnexploredBound = tree.UnexploredBound;
        return (tree.Bound, tree.Nodes);
    }

    /// <summary>Explores only until the incumbent has a better plan than it began with. True if it is proved that none is.</summary>
    public bool ProvesNoBetterPlan(int mostRounds)
    {
        var first = incumbent.Plan;
        var tree = new SearchTree(run, incumbent, BoundChoice.For(run, incumbent.Layout, parameters), parameters);
        for (
            var round = 0;
            round < mostRounds && ReferenceEquals(incumbent.Plan, first) && !tree.IsFinished && !run.ShouldStop;
            round++
        )
        {
            tree.Explore(work: 1);
        }

        return tree.IsFinished && ReferenceEquals(incumbent.Plan, first);
    }

    // Where a bound is weak, a small market is sooner enumerated. The tree first gets the work that this would take.
    private void EnumerateIfQuicker(SearchTree tree)
    {
        tree.Explore(parameters.WorkBeforeCounting);
        if (tree.IsFinished || run.ShouldStop || Certificate is not null)
        {
            return;
        }

        var plans = Math.Pow(10, PlanCount.Log10(_market, _market.SiteCount).Log10);
        var work = plans * WorkPerPlanRow * (_market.Demand.Length + _market.SiteCount);
        if (work > parameters.MostEnumerationWork)
        {
            return;
        }

        tree.Explore((long)work);
        if (!tree.IsFinished && PlanScan.Run(run, _market.SiteCount, incumbent))
        {
            tree.Tighten(double.NegativeInfinity, PlanScan.Name);
        }
    }

    // The gap has two parts: how much better another plan could be, and how much worse a reply to this one.
    private void AlternateWithWorstReply(SearchTree tree)
    {
        var scorer = run.CreateScorer();
        for (var work = 2 * parameters.WorkPerReply; !tree.IsFinished && !run.ShouldStop; work *= 2)
        {
            tree.Explore(work);
            var plan = incumbent.Plan;
            if (
                !tree.IsFinished
                && plan.UpperBound - plan.Profit > parameters.ShareOfReplyInGap * (tree.Bound - plan.Profit)
            )
            {
                incumbent.Offer(
                    scorer.ScoreWithin(plan.Layout, double.NegativeInfinity, work) with
                    {
                        FoundBy = "worst reply",
                    }
                );
            }
        }
    }
}
