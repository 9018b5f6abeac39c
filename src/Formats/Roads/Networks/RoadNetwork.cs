using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Roads.Networks;

/// <summary>What a segment allows.</summary>
[Flags]
internal enum Uses : byte
{
    None = 0,

    /// <summary>A place may join the network here.</summary>
    Joining = 1,

    /// <summary>A trip may pass here on its way between other roads.</summary>
    Through = 2,
}

/// <summary>A straight piece of road between two nodes.</summary>
/// <param name="From">Its first node.</param>
/// <param name="To">Its second node.</param>
/// <param name="Forward">The <see cref="Ticks"/> from the first to the second, which may be never.</param>
/// <param name="Backward">Those the other way.</param>
/// <param name="Uses">What it allows.</param>
/// <param name="Rank">For drawing: 0 is a motorway, and higher numbers are lesser roads.</param>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Segment(int From, int To, int Forward, int Backward, Uses Uses, byte Rank)
{
    public bool Allows(Uses use) => (Uses & use) != 0;
}

/// <summary>Roads as nodes and segments.</summary>
/// <param name="Nodes">Longitudes and latitudes.</param>
/// <param name="Segments">Those of one road follow each other.</param>
internal sealed record RoadNetwork(Point[] Nodes, Segment[] Segments)
{
    public const double KmPerDegree = StraightLine.EarthRadius * Math.PI / 180;

    /// <summary>How often a road breaks off and goes on elsewhere, because its file lacks the nodes between.</summary>
    public int Gaps { get; init; }

    public double Kilometres(Segment segment) => StraightLine.Kilometres(Nodes[segment.From], Nodes[segment.To]);

    /// <summary>For each node, the arcs that leave it, or else those that arrive.</summary>
    public ArcLists Arcs(bool arriving)
    {
        IEnumerable<(int, Arc)> All()
        {
            foreach (var segment in Segments)
            {
                if ((arriving ? segment.Backward : segment.Forward) is < Ticks.Never and var atFirst)
                {
                    yield return (segment.From, new Arc(segment.To, atFirst));
                }

                if ((arriving ? segment.Forward : segment.Backward) is < Ticks.Never and var atSecond)
                {
                    yield return (segment.To, new Arc(segment.From, atSecond));
                }
            }
        }

        return ArcLists.Of(Nodes.Length, All());
    }
}
