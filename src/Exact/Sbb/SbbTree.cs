using Cohilp.Exact.ModelSolvers;
using Cohilp.Model.Algebra;

namespace Cohilp.Exact.Sbb;

/// <summary>
/// The tree of <see cref="SbbSolver"/>. A round solves a fixed number of nodes side by side and settles them in order, so the
/// search is the same on any number of threads. One of them continues a dive, since plans lie deep.
/// </summary>
internal sealed class SbbTree(SbbSolver settings, ModelRun run, IRelaxationSolver relaxation, bool provesBounds)
{
    // Enough to keep a few cores busy, and few enough that a round rarely solves what the last would have pruned.
    private const int NodesPerRound = 6;

    // Past this size of the queue, nodes join it without a warm start.
    private const long MostQueueBytes = 1L << 30;

    private readonly PriorityQueue<SbbNode, (double, long)> _open = new();
    private readonly SbbSplitter _splitter = new(run, provesBounds);
    private readonly BestPoint _best = new(run);
    private readonly PointRounding?[] _roundings = new PointRounding?[NodesPerRound];
    private SbbNode? _diving = new(null, double.PositiveInfinity, 0);
    private double _setAside = double.NegativeInfinity;
    private long _queued;
    private long _bytes;
    private long _nodes;
    private volatile BestPoint[] _atWork = [];
    private double _boundSoFar = double.PositiveInfinity;

    /// <summary>What another thread may report, if an LP that cannot be interrupted keeps the search from ending.</summary>
    public ModelSolution SoFar => Solution(_atWork.Append(_best).MaxBy(best => best.Value)?.Point, _boundSoFar);

    private bool IsBestBound => settings.NodeSelection == NodeSelection.BestBound;

    public ModelSolution Search()
    {
        _best.Offer(run.Start);
        settings.NodeLog?.Invoke(SbbLog.Header);
        while (!run.Clock.ShouldStop && TakeNodes() is { Count: > 0 } nodes)
        {
            Round(nodes);
            _boundSoFar = Bound([]);
            run.Clock.Report(
                _best.Point is null ? null : _best.Value / run.MoneyFactor,
                provesBounds ? _boundSoFar / run.MoneyFactor : null,
                settings.Name
            );
        }

        return Solution(_best.Point, Bound([])) with
        {
            EarlyEnd =
                _nodes >= settings.NodeLimit && (_open.Count > 0 || _diving is not null)
                    ? "Stopped at the node limit."
                    : null,
        };
    }

    private ModelSolution Solution(double[]? point, double bound) =>
        new(point?.ToImmutableArray(), provesBounds && bound < double.PositiveInfinity ? bound : null, _nodes);

    // The queue has the highest bound first, unless the search is depth-first. It is short then.
    private double Bound(IEnumerable<SbbNode> unsettled)
    {
        var queued = _open.UnorderedItems.Select(item => item.Element);
        var open = IsBestBound && _open.TryPeek(out var first, out _) ? [first] : queued;
        return open.Concat(unsettled).Append(_diving).Select(node => node?.Bound ?? _setAside).Append(_setAside).Max();
    }

    private List<SbbNode> TakeNodes()
    {
        var most = Math.Min(IsBestBound ? NodesPerRound : 1, settings.NodeLimit - _nodes ?? long.MaxValue);
        var nodes = new List<SbbNode>();
        while (nodes.Count < most && TakeNext() is { } node)
        {
            if (node.Bound > _best.Cutoff)
            {
                nodes.Add(node);
            }
            else
            {
                _setAside = Math.Max(_setAside, node.Bound);
            }
        }

        return nodes;
    }

    private SbbNode? TakeNext()
    {
        var node = _diving;
        _diving = null;
        if (node is null && _open.TryDequeue(out node, out _))
        {
            _bytes -= node.Start?.Bytes ?? 0;
        }

        return node;
    }

    private void Round(List<SbbNode> nodes)
    {
        var outcomes = new (Box Box, Relaxed Relaxed)[nodes.Count];
        _atWork = [.. nodes.Select((_, n) => _best.Copy(_roundings[n] ??= run.CreateRounding?.Invoke()))];
        run.Clock.ForEach(nodes.Count, (n, _) => outcomes[n] = Relax(nodes[n], _atWork[n]));
        Array.ForEach(_atWork, _best.Merge);
        foreach (var (n, (box, relaxed)) in outcomes.Index())
        {
            var fate = _splitter.Settle(nodes[n], box, relaxed, _best);
            _setAside = Math.Max(_setAside, fate.SetAside);
            _nodes++;
            _diving = n == 0 ? fate.Children.FirstOrDefault() : _diving;
            foreach (var child in fate.Children.Skip(n == 0 ? 1 : 0).Reverse())
            {
                Push(child);
            }

            Log(nodes[n], relaxed, fate, nodes.Skip(n + 1));
        }
    }

    private (Box, Relaxed) Relax(SbbNode node, BestPoint best)
    {
        var box = node.BoxIn(run.Model);
        run.Separator?.Propagate(box);
        var relaxed = relaxation.Solve(box, node.Start, best);
        if (
            relaxed.Point is { } point
            && relaxed.Value > best.Cutoff
            && !SbbBranching.Fractional(run.Model, point).Any()
        )
        {
            best.Offer(point);
        }

        return (box, relaxed);
    }

    private void Log(SbbNode node, Relaxed relaxed, Fate fate, IEnumerable<SbbNode> unsettled)
    {
        if (settings.NodeLog is { } log)
        {
            var open = _open.Count + unsettled.Count() + (_diving is null ? 0 : 1);
            double[] amounts = [relaxed.Value, _best.Value, provesBounds ? Bound(unsettled) : double.NaN];
            log(
                SbbLog.Of(
                    [_nodes, open, node.Depth],
                    amounts.Select(amount => amount / run.MoneyFactor),
                    fate.Description
                )
            );
        }
    }

    // Among equals the last one comes first, which by itself is depth-first.
    private void Push(SbbNode node)
    {
        node = _bytes < MostQueueBytes ? node : node with { Start = null };
        _bytes += node.Start?.Bytes ?? 0;
        _queued--;
        _open.Enqueue(node, (IsBestBound ? -node.Bound : 0, _queued));
    }
}
