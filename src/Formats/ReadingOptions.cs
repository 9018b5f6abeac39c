namespace Cohilp.Formats;

/// <summary>How <see cref="InstanceFile.Load"/> reads a market.</summary>
public sealed record ReadingOptions
{
    /// <summary>Keys and values that override the file's, such as <c>decay.offset</c>.</summary>
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    /// <summary>Told of each warning at once, also where an error follows.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Told how far a long step has come, such as preparing roads. It may be called from any thread.</summary>
    public Action<string>? Progress { get; init; }
}
