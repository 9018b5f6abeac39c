namespace Cohilp.Formats.Roads.Networks;

/// <summary>Strongly connected components, by Kosaraju's two passes.</summary>
internal static class Components
{
    private const int Unassigned = -1;

    /// <summary>By node, a number that it shares with just those nodes that it can reach and return from.</summary>
    public static int[] Of(RoadNetwork network)
    {
        var finished = FinishingOrder(network.Arcs(arriving: false));
        var arriving = network.Arcs(arriving: true);
        int[] component = [.. Enumerable.Repeat(Unassigned, arriving.Nodes)];
        var stack = new Stack<int>();
        while (finished.TryPop(out var root))
        {
            stack.Push(root);
            while (stack.TryPop(out var node))
            {
                if (component[node] == Unassigned)
                {
                    component[node] = root;
                    foreach (var arc in arriving[node])
                    {
                        stack.Push(arc.Node);
                    }
                }
            }
        }

        return component;
    }

    // A depth-first search without recursion, since a road may have a million nodes.
    private static Stack<int> FinishingOrder(ArcLists leaving)
    {
        var finished = new Stack<int>();
        var isSeen = new bool[leaving.Nodes];
        var path = new Stack<(int Node, int ArcsDone)>();
        void Enter(int node)
        {
            if (!isSeen[node])
            {
                isSeen[node] = true;
                path.Push((node, 0));
            }
        }

        for (var root = 0; root < leaving.Nodes; root++)
        {
            Enter(root);
            while (path.TryPop(out var top))
            {
                if (top.ArcsDone == leaving[top.Node].Length)
                {
                    finished.Push(top.Node);
                }
                else
                {
                    path.Push((top.Node, top.ArcsDone + 1));
                    Enter(leaving[top.Node][top.ArcsDone].Node);
                }
            }
        }

        return finished;
    }
}
