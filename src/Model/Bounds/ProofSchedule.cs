using Cohilp.Model.Bounds.Enumeration;
using Cohilp.Model.Bounds.Nearest;
using Cohilp.Model.Bounds.Priced;
using Cohilp.Model.Bounds.Regions;
using Cohilp.Model.Bounds.Replies;
using Cohilp.Model.Bounds.Sets;
using Cohilp.Model.Bounds.Tangents;
using Cohilp.Model.Bounds.Tree;
using Cohilp.Model.Choice;
using Cohilp.Model.Rules;

namespace Cohilp.Model.Bounds;

/// <summary>
/// Chooses the bound that suits a market, and shares the work between its tree and any other way to a proof. Work is
/// counted and not timed, so the outcome is the same on any machine.
/// </summary>
internal sealed class ProofSchedule(SolverRun run, Incumbent incumbent, TableLimits limits, Audit? audit = null)
{
    // The regions get this many times the tree's work, and each turn this many times the last.
    private const int RegionsPerTree = 20;
    private const int Growth = 4;

    // Scoring a plan costs as much work as this for each row and site. Enumerating more is never the quicker way.
    private const double WorkPerPlanRow = 20;
    private const double MostEnumerationWork = 2e10;

    private readonly Market _market = run.Market;

    /// <summary>A limit on every allowed plan, and the nodes that it took.</summary>
    public (double Bound, long Nodes) Prove()
    {
        if (_market.Instance.Reaction is not null)
        {
            var game = new SearchTree<PlanSet>(run, incumbent, new ReplyBound(run, incumbent.Layout), audit);
            game.Tighten(CopyBound.Of(_market));
            return Finish(game);
        }

        if (NearestBound.Suits(_market))
        {
            // The empty plan has no attractiveness, so no box holds it.
            int[] empty = [.. Enumerable.Repeat(Market.Closed, _market.SiteCount)];
            if (_market.Rules.Allows(empty))
            {
                incumbent.Settle(new ScoredLayout(empty, 0));
            }

            return Finish(new SearchTree<Node>(run, incumbent, new NearestBound(run, limits), audit));
        }

        if (SetBound.Suits(_market))
        {
            return Finish(new SearchTree<PlanSet>(run, incumbent, new SetBound(run), audit));
        }

        var tangents = new TangentBound(run);
        var tree = new SearchTree<PlanSet>(run, incumbent, tangents, audit);
        if (_market.Pulls.EveryoneWeighsAll)
        {
            AlternateWithRegions(tree, tangents);
        }

        return Finish(tree);
    }

    // Where a bound is weak, a small market is sooner enumerated. The tree first gets the work that this would take.
    private (double Bound, long Nodes) Finish<TNode>(SearchTree<TNode> tree)
        where TNode : ITreeNode
    {
        tree.Explore(limits.WorkBeforeCounting);
        var plans =
            tree.IsFinished || run.ShouldStop
                ? double.PositiveInfinity
                : Math.Pow(10, PlanCount.Log10(_market, _market.SiteCount).Log10);
        var work = plans * WorkPerPlanRow * (_market.Demand.Length + _market.SiteCount);
        if (work <= MostEnumerationWork && limits.Enumerates)
        {
            tree.Explore((long)work);
            if (!tree.IsFinished)
            {
                Enumerate(tree);
            }
        }

        tree.Explore();
        return (tree.Bound, tree.Nodes);
    }

    private void Enumerate<TNode>(SearchTree<TNode> tree)
        where TNode : ITreeNode
    {
        if (PlanScan.Run(run, _market.SiteCount, incumbent))
        {
            tree.Tighten(double.NegativeInfinity);
        }
    }

    // Each turn has half as many regions, which are tighter and dearer.
    private void AlternateWithRegions(SearchTree<PlanSet> tree, TangentBound tangents)
    {
        var work = limits.WorkBeforeRegions;
        tree.Explore(work);
        var stores = _market.NewStores.Needs(incumbent.Layout).Stores;
        var regions = 1 << int.Log2(Math.Max(1, stores / RegionBound.StoresPerRegion));
        for (; regions > 1 && !tree.IsFinished && !run.ShouldStop; regions /= 2)
        {
            try
            {
                tree.Tighten(tangents.ByRegions().Find(regions, RegionsPerTree * work, incumbent));
            }
            catch (OperationCanceledException)
            {
                return;
            }

            work *= Growth;
            tree.Explore(work);
        }
    }
}
