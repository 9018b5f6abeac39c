using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Hierarchies;

/// <summary>The two arcs between a node and one neighbour. One that does not exist takes <see cref="Ticks.Never"/>.</summary>
internal record struct Link(int Node, int Out, int In);

/// <summary>The nodes that are not contracted yet, with the roads and shortcuts between them.</summary>
internal sealed class RemainingGraph
{
    private readonly Link[][] _links;
    private readonly int[] _degrees;

    public RemainingGraph(RoadNetwork network)
    {
        _links = [.. Enumerable.Repeat(Array.Empty<Link>(), network.Nodes.Length)];
        _degrees = new int[_links.Length];
        foreach (var segment in network.Segments.Where(segment => segment.From != segment.To))
        {
            Join(segment.From, new Link(segment.To, segment.Forward, segment.Backward));
        }
    }

    public int Nodes => _links.Length;

    /// <summary>A removed node keeps the links that it had last.</summary>
    public Span<Link> this[int node] => _links[node].AsSpan(0, _degrees[node]);

    /// <summary>Of two arcs between the same nodes, the quicker one stays.</summary>
    public void Join(int node, Link link)
    {
        Add(node, link);
        Add(link.Node, new Link(node, link.In, link.Out));
    }

    public void Remove(int node)
    {
        foreach (var link in this[node])
        {
            var theirs = this[link.Node];
            theirs[IndexOf(theirs, node)] = theirs[^1];
            _degrees[link.Node]--;
        }
    }

    private static int IndexOf(Span<Link> links, int node)
    {
        for (var n = 0; n < links.Length; n++)
        {
            if (links[n].Node == node)
            {
                return n;
            }
        }

        return -1;
    }

    private void Add(int node, Link link)
    {
        if (IndexOf(this[node], link.Node) is >= 0 and var index)
        {
            ref var known = ref _links[node][index];
            known = new Link(link.Node, Math.Min(known.Out, link.Out), Math.Min(known.In, link.In));
            return;
        }

        if (_degrees[node] == _links[node].Length)
        {
            Array.Resize(ref _links[node], Math.Max(4, 2 * _degrees[node]));
        }

        _links[node][_degrees[node]++] = link;
    }
}
