namespace Cohilp.Model;

/// <summary>A point of demand.</summary>
/// <param name="Id">Text, unique among customers.</param>
/// <param name="Location">May be null only with a distance matrix.</param>
/// <param name="Demand">Buying power for each service; there are as many services as levels.</param>
public sealed record Customer(string Id, Point? Location, ImmutableArray<double> Demand)
{
    /// <summary>Where it chooses otherwise than the rest of the market.</summary>
    public CustomerChoice Choice { get; init; }

    /// <summary>How steeply pull falls with distance for it. Null keeps the market's <see cref="Decay.Exponent"/>.</summary>
    public double? DecayExponent { get; init; }

    /// <summary>Its own weights, which replace the market's of the same name.</summary>
    public ImmutableDictionary<string, double> AttributeWeights { get; init; } = [];

    /// <summary>The names of the futures in which it exists, or null for all.</summary>
    public ImmutableArray<string>? Futures { get; init; }

    /// <summary>The first year in which it exists.</summary>
    public int Opens { get; init; } = 1;

    /// <summary>The yearly rate at which its demand grows. Null keeps the <see cref="Horizon.Growth"/> of the market.</summary>
    public double? Growth { get; init; }
}
