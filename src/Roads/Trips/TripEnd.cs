using Cohilp.Roads.Networks;

namespace Cohilp.Roads.Trips;

/// <summary>A place that has joined the roads, as the start or the end of a trip.</summary>
/// <param name="Junction">Where it joins.</param>
/// <param name="Road">The segment that it joins.</param>
/// <param name="OffRoad">The ticks between the place and the road.</param>
internal sealed record TripEnd(Junction Junction, Segment Road, int OffRoad)
{
    /// <summary>The nodes that a trip from here can come to first, each with its time.</summary>
    public Arc[] Exits() => Nodes(toFirst: Uses.Backward, toSecond: Uses.Forward);

    /// <summary>The nodes that a trip to here can come from last, each with its time.</summary>
    public Arc[] Entries() => Nodes(toFirst: Uses.Forward, toSecond: Uses.Backward);

    /// <summary>The time of a trip that stays on one segment, and so passes no node.</summary>
    public int Along(TripEnd destination)
    {
        var step = destination.Junction.Part - Junction.Part;
        var isPossible =
            destination.Junction.Segment == Junction.Segment
            && (step == 0 || Road.Allows(step > 0 ? Uses.Forward : Uses.Backward));
        return isPossible ? Ticks.Sum(Time(Math.Abs(step)), destination.OffRoad) : Ticks.Never;
    }

    private int Time(double part) => Ticks.Sum(OffRoad, (int)Math.Round(part * Road.Time));

    // A place right at a node has it whatever the road's direction.
    private Arc[] Nodes(Uses toFirst, Uses toSecond)
    {
        Arc[] first = Road.Allows(toFirst) || Junction.Part == 0 ? [new Arc(Road.From, Time(Junction.Part))] : [];
        Arc[] second = Road.Allows(toSecond) || Junction.Part == 1 ? [new Arc(Road.To, Time(1 - Junction.Part))] : [];
        return [.. first, .. second];
    }
}
