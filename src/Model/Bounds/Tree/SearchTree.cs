namespace Cohilp.Model.Bounds.Tree;

/// <summary>
/// The open nodes, explored in rounds. A round takes a fixed number of the best, dives from each for a fixed amount
/// of work, and merges the outcomes in order. So the search is the same on any number of threads.
/// </summary>
internal sealed class SearchTree<TNode>(SolverRun run, Incumbent incumbent, IBound<TNode> bound, Audit? audit = null)
    where TNode : ITreeNode
{
    // Enough to keep several cores busy, and few enough that a round rarely visits what the last one would have cut.
    private const int DivesPerRound = 16;

    // About a millisecond or two, against which starting a round costs nothing.
    private const long WorkPerDive = 1_000_000;

    // Past this size of the queue, dives get the work to finish their subtrees, which keeps it from growing.
    private const long MostQueueBytes = 1L << 29;
    private const long WorkPerLongDive = 10_000 * WorkPerDive;

    // The highest bound first, and then the oldest.
    private readonly PriorityQueue<TNode, (double, long)> _open = new();
    private readonly INodeSolver<TNode>?[] _solvers = new INodeSolver<TNode>?[run.Workers(DivesPerRound)];
    private readonly PlanPolisher _polisher = new(run, incumbent);
    private long _queued;
    private long _bytes;
    private bool _hasAllRoots;
    private double _outsideBound = double.PositiveInfinity;
    private long _work;

    public long Nodes { get; private set; }

    /// <summary>No allowed plan has a higher value. It owes nothing to the incumbent's own.</summary>
    public double Bound
    {
        get
        {
            var ofOpen = _open.TryPeek(out var best, out _) ? best.Bound : double.NegativeInfinity;
            var ofUnlisted = _hasAllRoots ? double.NegativeInfinity : Rounding.Up(run.Market.TotalDemand);
            return Math.Max(
                incumbent.ValueOf(Math.Min(Math.Max(ofOpen, ofUnlisted), _outsideBound)),
                incumbent.Ceiling
            );
        }
    }

    public bool IsFinished => _hasAllRoots && (_open.Count == 0 || incumbent.IsWithinGap(_outsideBound));

    /// <summary>Takes a limit, found in another way, on every plan that the incumbent has not set aside.</summary>
    public void Tighten(double bound)
    {
        audit?.Check("a bound from outside the tree", Math.Max(bound, incumbent.Ceiling));
        _outsideBound = Math.Min(_outsideBound, bound);
        run.Report(incumbent.Plan, Bound);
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

            Push(root);
        }

        audit?.Check("the choice of roots", _open.UnorderedItems.Select(item => item.Element), incumbent.Ceiling);
        _hasAllRoots = true;
        _work = 0;
        run.Report(incumbent.Plan, Bound);
        while (!IsFinished && _work < work && !run.ShouldStop)
        {
            Round();
            run.Report(incumbent.Plan, Bound);
        }
    }

    private void Round()
    {
        var boundBefore = Bound;
        var searches = _polisher.BeginRound();
        var dives = TakeBest();
        var share = _bytes < MostQueueBytes ? WorkPerDive : WorkPerLongDive;

        // The searches for plans go first, since they take the longest.
        run.ForEach(searches + dives.Count, (task, worker) =>
        {
            if (task < searches)
            {
                _polisher.Run(task);
            }
            else
            {
                dives[task - searches].Run(_solvers[worker] ??= bound.CreateSolver(), share, run);
            }
        });

        dives.ForEach(Merge);
        var leads = dives.Select(dive => dive.Incumbent.Lead).OfType<Lead>();
        _polisher.EndRound(leads, dives.Sum(dive => dive.Work), boundBefore, Bound);
        bound.EndRound();
    }

    private List<Dive<TNode>> TakeBest()
    {
        var dives = new List<Dive<TNode>>();
        while (dives.Count < DivesPerRound && _open.TryDequeue(out var node, out _))
        {
            _bytes -= node.Bytes;
            if (!incumbent.Discards(node.Bound))
            {
                dives.Add(
                    new Dive<TNode>(node, incumbent.Copy(), audit)
                    {
                        Plunges = bound.Plunges && dives.Count == 0 && Nodes > 0,
                    }
                );
            }
        }

        return dives;
    }

    private void Merge(Dive<TNode> dive)
    {
        incumbent.Merge(dive.Incumbent);
        Nodes += dive.Nodes;
        _work += dive.Work;
        foreach (var node in dive.Open)
        {
            Push(node);
        }
    }

    private void Push(TNode node)
    {
        _open.Enqueue(node, (-node.Bound, _queued));
        _queued++;
        _bytes += node.Bytes;
    }
}
