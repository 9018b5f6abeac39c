using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Hierarchies;

/// <summary>
/// Builds a contraction hierarchy (Geisberger and others, 2012). Each round contracts, side by side, the nodes that
/// matter less than all their neighbours. It stops at a dense core, where searching is cheaper than contracting.
/// </summary>
internal sealed class Contraction
{
    // A priority may be rough, but a missed witness leaves a shortcut for good.
    private const int SettledForPriority = 8;
    private const int SettledForShortcuts = 200;

    // The mean number of neighbours at which the remaining nodes become the core. Roads seldom get there, but a network
    // without a hierarchy would take hours to contract to its end.
    private const int CoreDegree = 16;

    // How many levels of depth one added arc for each neighbour is worth.
    private const float WeightOfArcs = 12;
    private const int NodesInChunk = 64;

    private readonly RemainingGraph _graph;
    private readonly Work _work;
    private readonly Lazy<WitnessSearch>[] _searches;
    private readonly bool[] _isLeaving;
    private readonly float[] _priorities;

    // By node, the length of the longest chain of contracted nodes below it.
    private readonly int[] _depths;

    private Contraction(RoadNetwork network, Work work)
    {
        _graph = new RemainingGraph(network);
        _work = work;
        _isLeaving = new bool[_graph.Nodes];
        _priorities = new float[_graph.Nodes];
        _depths = new int[_graph.Nodes];
        _searches = work.Workers(() => new WitnessSearch(_graph, _isLeaving));
    }

    public static ContractionHierarchy Of(RoadNetwork network, Work work) => new Contraction(network, work).Run();

    // Nodes of one priority are ordered by a hash, so that few neighbours wait for each other in a row.
    private static uint Shuffled(int node) => unchecked((uint)node * 2654435761);

    private ContractionHierarchy Run()
    {
        List<int> remaining = [.. Enumerable.Range(0, _graph.Nodes)];
        var order = new List<int>(remaining.Count);
        Prioritise([.. remaining]);
        while (
            remaining.Count > 0 && remaining.Sum(node => (long)_graph[node].Length) < (long)CoreDegree * remaining.Count
        )
        {
            _work.Report("Preparing the roads", Math.Pow((double)order.Count / _graph.Nodes, 4));
            var leaving = remaining.FindAll(MattersLeast);
            var neighbours = Contract(leaving);
            remaining.RemoveAll(node => _isLeaving[node]);
            order.AddRange(leaving);
            Prioritise(neighbours);
        }

        order.AddRange(remaining);
        order.Reverse();
        return ContractionHierarchy.Of(_graph, [.. order], core: remaining.Count);
    }

    private bool MattersLeast(int node)
    {
        foreach (var link in _graph[node])
        {
            if ((_priorities[link.Node], Shuffled(link.Node)).CompareTo((_priorities[node], Shuffled(node))) < 0)
            {
                return false;
            }
        }

        return true;
    }

    // Returns the nodes whose priorities may have changed.
    private int[] Contract(List<int> leaving)
    {
        leaving.ForEach(node => _isLeaving[node] = true);
        var shortcuts = new Shortcut[leaving.Count][];
        _work.ForEach(leaving.Count, _searches, NodesInChunk, (search, n) =>
            shortcuts[n] = [.. search.ShortcutsOf(leaving[n], SettledForShortcuts)]
        );

        var neighbours = new HashSet<int>();
        foreach (var (node, needed) in leaving.Zip(shortcuts))
        {
            _graph.Remove(node);
            Array.ForEach(needed, shortcut =>
                _graph.Join(shortcut.From, new Link(shortcut.To, shortcut.Time, Ticks.Never))
            );
            foreach (var link in _graph[node])
            {
                _depths[link.Node] = Math.Max(_depths[link.Node], _depths[node] + 1);
                neighbours.Add(link.Node);
            }
        }

        return [.. neighbours];
    }

    // A node matters less the fewer arcs it adds for each that it removes. Its depth keeps the hierarchy even.
    private void Prioritise(int[] nodes) => _work.ForEach(nodes.Length, _searches, NodesInChunk, (search, n) =>
        {
            var node = nodes[n];
            var added = search.ShortcutsOf(node, SettledForPriority).Count;
            _priorities[node] = _depths[node] + WeightOfArcs * added / Math.Max(1, _graph[node].Length);
        });
}
