using Cohilp.Formats.Roads.Networks;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.HPRtree;

namespace Cohilp.Formats.Tables.Travel;

/// <summary>Joins the end of a line to another line that it touches, or misses by a hair, on the same level.</summary>
internal static class LooseEnds
{
    // About 30 cm. Rounding to six decimals moves a vertex by less, and no two roads lie closer.
    private const double ToleranceDegrees = 2.7e-6;

    /// <param name="drawn">The network.</param>
    /// <param name="ends">The nodes at which a line ends.</param>
    /// <param name="heights">By node, its level.</param>
    public static RoadNetwork Joined(RoadNetwork drawn, int[] ends, double[] heights)
    {
        Coordinate PlaceOf(int node) => new(drawn.Nodes[node].X, drawn.Nodes[node].Y);
        var index = new HPRtree<int>();
        Array.ForEach(ends, end => index.Insert(new Envelope(PlaceOf(end)), end));

        IEnumerable<Segment> Pieces(Segment segment)
        {
            var line = new LineSegment(PlaceOf(segment.From), PlaceOf(segment.To));
            var box = new Envelope(line.P0, line.P1);
            box.ExpandBy(ToleranceDegrees);
            var stops =
                from end in index.Query(box)
                where end != segment.From && end != segment.To && line.Distance(PlaceOf(end)) <= ToleranceDegrees
                let part = line.SegmentFraction(PlaceOf(end))
                where Math.Abs(heights[end] - double.Lerp(heights[segment.From], heights[segment.To], part)) < 0.25
                orderby part, end
                select (Node: end, Part: part);
            (int Node, double Part)[] path = [(segment.From, 0), .. stops, (segment.To, 1)];
            return path.Zip(path.Skip(1), (first, second) =>
                Piece(segment, first.Node, second.Node, second.Part - first.Part)
            );
        }

        return drawn with
        {
            Segments = [.. drawn.Segments.SelectMany(Pieces)],
        };
    }

    private static Segment Piece(Segment whole, int from, int to, double part)
    {
        int PartOf(int time) => time == Ticks.Never ? time : (int)Math.Round(part * time);
        return whole with { From = from, To = to, Forward = PartOf(whole.Forward), Backward = PartOf(whole.Backward) };
    }
}
