using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Hierarchies;

/// <summary>
/// A contraction hierarchy. Between any two nodes, a quickest way first climbs, then crosses the core, and then
/// descends. Nodes are numbered by rank, with the core first and the least important last.
/// </summary>
/// <param name="Ranks">By node of the network, its number here.</param>
/// <param name="Climbing">The arcs from each node to more important ones. The core has none.</param>
/// <param name="Descending">The arcs into each node from more important ones, and in the core from all others.</param>
internal sealed record ContractionHierarchy(int[] Ranks, ArcLists Climbing, ArcLists Descending)
{
    /// <param name="graph">The graph once it is contracted.</param>
    /// <param name="order">Its nodes, the most important first.</param>
    /// <param name="core">How many of them were not contracted.</param>
    public static ContractionHierarchy Of(RemainingGraph graph, int[] order, int core)
    {
        var ranks = new int[order.Length];
        for (var rank = 0; rank < order.Length; rank++)
        {
            ranks[order[rank]] = rank;
        }

        IEnumerable<(int, Arc)> Arcs(int first, Func<Link, int> timeOf)
        {
            for (var rank = first; rank < order.Length; rank++)
            {
                for (var n = 0; n < graph[order[rank]].Length; n++)
                {
                    var link = graph[order[rank]][n];
                    if (timeOf(link) < Ticks.Never)
                    {
                        yield return (rank, new Arc(ranks[link.Node], timeOf(link)));
                    }
                }
            }
        }

        return new ContractionHierarchy(
            ranks,
            ArcLists.Of(order.Length, Arcs(core, link => link.Out)),
            ArcLists.Of(order.Length, Arcs(0, link => link.In))
        );
    }
}
