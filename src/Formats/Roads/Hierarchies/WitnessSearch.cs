using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Hierarchies;

/// <summary>An arc that stands for a way through a contracted node.</summary>
internal readonly record struct Shortcut(int From, int To, int Time);

/// <summary>
/// Finds the shortcuts that contracting a node needs: one for each way through it that has no witness, which is a way
/// around it that is no slower. A search that gives up early only costs a needless shortcut. For one thread.
/// </summary>
/// <param name="graph">The graph.</param>
/// <param name="isLeaving">By node, whether it is contracted in this round.</param>
internal sealed class WitnessSearch(RemainingGraph graph, bool[] isLeaving)
{
    private readonly Dijkstra _search = new(graph.Nodes);
    private readonly List<Shortcut> _shortcuts = [];

    /// <summary>The list holds until the next call.</summary>
    /// <param name="node">The node to contract.</param>
    /// <param name="mostSettled">How many nodes each search may settle.</param>
    public List<Shortcut> ShortcutsOf(int node, int mostSettled)
    {
        _shortcuts.Clear();
        var links = graph[node];
        foreach (var from in links)
        {
            if (from.In == Ticks.Never)
            {
                continue;
            }

            Search(from, node, mostSettled);
            foreach (var to in links)
            {
                if (LacksWitness(from, to))
                {
                    _shortcuts.Add(new Shortcut(from.Node, to.Node, from.In + to.Out));
                }
            }
        }

        return _shortcuts;
    }

    private bool LacksWitness(Link from, Link to) => from.In + to.Out < _search[to.Node];

    private void Search(Link from, int around, int mostSettled)
    {
        _search.Clear();
        _search.Relax(from.Node, 0);
        for (var settled = 0; settled < mostSettled && _search.Settle(out var node, out var time); settled++)
        {
            var limit = LongestWithoutWitness(from, around);
            if (time > limit)
            {
                return;
            }

            // Two nodes of one round must not each be the other's witness, so a tie goes to the higher number.
            var start = time + (isLeaving[node] && node < around ? 1 : 0);
            foreach (var link in graph[node])
            {
                if (link.Node != around && start + link.Out <= limit)
                {
                    _search.Relax(link.Node, start + link.Out);
                }
            }
        }
    }

    private int LongestWithoutWitness(Link from, int around)
    {
        var longest = -1;
        foreach (var to in graph[around])
        {
            if (LacksWitness(from, to))
            {
                longest = Math.Max(longest, from.In + to.Out);
            }
        }

        return longest;
    }
}
