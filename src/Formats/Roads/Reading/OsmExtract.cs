using System.Runtime.InteropServices;
using Cohilp.Formats.Roads.Networks;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Roads.Reading;

/// <summary>Collects the nodes and ways of an OpenStreetMap extract, in any order, and makes a network of them.</summary>
/// <param name="profile">What the tags mean.</param>
/// <param name="bridgesGaps">Whether a way goes straight on where the extract lacks some of its nodes.</param>
internal sealed class OsmExtract(TravelProfile profile, bool bridgesGaps)
{
    /// <summary>All nodes count, also those of buildings. Each takes 16 bytes while the file is read.</summary>
    public const int MostNodes = 100_000_000;

    // OpenStreetMap's own precision.
    private const double UnitsPerDegree = 1e7;
    private const int Unnumbered = -1;

    private readonly List<long> _ids = [];
    private readonly List<(int East, int North)> _places = [];
    private readonly Dictionary<long, Access> _barriers = [];
    private readonly List<(long[] Nodes, RoadKind Kind)> _roads = [];
    private readonly List<Point> _nodes = [];
    private readonly List<Segment> _segments = [];

    // By a node's place among the sorted ids, its number in the network.
    private int[] _numbers = [];
    private int _gaps;

    /// <exception cref="InvalidDataException">It is past the limit, or nowhere on earth.</exception>
    public void AddNode(long id, double east, double north)
    {
        if (!(Math.Abs(east) <= 180 && Math.Abs(north) <= 90))
        {
            throw new InvalidDataException(Invariant($"node {id} lies at {east}, {north}"));
        }

        if (_ids.Count == MostNodes)
        {
            throw new InvalidDataException(Invariant($"it is past the limit of {MostNodes:N0} nodes"));
        }

        _ids.Add(id);
        _places.Add(((int)Math.Round(east * UnitsPerDegree), (int)Math.Round(north * UnitsPerDegree)));
    }

    public void TagNode(long id, Tags tags)
    {
        if (profile.AccessOfNode(tags) is not Access.Open and var access)
        {
            _barriers[id] = access;
        }
    }

    /// <summary>False for a way that is no road, whose nodes are then not needed.</summary>
    public bool AddWay(long[] nodes, Tags tags)
    {
        if (profile.KindOf(tags) is not { } kind)
        {
            return false;
        }

        _roads.Add((nodes, kind));
        return true;
    }

    public RoadNetwork Build()
    {
        CollectionsMarshal.AsSpan(_ids).Sort(CollectionsMarshal.AsSpan(_places));
        _numbers = [.. Enumerable.Repeat(Unnumbered, _ids.Count)];
        _roads.ForEach(road => AddSegments(road.Nodes, road.Kind));
        return new RoadNetwork([.. _nodes], [.. _segments]) { Gaps = _gaps };
    }

    private void AddSegments(long[] ids, RoadKind kind)
    {
        var pieces = Pieces(ids).ToArray();
        var wayKm = pieces.Sum(piece => piece.Km);
        foreach (var (first, second, km) in pieces)
        {
            Access[] along = [kind.Access, BarrierAt(first), BarrierAt(second)];
            if (along.Max() is not Access.Closed and var access)
            {
                var timed = kind.Over(wayKm) with { Access = access };
                _segments.Add(timed.Between(NumberOf(first), NumberOf(second), km));
            }
        }
    }

    // A cut extract lacks the nodes beyond its edge. A way that leaves it and comes back has a gap.
    private IEnumerable<(int First, int Second, double Km)> Pieces(long[] ids)
    {
        int? last = null;
        var isInGap = false;
        foreach (var index in ids.Select(id => _ids.BinarySearch(id)))
        {
            if (index < 0)
            {
                isInGap = last is not null;
                continue;
            }

            _gaps += isInGap ? 1 : 0;
            if (last is { } before && (bridgesGaps || !isInGap))
            {
                yield return (before, index, StraightLine.Kilometres(PlaceOf(before), PlaceOf(index)));
            }

            last = index;
            isInGap = false;
        }
    }

    private Access BarrierAt(int index) => _barriers.GetValueOrDefault(_ids[index], Access.Open);

    private Point PlaceOf(int index) =>
        new(_places[index].East / UnitsPerDegree, _places[index].North / UnitsPerDegree);

    private int NumberOf(int index)
    {
        if (_numbers[index] == Unnumbered)
        {
            _numbers[index] = _nodes.Count;
            _nodes.Add(PlaceOf(index));
        }

        return _numbers[index];
    }
}
