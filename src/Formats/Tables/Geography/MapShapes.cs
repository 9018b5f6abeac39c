using Cohilp.Model;

namespace Cohilp.Formats.Tables.Geography;

/// <summary>Outlines that serve only the map, in the coordinates of the instance. An area is a list of rings.</summary>
/// <param name="Customers">
/// By customer, its area, which may have no rings. Empty if no customer came as a polygon.
/// </param>
/// <param name="BackgroundAreas">Such as land.</param>
/// <param name="BackgroundLines">Such as roads.</param>
public sealed record MapShapes(Point[][][] Customers, Point[][][] BackgroundAreas, Point[][] BackgroundLines)
{
    public static MapShapes None { get; } = new([], [], []);

    /// <summary>For a market whose distances come from roads.</summary>
    public Travel.RoadMap? Roads { get; init; }

    public bool IsEmpty => Customers.Length + BackgroundAreas.Length + BackgroundLines.Length == 0;
}
