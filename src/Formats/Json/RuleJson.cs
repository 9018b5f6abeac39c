using System.Text.Json;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Json;

/// <summary>The <c>rules</c> of an instance.</summary>
internal static class RuleJson
{
    /// <summary>A rule without a name is called by its number.</summary>
    public static ImmutableArray<StoreRule> Read(JsonValue rules) =>
        [.. rules.List(rule => rule, Limits.Rules).Select((rule, index) => Read(rule, Invariant($"rule {index + 1}")))];

    public static void Write(Utf8JsonWriter json, StoreRule rule)
    {
        json.WriteString("name", rule.Name);
        if (rule.Sites is { } sites)
        {
            json.WriteTexts("sites", sites);
        }

        if (rule.Group is not null)
        {
            json.WriteString("group", rule.Group);
        }

        if (rule.Levels is { } levels)
        {
            json.WriteNumbers("levels", levels.Select(level => (double)level));
        }

        if (rule.NewOnly)
        {
            json.WriteBoolean("newOnly", true);
        }

        if (rule.Weights is not null)
        {
            json.WriteStartObject("weights");
            foreach (var (site, weight) in rule.Weights.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            {
                json.WriteNumber(site, weight);
            }

            json.WriteEndObject();
        }

        json.WriteIfGiven("min", rule.Min);
        json.WriteIfGiven("max", rule.Max);
    }

    private static StoreRule Read(JsonValue rule, string defaultName)
    {
        rule.WithKeys("name", "sites", "group", "levels", "newOnly", "weights", "min", "max");
        return new StoreRule(rule.Optional("name")?.Text() ?? defaultName)
        {
            Sites = rule.Optional("sites")?.List(site => site.Text(), Limits.Sites),
            Group = rule.Optional("group")?.Text(),
            Levels = rule.Optional("levels")?.List(level => level.Integer()),
            NewOnly = rule.Optional("newOnly")?.Boolean() ?? false,
            Weights = rule.Optional("weights")?.Map(weight => weight.Number()),
            Min = rule.Optional("min")?.Number(),
            Max = rule.Optional("max")?.Number(),
        };
    }
}
