namespace Cohilp.Formats.Roads.Reading;

/// <summary>What OpenStreetMap's tags of access mean for one way of travelling.</summary>
internal sealed class AccessRules(TravelMode mode)
{
    private static readonly string[] Closed = ["no", "agricultural", "forestry", "emergency", "psv", "bus", "military"];
    private static readonly string[] Local = ["private", "destination", "delivery", "customers", "permit"];

    private static readonly string[] StopWalkers = ["wall", "fence"];
    private static readonly string[] StopBicycles = [.. StopWalkers, "stile", "kissing_gate", "turnstile"];
    private static readonly string[] StopCars =
    [
        .. StopBicycles,
        "bollard",
        "block",
        "jersey_barrier",
        "cycle_barrier",
        "bus_trap",
    ];

    // The first of these that an object has decides.
    private readonly string[] _keys = mode switch
    {
        TravelMode.Car => ["motorcar", "motor_vehicle", "vehicle", "access"],
        TravelMode.Bike => ["bicycle", "vehicle", "access"],
        _ => ["foot", "access"],
    };

    private readonly string[] _blocking = mode switch
    {
        TravelMode.Car => StopCars,
        TravelMode.Bike => StopBicycles,
        _ => StopWalkers,
    };

    /// <summary>Null for an object without a tag of access.</summary>
    public Access? Stated(Tags tags) =>
        _keys.Select(key => tags(key)).OfType<string>().FirstOrDefault() is { } value ? Of(value) : null;

    /// <summary>Whether a tag for this very mode lets it in, as <c>foot=designated</c> does.</summary>
    public bool Invites(Tags tags) => tags(_keys[0]) is { } value && Of(value) != Access.Closed;

    public Access OfNode(Tags tags)
    {
        if (tags("barrier") is not { } barrier)
        {
            return Access.Open;
        }

        var access = Stated(tags) ?? (_blocking.Contains(barrier) ? Access.Closed : Access.Open);
        return access == Access.Open && tags("locked") == "yes" ? Access.Local : access;
    }

    // Of several values, the most open counts.
    private static Access Of(string values) =>
        values
            .Split(';', StringSplitOptions.TrimEntries)
            .Min(value =>
                Closed.Contains(value) ? Access.Closed
                : Local.Contains(value) ? Access.Local
                : Access.Open
            );
}
