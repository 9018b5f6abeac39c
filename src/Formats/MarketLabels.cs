namespace Cohilp.Formats;

/// <summary>Names that change no figure, by which a report groups and words its figures.</summary>
internal sealed record MarketLabels
{
    public static MarketLabels None { get; } = new();

    /// <summary>The settings among these.</summary>
    public static string[] Keys { get; } = ["currency", "period"];

    /// <summary>Such as € or BRL.</summary>
    public string? Currency { get; init; }

    /// <summary>The time that demand and costs are for, such as "year".</summary>
    public string? Period { get; init; }

    /// <summary>By a competitor's id.</summary>
    public IReadOnlyDictionary<string, string> Brands { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>By customer, or empty.</summary>
    public string?[] Districts { get; init; } = [];

    public static bool Takes(Setting setting) => Keys.Contains(Spelling.Key(setting.Key));

    public static MarketLabels From(Func<string, Setting?> setting) =>
        new() { Currency = setting("currency")?.Value, Period = setting("period")?.Value };
}
