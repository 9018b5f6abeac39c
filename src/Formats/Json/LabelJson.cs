using System.Text.Json;
using Cohilp.Formats.Instances;
using Cohilp.Model;

namespace Cohilp.Formats.Json;

/// <summary>The key <c>labels</c> of an instance.</summary>
public static class LabelJson
{
    public const string Key = "labels";

    public static MarketLabels Read(JsonValue root, Instance instance)
    {
        if (root.Optional(Key) is not { } labels)
        {
            return MarketLabels.None;
        }

        labels.WithKeys(
            "currency",
            "period",
            "fitted",
            ForecastRange.Key,
            MarketLabels.RoadMapKey,
            "brands",
            "districts",
            "names"
        );
        ImmutableDictionary<string, string> ById(string key) => labels.Optional(key)?.Map(name => name.Text()) ?? [];
        var districts = ById("districts");
        return new MarketLabels
        {
            Currency = labels.Optional("currency")?.Text(),
            Period = labels.Optional("period")?.Text(),
            Fitted = [.. labels.Optional("fitted")?.List(key => key.Text()) ?? []],
            Range = labels.Optional(ForecastRange.Key)?.WithKeys("low", "high", "stores") is { } range
                ? ForecastRange.Checked(
                    range["low"].Number(),
                    range["high"].Number(),
                    range["stores"].Whole(),
                    range.Fault
                )
                : null,
            RoadMap = labels.Optional(MarketLabels.RoadMapKey)?.Text(),
            Brands = ById("brands"),
            Names = ById("names"),
            Districts = districts.IsEmpty
                ? []
                : [.. instance.Customers.Select(customer => districts.GetValueOrDefault(customer.Id))],
        };
    }

    public static void Write(Utf8JsonWriter json, MarketLabels labels, Instance instance)
    {
        if (labels.IsEmpty)
        {
            return;
        }

        json.WriteStartObject(Key);
        foreach (var (key, value) in (labels with { Fitted = [] }).Settings)
        {
            json.WriteString(key, value);
        }

        if (labels.Fitted.Length > 0)
        {
            json.WriteTexts("fitted", labels.Fitted);
        }

        WriteRange(json, labels.Range);

        WriteById(
            json,
            "brands",
            instance.Competitors.Select(rival => (rival.Id, labels.Brands.GetValueOrDefault(rival.Id)))
        );
        WriteById(json, "districts", instance.Customers.Select(customer => customer.Id).Zip(labels.Districts));
        WriteById(
            json,
            "names",
            labels
                .Names.OrderBy(name => name.Key, StringComparer.Ordinal)
                .Select(name => (name.Key, (string?)name.Value))
        );
        json.WriteEndObject();
    }

    public static void WriteRange(Utf8JsonWriter json, ForecastRange? range)
    {
        if (range is not null)
        {
            json.WriteStartObject(ForecastRange.Key);
            json.WriteNumber("low", range.Low);
            json.WriteNumber("high", range.High);
            json.WriteNumber("stores", range.Stores);
            json.WriteEndObject();
        }
    }

    private static void WriteById(Utf8JsonWriter json, string key, IEnumerable<(string Id, string? Name)> entries)
    {
        if (entries.Where(entry => entry.Name is not null).ToList() is [_, ..] named)
        {
            json.WriteStartObject(key);
            named.ForEach(entry => json.WriteString(entry.Id, entry.Name));
            json.WriteEndObject();
        }
    }
}
