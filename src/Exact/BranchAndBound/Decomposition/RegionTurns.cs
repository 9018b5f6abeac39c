using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Exact.BranchAndBound.Tree;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// Lets regions and the whole tree take turns. Regions narrow the roots, and the tree then begins again from those. Once they
/// fix no more, the next regions are twice as large. The last region is the whole market, which is the tree itself.
/// </summary>
internal sealed class RegionTurns(
    MarketRun run,
    SearchTree tree,
    IBound bound,
    Incumbent incumbent,
    TreeParameters parameters
)
{
    private readonly DecompositionParameters _settings = parameters.Decomposition;

    private FittedShares? _earlier = FittedShares.LeftFor(run.Market, run.Options);
    private FittedShares? _first;

    private int NewStores => Layouts.OpenColumns(incumbent.Layout).Count(store => run.Market.Rules.IsNew(store.Site));

    public void Run()
    {
        tree.Certificate?.Hold();
        var work = _earlier is null ? ExploreWhileQuick() : ListRoots();
        var regions = _earlier?.Regions
            ?? 1 << int.Log2(Math.Clamp((int)(NewStores / _settings.StoresPerRegion), 1, _settings.MostRegions));
        while (regions > 1 && incumbent.Ranking.IsFull && !tree.IsFinished && !run.ShouldStop)
        {
            if (!NarrowsMuch(regions))
            {
                regions /= 2;
                tree.Explore(work);
                work *= _settings.Growth;
            }
        }

        tree.Certificate?.Release();
        run.Options.Experience?.Multipliers = _first;
    }

    private static int FreeColumns(IEnumerable<Node> roots) =>
        roots.Sum(root => root.Domain.Columns.Count(Decision.Free));

    // A tree that closes most of its gap each time its work doubles will soon be done by itself. It returns that work.
    private long ExploreWhileQuick()
    {
        tree.Explore(_settings.WorkBefore / 2);
        var crowding = Math.Max(
            1,
            run.Market.Rules.Sites.Places.Length / (_settings.UsualSitesPerStore * Math.Max(1, NewStores))
        );
        var work = Math.Max(
            (long)(_settings.WorkBefore / 2 * crowding * crowding),
            _settings.WorkBeforePerStore * NewStores
        );

        double before;
        do
        {
            before = tree.UnexploredBound;
            tree.Explore(work);
            work *= 2;
        } while (!tree.IsFinished && !run.ShouldStop && Gap(tree.UnexploredBound) < _settings.QuickTree * Gap(before));

        return work;
    }

    // A variant of a market that needed regions will need them too, so the tree only lists its roots.
    private long ListRoots()
    {
        tree.Explore(work: 0);
        return 2 * _settings.WorkBefore;
    }

    private double Gap(double bound) => bound - incumbent.Plan.Profit;

    private bool NarrowsMuch(int regions)
    {
        var roots = tree.CopyRoots();
        var free = 0;
        var bounds = Array.ConvertAll(roots, root => root.Bound);
        try
        {
            foreach (var n in Enumerable.Range(0, roots.Length).OrderBy(n => bounds[n]))
            {
                void Report(double own) =>
                    run.Report(
                        null,
                        Math.Max(
                            incumbent.PrunedBound,
                            incumbent.ValueOf(bounds.Select((other, m) => m == n ? own : other).Max())
                        ),
                        "decomposition"
                    );
                if (Bounded(roots[n]) is not { } relaxation)
                {
                    bounds[n] = double.NegativeInfinity;
                    continue;
                }

                free += FreeColumns([roots[n]]);
                var toBeat = incumbent.Cutoff + _settings.WorthwhileGap * (roots[n].Bound - incumbent.Cutoff);
                var decomposition = new LagrangianDecomposition(run, roots[n], incumbent, parameters)
                {
                    Report = Report,
                    Earlier = _earlier,
                };
                bounds[n] = decomposition.Narrow(relaxation, regions, toBeat);
                _first ??= decomposition.Fitted;
                _earlier = null;
            }
        }
        catch (OperationCanceledException)
        {
            return false;
        }

        Node[] left = [.. roots.Where((_, n) => !double.IsNegativeInfinity(bounds[n]))];
        var hasNarrowed = FreeColumns(left) < _settings.ShareLeftToRepeat * free;
        if (hasNarrowed || incumbent.ValueOf(bounds.Max()) < tree.UnexploredBound)
        {
            tree.Restart(roots, left);
            tree.Tighten(bounds.Max(), "decomposition");
        }

        return hasNarrowed;
    }

    // It is null if nothing is left of the root.
    private IRelaxation? Bounded(Node root)
    {
        var relaxation = bound.CreateRelaxation();
        var solver = new NodeSolver(
            run,
            relaxation,
            new Pseudocosts(run.Market.Columns.Count, parameters.Branching),
            parameters
        );

        // The shares start from the root's multipliers, which are worth more care here than in the tree.
        double before;
        do
        {
            before = root.Bound;
            if (!solver.StaysOpen(root, incumbent))
            {
                return null;
            }
        } while (
            relaxation.TryStrengthen(root)
            || before - root.Bound > _settings.PayingAtRoot * (root.Bound - incumbent.Cutoff)
        );

        return relaxation;
    }
}
