namespace Cohilp.Formats.Roads.Networks;

/// <summary>Dijkstra's algorithm, with memory that is used again by the next search. For one thread.</summary>
internal sealed class Dijkstra(int nodes)
{
    private readonly int[] _times = [.. Enumerable.Repeat(Ticks.Never, nodes)];
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<int, int> _queue = new();

    /// <summary>The nodes that have a time.</summary>
    public List<int> Reached => _reached;

    /// <summary>The least time found so far.</summary>
    public int this[int node] => _times[node];

    /// <summary>Settles every node within a time of the starts.</summary>
    public void Run(ArcLists arcs, ReadOnlySpan<Arc> starts, int limit = Ticks.Never)
    {
        Clear();
        foreach (var start in starts)
        {
            Relax(start.Node, start.Time);
        }

        while (Settle(out var node, out var time) && time <= limit)
        {
            foreach (var arc in arcs[node])
            {
                Relax(arc.Node, time + arc.Time);
            }
        }
    }

    public void Clear()
    {
        foreach (var node in _reached)
        {
            _times[node] = Ticks.Never;
        }

        _reached.Clear();
        _queue.Clear();
    }

    public void Relax(int node, int time)
    {
        if (time < _times[node])
        {
            if (_times[node] == Ticks.Never)
            {
                _reached.Add(node);
            }

            _times[node] = time;
            _queue.Enqueue(node, time);
        }
    }

    /// <summary>Takes the nearest node that is not settled yet; false if there is none.</summary>
    public bool Settle(out int node, out int time)
    {
        // A node is queued again when its time falls, and its older entries are passed over.
        while (_queue.TryDequeue(out node, out time))
        {
            if (time == _times[node])
            {
                return true;
            }
        }

        return false;
    }
}
