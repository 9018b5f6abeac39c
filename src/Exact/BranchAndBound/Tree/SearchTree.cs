using Cohilp.Exact.BranchAndBound.Certificates;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>
/// The open nodes, explored in rounds. A round takes a fixed number of the best, dives from each for a fixed amount
/// of work, and merges the outcomes in order. So the search is the same on any number of threads.
/// </summary>
internal sealed class SearchTree(MarketRun run, Incumbent incumbent, IBound bound, TreeParameters parameters)
{
    // The work of a dive that is to finish its subtree, as a multiple of an ordinary one's.
    private const long LongDive = 10_000;

    // The highest bound first, and then the oldest.
    private readonly PriorityQueue<Node, (double, long)> _open = new();
    private readonly NodeSolver?[] _solvers = new NodeSolver?[run.Workers(parameters.DivesPerRound)];
    private readonly Pseudocosts _pseudocosts = new(run.Market.Columns.Count, parameters.Branching);
    private readonly List<Node> _roots = [];
    private long _queued;
    private long _bytes;
    private bool _hasAllRoots;
    private double _outsideBound = double.PositiveInfinity;
    private long _work;
    private PrimalHeuristics? _heuristics;

    /// <summary>A known plan to follow.</summary>
    public Audit? Audit { get; init; }

    /// <summary>A heuristic that gets turns beside the dives.</summary>
    public IImprovesPlans? Search { get; init; }

    /// <summary>Is given every step, once its round is over.</summary>
    public TreeWriter? Certificate { get; init; }

    public long Nodes { get; private set; }

    /// <summary>The work of the last exploring.</summary>
    public long Work => _work;

    /// <summary>No allowed plan has a higher value. It owes nothing to the incumbent's own.</summary>
    public double Bound => Math.Max(UnexploredBound, incumbent.PrunedBound);

    /// <summary>The same for the plans that the incumbent has not set aside.</summary>
    public double UnexploredBound
    {
        get
        {
            var ofOpen = _open.TryPeek(out var best, out _) ? best.Bound : double.NegativeInfinity;
            var ofUnlisted = _hasAllRoots ? double.NegativeInfinity : Rounding.Up(run.Market.TotalDemand);
            return incumbent.ValueOf(Math.Min(Math.Max(ofOpen, ofUnlisted), _outsideBound));
        }
    }

    public bool IsFinished => _hasAllRoots && (_open.Count == 0 || incumbent.IsWithinGap(_outsideBound));

    /// <summary>Takes a limit, found in another way, on every plan that the incumbent has not set aside.</summary>
    public void Tighten(double limit, string worker)
    {
        Audit?.Check($"the bound by {worker}", Math.Max(limit, incumbent.PrunedBound));
        _outsideBound = Math.Min(_outsideBound, limit);
        Report(worker);
    }

    /// <summary>Copies of the roots, without what the tree has done at them.</summary>
    public Node[] CopyRoots() => [.. _roots.Select(root => root.CopyOfRoot())];

    /// <summary>Gives up the open nodes, and begins again from such copies.</summary>
    /// <param name="roots">They have been narrowed. What they no longer hold, the incumbent has set aside.</param>
    /// <param name="left">Those of them that still hold a plan.</param>
    public void Restart(Node[] roots, IEnumerable<Node> left)
    {
        Certificate?.Discard();
        foreach (var log in roots.Select(root => root.Log).OfType<NodeLog>())
        {
            Certificate?.Write(log);
        }

        Certificate?.Hold();
        _open.Clear();
        _bytes = 0;
        _roots.Clear();
        _roots.AddRange(left);
        Array.ForEach(CopyRoots(), Push);
        Audit?.Check("a restart", _roots, incumbent.PrunedBound);
    }

    /// <summary>
    /// Goes on until it is finished or stopped, or to the end of the round in which this much more work is done.
    /// </summary>
    public void Explore(long work = long.MaxValue)
    {
        foreach (var root in _hasAllRoots ? [] : bound.Roots())
        {
            if (run.ShouldStop)
            {
                return;
            }

            root.Log = Certificate is null ? null : new NodeLog(root.Sizes.RootNumber);
            _roots.Add(root);
            Push(root.CopyOfRoot());
        }

        Audit?.Check("the choice of roots", _open.UnorderedItems.Select(item => item.Element), incumbent.PrunedBound);
        _hasAllRoots = true;
        _work = 0;
        Report(bound.Name);
        while (!IsFinished && _work < work && !run.ShouldStop)
        {
            Round();
            Report(bound.Name);
        }
    }

    private void Report(string worker)
    {
        run.Report(incumbent.Plan);
        run.Report(null, Bound, worker);
    }

    private void Round()
    {
        var heuristics = _heuristics ??= new PrimalHeuristics(run, incumbent, Search, parameters.Heuristics);
        var boundBefore = Bound;
        var searches = heuristics.BeginRound();
        var dives = TakeBest();
        var work = parameters.WorkPerDive * (_bytes < parameters.MostQueueBytes ? 1 : LongDive);

        // The searches for plans go first, since they take the longest.
        run.ForEach(searches + dives.Count, (task, worker) =>
        {
            if (task < searches)
            {
                heuristics.Run(task);
            }
            else
            {
                var solver = _solvers[worker] ??= new NodeSolver(
                    run,
                    bound.CreateRelaxation(),
                    _pseudocosts,
                    parameters
                );
                dives[task - searches].Run(solver, work, run);
            }
        });
        dives.ForEach(Merge);
        var starts = dives.Select(dive => dive.Suggestion).OfType<DescentStart>();
        heuristics.EndRound(starts, dives.Sum(dive => dive.Work), boundBefore, Bound);
        _pseudocosts.EndRound();
        bound.EndRound();
    }

    private List<Dive> TakeBest()
    {
        var dives = new List<Dive>();
        while (dives.Count < parameters.DivesPerRound && _open.TryDequeue(out var node, out _))
        {
            _bytes -= node.Bytes;
            if (!incumbent.Prunes(node.Bound))
            {
                dives.Add(new Dive(node, incumbent.Copy(), Audit));
            }
        }

        return dives;
    }

    private void Merge(Dive dive)
    {
        incumbent.Merge(dive.Incumbent);
        if (dive.Start.Log is { } log)
        {
            Certificate?.Write(log);
        }

        Nodes += dive.Nodes;
        _work += dive.Work;
        foreach (var node in dive.Open)
        {
            Push(node);
        }
    }

    private void Push(Node node)
    {
        _open.Enqueue(node, (-node.Bound, _queued));
        _queued++;
        _bytes += node.Bytes;
    }
}
