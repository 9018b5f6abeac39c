using System.Text.RegularExpressions;
using Cohilp.Roads.Networks;

namespace Cohilp.Roads.Reading;

internal enum TravelMode
{
    Car,
    Bike,
    Walk,
}

/// <summary>How a road can be travelled.</summary>
/// <param name="Speed">In km/h.</param>
/// <param name="Uses">What its segments allow.</param>
/// <param name="Rank">See <see cref="Segment.Rank"/>.</param>
internal readonly record struct RoadKind(double Speed, Uses Uses, byte Rank);

/// <summary>What OpenStreetMap's tags mean for one way of travelling. docs/roads.md states these rules.</summary>
/// <param name="mode">The way of travelling.</param>
/// <param name="ownSpeeds">The user's km/h by kind of highway, where 0 closes it.</param>
internal sealed partial class TravelProfile(TravelMode mode, IReadOnlyDictionary<string, double> ownSpeeds)
{
    public const string Ferry = "ferry";

    private const double FerrySpeed = 5;
    private const double WalkingSpeed = 5;
    private const double CyclingSpeed = 15;
    private const double PartOfSpeedLimit = 0.8;
    private const double KmInMile = 1.609344;

    private static readonly Dictionary<string, double> CarSpeeds = new()
    {
        ["motorway"] = 90,
        ["motorway_link"] = 45,
        ["trunk"] = 85,
        ["trunk_link"] = 40,
        ["primary"] = 65,
        ["primary_link"] = 30,
        ["secondary"] = 55,
        ["secondary_link"] = 25,
        ["tertiary"] = 40,
        ["tertiary_link"] = 20,
        ["unclassified"] = 25,
        ["residential"] = 25,
        ["service"] = 15,
        ["living_street"] = 10,
    };

    private static readonly string[] Paths = ["cycleway", "path", "track"];
    private static readonly string[] Footways = ["footway", "pedestrian", "steps"];
    private static readonly string[] Closed = ["no", "private", "agricultural", "forestry", "emergency", "psv"];
    private static readonly string[] MainRoads = ["motorway", "trunk", "primary", "secondary", "tertiary"];

    // The first of these that a way has decides.
    private readonly string[] _accessKeys = mode switch
    {
        TravelMode.Car => ["motorcar", "motor_vehicle", "vehicle", "access"],
        TravelMode.Bike => ["bicycle", "vehicle", "access"],
        _ => ["foot", "access"],
    };

    /// <summary>The kinds that have a speed in some mode.</summary>
    public static IEnumerable<string> Highways => [.. CarSpeeds.Keys, .. Paths, .. Footways, Ferry];

    /// <summary>In km/h, between a place and its road.</summary>
    public static double OffRoadSpeed(TravelMode mode) => mode == TravelMode.Car ? 15 : WalkingSpeed;

    /// <summary>Null for a way that cannot be travelled.</summary>
    /// <param name="tag">A tag's value by its key, or null.</param>
    public RoadKind? KindOf(Func<string, string?> tag)
    {
        var highway = tag("route") == Ferry ? Ferry : tag("highway");
        if (highway is null || Closed.Contains(_accessKeys.Select(tag).FirstOrDefault(value => value is not null)))
        {
            return null;
        }

        var speed = ownSpeeds.TryGetValue(highway, out var own) ? own : Speed(highway, tag("maxspeed"));
        var mayJoin = highway != Ferry && !IsMotorway(highway) && tag("tunnel") is null or "no";
        var rank = Array.FindIndex(MainRoads, main => highway.StartsWith(main, StringComparison.Ordinal));
        return speed > 0
            ? new RoadKind(
                speed,
                Directions(tag) | (mayJoin ? Uses.Joining : Uses.None),
                (byte)(rank < 0 ? MainRoads.Length : rank)
            )
            : null;
    }

    private static bool IsMotorway(string highway) => highway.StartsWith("motorway", StringComparison.Ordinal);

    [GeneratedRegex("^(?<number>[1-9][0-9]{0,8}) ?(?<miles>mph)?$")]
    private static partial Regex PlainLimit();

    private double Speed(string highway, string? limit)
    {
        if (highway == Ferry)
        {
            return FerrySpeed;
        }

        if (mode == TravelMode.Car)
        {
            return !CarSpeeds.TryGetValue(highway, out var usual) ? 0
                : limit is null || PlainLimit().Match(limit) is not { Success: true } plain ? usual
                : PartOfSpeedLimit
                    * int.Parse(plain.Groups["number"].Value, CultureInfo.InvariantCulture)
                    * (plain.Groups["miles"].Success ? KmInMile : 1);
        }

        // A bicycle is pushed where it may not be ridden.
        var isRidable = (CarSpeeds.ContainsKey(highway) && !IsMotorway(highway)) || Paths.Contains(highway);
        return isRidable && mode == TravelMode.Bike ? CyclingSpeed
            : isRidable || Footways.Contains(highway) ? WalkingSpeed
            : 0;
    }

    private Uses Directions(Func<string, string?> tag)
    {
        var isImplied = tag("highway") == "motorway" || tag("junction") is "roundabout" or "circular";
        var oneway = mode switch
        {
            TravelMode.Walk => "no",
            TravelMode.Bike => tag("oneway:bicycle") ?? tag("oneway"),
            _ => tag("oneway"),
        };
        return (oneway ?? (isImplied ? "yes" : "no")) switch
        {
            "yes" or "1" or "true" => Uses.Forward,
            "-1" => Uses.Backward,
            _ => Uses.Forward | Uses.Backward,
        };
    }
}
