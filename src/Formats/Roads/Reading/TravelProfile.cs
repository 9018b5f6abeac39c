using System.Text.RegularExpressions;

namespace Cohilp.Formats.Roads.Reading;

internal enum TravelMode
{
    Car,
    Bike,
    Walk,
}

/// <summary>The value of an object's tag, or null.</summary>
internal delegate string? Tags(string key);

/// <summary>What OpenStreetMap's tags mean for one way of travelling. docs/roads.md states these rules.</summary>
/// <param name="mode">The way of travelling.</param>
/// <param name="ownSpeeds">The user's km/h by kind of highway, where 0 closes it.</param>
internal sealed partial class TravelProfile(TravelMode mode, IReadOnlyDictionary<string, double> ownSpeeds)
{
    public const string Ferry = "ferry";
    public const double KmInMile = 1.609344;

    private const double FerrySpeed = 5;
    private const double WalkingSpeed = 5;
    private const double CyclingSpeed = 15;
    private const double PartOfSpeedLimit = 0.8;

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
        ["road"] = 25,
        ["service"] = 15,
        ["living_street"] = 10,
    };

    private static readonly string[] Paths = ["cycleway", "path", "track"];
    private static readonly string[] Footways = ["footway", "pedestrian", "steps"];
    private static readonly string[] Unbuilt = ["proposed", "construction", "abandoned", "razed"];
    private static readonly string[] MainRoads = ["motorway", "trunk", "primary", "secondary", "tertiary"];

    private readonly AccessRules _access = new(mode);

    /// <summary>The kinds that have a speed in some mode.</summary>
    public static IEnumerable<string> Highways => [.. CarSpeeds.Keys, .. Paths, .. Footways, Ferry];

    public TravelMode Mode => mode;

    /// <summary>In km/h, what no road makes one exceed.</summary>
    public double TopSpeed =>
        mode switch
        {
            TravelMode.Car => double.PositiveInfinity,
            TravelMode.Bike => CyclingSpeed,
            _ => WalkingSpeed,
        };

    /// <summary>In km/h, between a place and its road.</summary>
    public static double OffRoadSpeed(TravelMode mode) => mode == TravelMode.Car ? 15 : WalkingSpeed;

    public Access AccessOfNode(Tags tags) => _access.OfNode(tags);

    /// <summary>Null for a way that cannot be travelled.</summary>
    public RoadKind? KindOf(Tags tags)
    {
        var highway = tags("route") == Ferry ? Ferry : tags("highway");
        if (highway is null)
        {
            return null;
        }

        var access = AccessOfWay(highway, tags);
        var oneway = Oneway(tags);
        var forward = oneway is "-1" ? 0 : Speed(highway, tags, "maxspeed:forward");
        var backward = oneway is "yes" or "1" or "true" ? 0 : Speed(highway, tags, "maxspeed:backward");
        if (access == Access.Closed || oneway == "reversible" || forward + backward == 0)
        {
            return null;
        }

        var isApart = Has(tags, "tunnel") || Has(tags, "bridge") || Has(tags, "motorroad");
        var rank = Array.FindIndex(MainRoads, main => highway.StartsWith(main, StringComparison.Ordinal));
        return new RoadKind(forward, backward)
        {
            Access = access,
            MayBeJoined = highway != Ferry && !IsMotorway(highway) && !isApart,
            Rank = (byte)(rank < 0 ? MainRoads.Length : rank),
            Minutes = highway == Ferry && !ownSpeeds.ContainsKey(Ferry) ? Duration(tags("duration")) : null,
        };
    }

    private static bool Has(Tags tags, string key) => tags(key) is not (null or "no");

    private static bool IsMotorway(string highway) => highway.StartsWith("motorway", StringComparison.Ordinal);

    private static double? Duration(string? text)
    {
        var clock = Clock().Match(text ?? "");
        int Part(string unit) =>
            clock.Groups[unit].Success ? int.Parse(clock.Groups[unit].Value, CultureInfo.InvariantCulture) : 0;
        var minutes = (60 * Part("hours")) + Part("minutes") + (Part("seconds") / 60.0);
        return minutes > 0 ? minutes : null;
    }

    private static double? Limit(string? text)
    {
        if (text is null || PlainLimit().Match(text) is not { Success: true } plain)
        {
            return null;
        }

        var number = int.Parse(plain.Groups["number"].Value, CultureInfo.InvariantCulture);
        return plain.Groups["miles"].Success ? number * KmInMile : number;
    }

    [GeneratedRegex("^(?<number>[1-9][0-9]{0,8}) ?((?<miles>mph)|km/h|kmh|kph)?$")]
    private static partial Regex PlainLimit();

    [GeneratedRegex("^((?<hours>[0-9]{1,4}):)?(?<minutes>[0-9]{1,6})(:(?<seconds>[0-9]{1,2}))?$")]
    private static partial Regex Clock();

    private Access AccessOfWay(string highway, Tags tags)
    {
        if (mode != TravelMode.Car)
        {
            var isForMotors = Has(tags, "motorroad") && !_access.Invites(tags);
            return isForMotors ? Access.Closed : _access.Stated(tags) ?? Access.Open;
        }

        if (tags("service") == "emergency_access")
        {
            return Access.Closed;
        }

        // A ferry that names its passengers and says nothing of cars takes none.
        var isForPassengers = highway == Ferry && (tags("foot") ?? tags("bicycle")) is not null;
        return _access.Stated(tags) ?? (isForPassengers ? Access.Closed : Access.Open);
    }

    private double Speed(string highway, Tags tags, string directedLimit)
    {
        if (ownSpeeds.TryGetValue(highway, out var own))
        {
            return own;
        }

        if (highway == Ferry)
        {
            return FerrySpeed;
        }

        if (mode != TravelMode.Car)
        {
            return SpeedWithoutMotor(highway, tags);
        }

        return CarSpeeds.TryGetValue(highway, out var usual)
            ? PartOfSpeedLimit * Limit(tags(directedLimit) ?? tags("maxspeed")) ?? usual
            : 0;
    }

    private double SpeedWithoutMotor(string highway, Tags tags)
    {
        var isInvited = _access.Invites(tags) && !Unbuilt.Contains(highway);
        var isRidable =
            isInvited || Paths.Contains(highway) || (CarSpeeds.ContainsKey(highway) && !IsMotorway(highway));
        if (!isRidable && !Footways.Contains(highway))
        {
            return 0;
        }

        // A bicycle is pushed where it may not be ridden.
        var isPushed = !isRidable || highway == "steps" || tags("bicycle") == "dismount";
        return isPushed ? WalkingSpeed : TopSpeed;
    }

    private string Oneway(Tags tags)
    {
        var isImplied = tags("highway") == "motorway" || tags("junction") is "roundabout" or "circular";
        var stated = mode switch
        {
            TravelMode.Walk => "no",
            TravelMode.Bike => tags("oneway:bicycle") ?? tags("oneway"),
            _ => tags("oneway"),
        };
        return stated ?? (isImplied ? "yes" : "no");
    }
}
