namespace Cohilp.Formats.Roads.Networks;

/// <summary>The node at the other end of an arc, or where a trip meets the network, and the time to it.</summary>
internal readonly record struct Arc(int Node, int Time);

/// <summary>A list of arcs for each node, all in one array.</summary>
/// <param name="Starts">Where each node's list begins, and where the last one ends.</param>
/// <param name="Arcs">The lists.</param>
internal sealed record ArcLists(int[] Starts, Arc[] Arcs)
{
    public int Nodes => Starts.Length - 1;

    public ReadOnlySpan<Arc> this[int node] => Arcs.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    /// <param name="nodes">How many there are.</param>
    /// <param name="arcs">Each with the node whose list it joins. They are gone through twice.</param>
    public static ArcLists Of(int nodes, IEnumerable<(int Owner, Arc Arc)> arcs)
    {
        var starts = new int[nodes + 1];
        foreach (var (owner, _) in arcs)
        {
            starts[owner + 1]++;
        }

        for (var node = 0; node < nodes; node++)
        {
            starts[node + 1] += starts[node];
        }

        var all = new Arc[starts[nodes]];
        var next = starts[..nodes];
        foreach (var (owner, arc) in arcs)
        {
            all[next[owner]++] = arc;
        }

        return new ArcLists(starts, all);
    }
}
