using Cohilp.Core.Problem;
using Cohilp.Model;

namespace Cohilp.Roads.Networks;

/// <summary>What a segment allows.</summary>
[Flags]
internal enum Uses : byte
{
    None = 0,
    Forward = 1,
    Backward = 2,

    /// <summary>A place may join the network here.</summary>
    Joining = 4,
}

/// <summary>A straight piece of road between two nodes.</summary>
/// <param name="From">Its first node.</param>
/// <param name="To">Its second node.</param>
/// <param name="Time">In <see cref="Ticks"/>.</param>
/// <param name="Uses">What it allows.</param>
/// <param name="Rank">For drawing: 0 is a motorway, and higher numbers are lesser roads.</param>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Segment(int From, int To, int Time, Uses Uses, byte Rank)
{
    public bool Allows(Uses use) => (Uses & use) != 0;
}

/// <summary>Roads as nodes and segments.</summary>
/// <param name="Nodes">Longitudes and latitudes.</param>
/// <param name="Segments">Those of one road follow each other.</param>
internal sealed record RoadNetwork(Point[] Nodes, Segment[] Segments)
{
    public const double KmPerDegree = ClosePairs.EarthRadius * Math.PI / 180;

    public double Kilometres(Segment segment) => ClosePairs.Kilometres(Nodes[segment.From], Nodes[segment.To]);

    /// <summary>For each node, the arcs that leave it, or else those that arrive.</summary>
    public ArcLists Arcs(bool arriving)
    {
        IEnumerable<(int, Arc)> All()
        {
            foreach (var segment in Segments)
            {
                if (segment.Allows(arriving ? Uses.Backward : Uses.Forward))
                {
                    yield return (segment.From, new Arc(segment.To, segment.Time));
                }

                if (segment.Allows(arriving ? Uses.Forward : Uses.Backward))
                {
                    yield return (segment.To, new Arc(segment.From, segment.Time));
                }
            }
        }

        return ArcLists.Of(Nodes.Length, All());
    }
}
