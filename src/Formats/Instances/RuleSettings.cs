using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>The settings <c>rules.NAME.min</c> and <c>rules.NAME.max</c>, and <c>none</c> for one rule or all.</summary>
internal static class RuleSettings
{
    /// <summary>One line of a table makes a rule for each district. This stands between its name and the district's.</summary>
    public const string BeforeDistrict = ": ";

    private const string Prefix = "rules.";

    /// <summary>Null for a setting that is not about rules.</summary>
    public static InstanceParts? Change(InstanceParts parts, Setting setting)
    {
        var key = Spelling.Key(setting.Key);
        if (key == "rules")
        {
            return setting.IsNone ? parts with { StoreRules = [] } : throw OnlyNone(setting);
        }

        if (!key.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return null;
        }

        var field =
            key[key.LastIndexOf('.')..] is (".min" or ".max") and var end && key.Length > Prefix.Length + 3 ? end : "";
        var named = Named(parts, key[Prefix.Length..^field.Length], setting);
        var limit =
            setting.IsNone ? (double?)null
            : field == "" ? throw OnlyNone(setting)
            : setting.Number();
        StoreRule Changed(StoreRule rule) =>
            !named.Contains(rule) ? rule
            : field == ".min" ? rule with { Min = limit }
            : field == ".max" ? rule with { Max = limit }
            : rule with { Min = null, Max = null };

        // A rule whose last limit is lifted goes.
        var kept = parts.StoreRules.Where(rule =>
            !named.Contains(rule) || Changed(rule) is not { Min: null, Max: null }
        );
        return parts with { StoreRules = [.. kept.Select(Changed)] };
    }

    private static InputException OnlyNone(Setting setting) =>
        setting.Fault("only none can be given here; set rules.NAME.min or rules.NAME.max");

    private static HashSet<StoreRule> Named(InstanceParts parts, string key, Setting setting)
    {
        var rules = parts.StoreRules;
        StoreRule[] whole = [.. rules.Where(rule => Spelling.Key(rule.Name) == key)];
        var ofOneLine = rules.Where(rule => Spelling.Key(rule.Name.Split(BeforeDistrict)[0]) == key);
        if (whole.Length > 1)
        {
            throw setting.Fault(
                $"it could mean {Account.SomeQuoted(whole.Select(rule => rule.Name))}; rename all but one"
            );
        }

        HashSet<StoreRule> named = [.. whole.Length > 0 ? whole : ofOneLine];
        return named.Count > 0
            ? named
            : throw setting.Fault(
                rules.IsEmpty
                    ? "the market has no rules"
                    : $"there is no such rule; did you mean {Wording.Quote(Wording.Nearest(key, rules.Select(rule => rule.Name)))}?"
            );
    }
}
