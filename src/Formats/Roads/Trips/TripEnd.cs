using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Trips;

/// <summary>A place that has joined the roads, as the start or the end of a trip.</summary>
/// <param name="Junction">Where it joins.</param>
/// <param name="Road">The segment that it joins.</param>
/// <param name="OffRoad">The ticks between the place and the road.</param>
internal sealed record TripEnd(Junction Junction, Segment Road, int OffRoad)
{
    /// <summary>The nodes that a trip from here can come to first, each with its time.</summary>
    public Arc[] Exits(TripStages stages) => Nodes(stages.Leaving(Road), Road.Backward, Road.Forward);

    /// <summary>The nodes that a trip to here can come from last, each with its time.</summary>
    public Arc[] Entries(TripStages stages) => Nodes(stages.Arriving(Road), Road.Forward, Road.Backward);

    /// <summary>The time of a trip that stays on one segment, and so passes no node.</summary>
    public int Along(TripEnd destination)
    {
        if (destination.Junction.Segment != Junction.Segment)
        {
            return Ticks.Never;
        }

        var step = destination.Junction.Part - Junction.Part;
        return Ticks.Sum(Time(Math.Abs(step), step > 0 ? Road.Forward : Road.Backward), destination.OffRoad);
    }

    // A place right at a node has it whatever the road's direction.
    private int Time(double part, int whole) =>
        whole == Ticks.Never && part > 0 ? Ticks.Never : Ticks.Sum(OffRoad, (int)Math.Round(part * whole));

    private Arc[] Nodes(Segment staged, int paceAtFirst, int paceAtSecond)
    {
        Arc[] both =
        [
            new Arc(staged.From, Time(Junction.Part, paceAtFirst)),
            new Arc(staged.To, Time(1 - Junction.Part, paceAtSecond)),
        ];
        return Array.FindAll(both, arc => arc.Time < Ticks.Never);
    }
}
