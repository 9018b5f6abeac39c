using Cohilp.Formats.Roads.Networks;

namespace Cohilp.Formats.Roads.Reading;

/// <summary>Who may use a road, from the most open to the least.</summary>
internal enum Access
{
    Open,

    /// <summary>Only those whose trip starts or ends there.</summary>
    Local,
    Closed,
}

/// <summary>How a road can be travelled.</summary>
/// <param name="Forward">The km/h in the order of its nodes; 0 where that is forbidden.</param>
/// <param name="Backward">The km/h the other way.</param>
internal readonly record struct RoadKind(double Forward, double Backward)
{
    public Access Access { get; init; }

    public bool MayBeJoined { get; init; }

    /// <summary>See <see cref="Segment.Rank"/>.</summary>
    public byte Rank { get; init; }

    /// <summary>The time of the whole road, as a ferry's timetable gives it. It comes before the speeds.</summary>
    public double? Minutes { get; init; }

    /// <summary>The same with the speeds that its minutes come to.</summary>
    /// <param name="km">The length of the whole road.</param>
    public RoadKind Over(double km) => Minutes is { } minutes && km > 0 ? At(60 * km / minutes) : this;

    /// <summary>The same with one speed for the directions that it allows.</summary>
    public RoadKind At(double speed) =>
        this with
        {
            Forward = Forward > 0 ? speed : 0,
            Backward = Backward > 0 ? speed : 0,
        };

    public Segment Between(int from, int to, double km)
    {
        int TimeAt(double speed) => speed > 0 ? Ticks.Of(60 * km / speed) : Ticks.Never;
        var uses = (Access == Access.Open ? Uses.Through : Uses.None) | (MayBeJoined ? Uses.Joining : Uses.None);
        return new Segment(from, to, TimeAt(Forward), TimeAt(Backward), uses, Rank);
    }
}
