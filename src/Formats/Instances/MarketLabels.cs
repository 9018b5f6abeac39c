using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Instances;

/// <summary>What a market says beside its model. It changes no figure, but a report groups and words its figures by it.</summary>
public sealed record MarketLabels
{
    internal const string RoadMapKey = "roadMap";

    public static MarketLabels None { get; } = new();

    /// <summary>The settings among these.</summary>
    internal static string[] Keys { get; } =
    ["currency", "period", "fitted", Spelling.Key(RoadMapKey), .. ForecastRange.Keys.Select(Spelling.Key)];

    /// <summary>Such as € or BRL.</summary>
    public string? Currency { get; init; }

    /// <summary>The time that demand and costs are for, such as "year".</summary>
    public string? Period { get; init; }

    /// <summary>The settings whose values were fitted to observations, such as <c>decay.exponent</c>.</summary>
    public string[] Fitted { get; init; } = [];

    /// <summary>How far a new store's revenue may be from its forecast; null where no back-test says.</summary>
    public ForecastRange? Range { get; init; }

    /// <summary>The column of the customers by which a fit lets weights differ. No file keeps it.</summary>
    public CustomerTraits? Traits { get; init; }

    /// <summary>The name of a folder with the roads from which the market's table of distances was made.</summary>
    internal string? RoadMap { get; init; }

    /// <summary>By a competitor's id.</summary>
    public IReadOnlyDictionary<string, string> Brands { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>What people call the places, each by its <see cref="KeyOf"/>.</summary>
    internal IReadOnlyDictionary<string, string> Names { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>By customer, or empty.</summary>
    public string?[] Districts { get; init; } = [];

    /// <summary>The values of <see cref="Keys"/> that it has.</summary>
    internal IEnumerable<(string Key, string Value)> Settings =>
        from setting in new (string Key, string? Value)[]
        {
            ("currency", Currency),
            ("period", Period),
            ("fitted", string.Join("; ", Fitted)),
            (RoadMapKey, RoadMap),
        }
        where !string.IsNullOrEmpty(setting.Value)
        select (setting.Key, setting.Value);

    internal bool IsEmpty =>
        !Settings.Any() && Range is null && Brands.Count + Names.Count == 0 && Districts.Length == 0;

    /// <param name="list">"customers", "sites" or "competitors".</param>
    /// <param name="id">The place's id in that list.</param>
    internal static string KeyOf(string list, string id) => $"{list}:{id}";

    public string? NameOf(string list, string id) => Names.GetValueOrDefault(KeyOf(list, id));

    internal static bool Takes(Setting setting) => Keys.Contains(Spelling.Key(setting.Key));

    /// <summary>The same with the settings that are given.</summary>
    internal MarketLabels With(Func<string, Setting?> setting) =>
        this with
        {
            Currency = setting("currency")?.Value ?? Currency,
            Period = setting("period")?.Value ?? Period,
            Fitted = setting("fitted")?.Items() ?? Fitted,
            Range = ForecastRange.Read(setting) ?? Range,
            RoadMap = setting(RoadMapKey) is { } folder ? (folder.IsNone ? null : folder.Value) : RoadMap,
        };

    /// <summary>A value that the user overrides is no longer the fitted one, nor the one that was tested.</summary>
    internal MarketLabels Overridden(Setting[] overrides) =>
        this with
        {
            Fitted = [.. Fitted.ExceptBy(overrides.Select(setting => Spelling.Key(setting.Key)), Spelling.Key)],
            Range = overrides.Any(ForecastRange.IsOutdatedBy) ? null : Range,
        };
}
