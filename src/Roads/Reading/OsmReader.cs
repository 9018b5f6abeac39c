using System.Runtime.InteropServices;
using Cohilp.Core.Problem;
using Cohilp.Model;
using Cohilp.Roads.Networks;
using OsmSharp;
using OsmSharp.Streams;

namespace Cohilp.Roads.Reading;

/// <summary>Makes a network of an OpenStreetMap extract in one pass, whatever the order of its nodes and ways.</summary>
internal sealed class OsmReader(TravelProfile profile)
{
    /// <summary>All nodes count, also those of buildings. Each takes 16 bytes while the file is read.</summary>
    public const int MostNodes = 100_000_000;

    // OpenStreetMap's own precision.
    private const double UnitsPerDegree = 1e7;
    private const int ObjectsBetweenReports = 50_000;
    private const int Unnumbered = -1;

    private readonly List<long> _ids = [];
    private readonly List<(int East, int North)> _places = [];
    private readonly List<(long[] Nodes, RoadKind Kind)> _roads = [];

    /// <param name="stream">PBF, or else XML.</param>
    /// <param name="isPbf">Which of the two.</param>
    /// <param name="report">Called now and then.</param>
    /// <exception cref="InvalidDataException">It is past the limit, or a node is nowhere on earth.</exception>
    public RoadNetwork Read(Stream stream, bool isPbf, Action report)
    {
        OsmStreamSource source = isPbf ? new PBFOsmStreamSource(stream) : new XmlOsmStreamSource(stream);
        for (var count = 0L; source.MoveNext(ignoreNodes: false, ignoreWays: false, ignoreRelations: true); count++)
        {
            if (count % ObjectsBetweenReports == 0)
            {
                report();
            }

            Take(source.Current());
        }

        return Build();
    }

    private void Take(OsmGeo found)
    {
        if (found is Node { Id: { } id, Longitude: { } east, Latitude: { } north })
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
        else if (
            found is Way { Nodes: { } nodes, Tags: { } tags }
            && profile.KindOf(key => tags.TryGetValue(key, out var value) ? value : null) is { } kind
        )
        {
            _roads.Add((nodes, kind));
        }
    }

    private RoadNetwork Build()
    {
        CollectionsMarshal.AsSpan(_ids).Sort(CollectionsMarshal.AsSpan(_places));
        int[] numbers = [.. Enumerable.Repeat(Unnumbered, _ids.Count)];
        var nodes = new List<Point>();
        int NumberOf(int index)
        {
            if (numbers[index] == Unnumbered)
            {
                numbers[index] = nodes.Count;
                nodes.Add(new Point(_places[index].East / UnitsPerDegree, _places[index].North / UnitsPerDegree));
            }

            return numbers[index];
        }

        var segments = new List<Segment>();
        foreach (var (ids, kind) in _roads)
        {
            // A cut extract lacks the nodes beyond its edge, and their segments are left out.
            var found = Array.ConvertAll(ids, id => _ids.BinarySearch(id));
            foreach (var (first, second) in found.Zip(found.Skip(1)).Where(pair => pair.First >= 0 && pair.Second >= 0))
            {
                var (from, to) = (NumberOf(first), NumberOf(second));
                var minutes = 60 * ClosePairs.Kilometres(nodes[from], nodes[to]) / kind.Speed;
                segments.Add(new Segment(from, to, Ticks.Of(minutes), kind.Uses, kind.Rank));
            }
        }

        return new RoadNetwork([.. nodes], [.. segments]);
    }
}
