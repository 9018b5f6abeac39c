using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Hierarchies;

/// <summary>
/// Times from a fixed set of origins to any destinations, by restricted PHAST (Delling, Goldberg and Werneck, 2011).
/// A small search climbs back from a destination. One sweep down the hierarchy then reaches all origins, and it serves
/// eight destinations at once.
/// </summary>
internal sealed class Phast
{
    public const int Lanes = 8;

    private const int Unused = -1;

    private readonly ContractionHierarchy _hierarchy;

    // Only the nodes that an origin can climb to are swept. By rank, such a node's number among them.
    private readonly int[] _slots;
    private readonly ArcLists _climbing;

    /// <param name="hierarchy">The hierarchy.</param>
    /// <param name="origins">Nodes of the network.</param>
    public Phast(ContractionHierarchy hierarchy, IEnumerable<int> origins)
    {
        _hierarchy = hierarchy;
        var isNeeded = new bool[hierarchy.Ranks.Length];
        foreach (var origin in origins)
        {
            isNeeded[hierarchy.Ranks[origin]] = true;
        }

        for (var rank = isNeeded.Length - 1; rank >= 0; rank--)
        {
            foreach (var arc in isNeeded[rank] ? hierarchy.Climbing[rank] : [])
            {
                isNeeded[arc.Node] = true;
            }
        }

        _slots = new int[isNeeded.Length];
        var starts = new List<int> { 0 };
        var arcs = new List<Arc>();
        for (var rank = 0; rank < isNeeded.Length; rank++)
        {
            _slots[rank] = isNeeded[rank] ? starts.Count - 1 : Unused;
            if (isNeeded[rank])
            {
                foreach (var arc in hierarchy.Climbing[rank])
                {
                    arcs.Add(arc with { Node = _slots[arc.Node] });
                }

                starts.Add(arcs.Count);
            }
        }

        _climbing = new ArcLists([.. starts], [.. arcs]);
    }

    /// <summary>Where a sweep keeps an origin's times.</summary>
    public int SlotOf(int origin) => _slots[_hierarchy.Ranks[origin]];

    /// <summary>The memory of one thread.</summary>
    public sealed class Sweep(Phast phast)
    {
        private readonly Dijkstra _search = new(phast._slots.Length);
        private readonly Vector256<int>[] _times = new Vector256<int>[phast._climbing.Nodes];

        /// <summary>By slot, the time to each destination. It holds until the next call.</summary>
        /// <param name="destinations">At most <see cref="Lanes"/>, each as the nodes that lead to it, with their times.</param>
        public Vector256<int>[] Run(Arc[][] destinations)
        {
            Array.Fill(_times, Vector256.Create(Ticks.Never));
            foreach (var (lane, entries) in destinations.Index())
            {
                ClimbFrom(entries, lane);
            }

            var climbing = phast._climbing;
            for (var slot = 0; slot < _times.Length; slot++)
            {
                var best = _times[slot];
                foreach (var arc in climbing[slot])
                {
                    best = Vector256.Min(best, _times[arc.Node] + Vector256.Create(arc.Time));
                }

                _times[slot] = best;
            }

            return _times;
        }

        private void ClimbFrom(Arc[] entries, int lane)
        {
            var hierarchy = phast._hierarchy;
            _search.Run(
                hierarchy.Descending,
                Array.ConvertAll(entries, entry => entry with { Node = hierarchy.Ranks[entry.Node] })
            );
            foreach (var rank in _search.Reached)
            {
                if (phast._slots[rank] is not Unused and var slot)
                {
                    _times[slot] = _times[slot].WithElement(lane, _search[rank]);
                }
            }
        }
    }
}
