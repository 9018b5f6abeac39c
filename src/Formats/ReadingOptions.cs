using System.ComponentModel;
using Cohilp.Formats.Messages;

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

    /// <summary>Further settings, from a page. They may name no file outside the market.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyDictionary<string, string> ConfinedSettings { get; init; } =
        ImmutableDictionary<string, string>.Empty;

    /// <summary>Whether the market's own settings may name none either.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsConfined { get; init; }

    internal Setting[] Overrides() =>
        [
            .. Settings?.Select(pair => Setting.FromCommandLine(pair.Key, pair.Value)) ?? [],
            .. ConfinedSettings.Select(pair =>
                Setting.FromCommandLine(pair.Key, pair.Value, "the setting") with
                {
                    IsConfined = true,
                }
            ),
        ];
}
