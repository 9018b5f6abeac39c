using Cohilp.Model;

namespace Cohilp.Cli.Serve.Http;

/// <summary>What the live map serves, and where.</summary>
/// <param name="Workspace">The folder for scenarios and uploads.</param>
internal sealed record MapServerOptions(string Workspace)
{
    /// <summary>Whether the workspace holds nothing else, so that it may be closed to other users even if it exists.</summary>
    public bool OwnsWorkspace { get; init; }

    /// <summary>The market to open first, if any.</summary>
    public string? Market { get; init; }

    /// <summary>Its settings from the command line.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>0 takes a free one.</summary>
    public int Port { get; init; }

    /// <summary>An address with {z}, {x} and {y} for a map to draw under the market.</summary>
    public string? Tiles { get; init; }

    /// <summary>Whose that map is.</summary>
    public string? TileCredit { get; init; }

    /// <exception cref="InputException">The address is none of tiles.</exception>
    public string? TileOrigin()
    {
        if (Tiles is null)
        {
            return null;
        }

        string[] parts = ["{z}", "{x}", "{y}"];
        var isSound =
            parts.All(Tiles.Contains)
            && parts.Aggregate(Tiles, (rest, part) => rest.Replace(part, "")).IndexOf('{') < 0;
        return isSound && Uri.TryCreate(Tiles, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? $"{address.Scheme}://{address.Authority}"
            : throw new InputException(
                "--tiles needs an address such as https://HOST/{z}/{x}/{y}.png, with no other braces"
            );
    }
}
