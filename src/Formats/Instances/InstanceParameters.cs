using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Instances;

/// <summary>Changes an instance by keys such as <c>decay.offset</c> and <c>levels.express.fixedCost</c>.</summary>
public static class InstanceParameters
{
    /// <summary>The fault of a setting that does not exist begins with this.</summary>
    public const string UnknownKey = "unknown key";

    /// <summary>A level's number from its number or its name, or null.</summary>
    public static int? FindLevel(IReadOnlyList<Level> levels, string text)
    {
        var number = NumberText.Readings(text) is var (withPoint, withComma) ? withPoint ?? withComma : null;
        int[] named =
        [
            .. Enumerable
                .Range(1, levels.Count)
                .Where(level => Spelling.Key(levels[level - 1].Name ?? $"level{level}") == Spelling.Key(text)),
        ];
        return number >= 1 && number <= levels.Count && number % 1 == 0 ? (int)number
            : named is [var only] ? only
            : null;
    }

    public static string LevelChoices(IReadOnlyList<Level> levels) =>
        string.Join(
            ", ",
            levels.Select(
                (level, index) => level.Name is null ? $"{index + 1}" : $"{index + 1} or {Wording.Quote(level.Name)}"
            )
        );

    public static Instance Apply(Instance instance, IReadOnlyList<Setting> settings, Action<string>? warn) =>
        settings.Count == 0 ? instance : Apply(instance.Parts, settings, [], warn);

    /// <param name="parts">
    /// What to change. It need be valid only with the changes, such as a budget that limits sizes.
    /// </param>
    /// <param name="settings">The changes.</param>
    /// <param name="otherKeys">Further keys to suggest for one that is unknown.</param>
    /// <param name="warn">Told of a change that some sites or customers override.</param>
    /// <exception cref="InstanceException">The parts have a fault that is not the settings' doing.</exception>
    internal static Instance Apply(
        InstanceParts parts,
        IReadOnlyList<Setting> settings,
        IEnumerable<string> otherKeys,
        Action<string>? warn
    )
    {
        parts = CandidateGrid.From(settings)?.AddTo(parts, _ => true) ?? parts;
        var changed = settings
            .Where(setting => !CandidateGrid.Takes(setting))
            .Aggregate(parts, (sofar, setting) => Change(sofar, setting, otherKeys, warn));
        var lacking = changed.Reaction switch
        {
            { Stores: InstanceFields.NotGiven } => "stores",
            { Level: InstanceFields.NotGiven } => "level",
            { Attractiveness: InstanceFields.NotGiven } => "attractiveness",
            _ => null,
        };
        if (lacking is not null)
        {
            throw settings
                .Last(setting => Spelling.Key(setting.Key).StartsWith("reaction", StringComparison.Ordinal))
                .Fault($"a reaction needs reaction.{lacking} too");
        }

        if (changed.Horizon is { Years: InstanceFields.NotGiven })
        {
            const string Cause = "a horizon needs the setting horizon.years too";
            throw settings.LastOrDefault(EntrySettings.IsOfHorizon)?.Fault(Cause)
                ?? new InputException($"phases: {Cause}");
        }

        try
        {
            return new Instance(changed);
        }
        catch (InstanceException error) when (settings.Count > 0)
        {
            if (FaultOf(parts) == error.Message)
            {
                throw;
            }

            var key = Spelling.Key(error.Key ?? error.List);
            var culprit = settings.LastOrDefault(setting =>
                Spelling.Key(setting.Key).Contains(key, StringComparison.Ordinal)
            );
            throw culprit?.Fault(error.Cause) ?? (FaultOf(parts) is null ? settings[^1].Fault(error.Message) : error);
        }
    }

    private static string? FaultOf(InstanceParts parts)
    {
        try
        {
            _ = new Instance(parts);
            return null;
        }
        catch (InstanceException error)
        {
            return error.Message;
        }
    }

    private static InstanceParts Change(
        InstanceParts parts,
        Setting setting,
        IEnumerable<string> otherKeys,
        Action<string>? warn
    )
    {
        if (InstanceFields.Whole.Settable(setting.Key) is { } ofWhole)
        {
            WarnOfOverrides(setting, ofWhole.Key, InstanceFields.Customers, parts.Customers, "customer", warn);
            var isAuto = AutoValues.IsAuto(setting) && ofWhole.Key == "decay.offset";
            return ofWhole.Change(
                parts,
                isAuto ? setting with { Number = () => AutoValues.Offset(parts, setting) } : setting,
                parts.Levels
            );
        }

        if (Spelling.Key(setting.Key) == "reaction")
        {
            return setting.IsNone
                ? parts with
                {
                    Reaction = null,
                }
                : throw setting.Fault(
                    "only none can be given here; set reaction.stores, reaction.level and reaction.attractiveness"
                );
        }

        if (
            (
                RuleSettings.Change(parts, setting)
                ?? EntrySettings.Change(parts, setting)
                ?? CompetitorDistances.Change(parts, setting)
                ?? WeightSettings.Change(parts, setting, warn)
            ) is
            { } changed
        )
        {
            return changed;
        }

        var (level, field) = LevelField(parts.Levels, setting.Key) ?? throw Unknown(parts.Levels, setting, otherKeys);
        WarnOfOverrides(setting, field.Key, InstanceFields.Sites, parts.Sites ?? [], "site", warn);
        if (AutoValues.IsAuto(setting) && field.Key is "minAttractiveness" or "maxAttractiveness")
        {
            var sizes = AutoValues.Sizes(parts, level, setting);
            setting = setting with { Number = field.Key == "minAttractiveness" ? sizes.Min : sizes.Max };
        }

        return parts with
        {
            Levels = parts.Levels.SetItem(level - 1, field.Change(parts.Levels[level - 1], setting, parts.Levels)),
        };
    }

    // A customer overrides the market's value, and a site its level's, by a field of the same key.
    private static void WarnOfOverrides<T>(
        Setting setting,
        string key,
        FieldTable<T> fields,
        IEnumerable<T> records,
        string noun,
        Action<string>? warn
    )
    {
        static string Plain(string name) => Spelling.Key(name).Replace(".", "", StringComparison.Ordinal);
        var own = fields.FirstOrDefault(field => Plain(field.Key) == Plain(key));
        if (own is not null && records.Count(record => own.Get(record) is not null) is > 0 and var count)
        {
            warn?.Invoke(
                $"{setting.Key} does not change the {Wording.Count(count, noun)} with {(key[0] is 'a' or 'i' ? "an" : "a")} {key} of their own."
            );
        }
    }

    // levels.LEVEL.FIELD, LEVEL.FIELD or FIELD2; with one level, FIELD alone.
    private static (int Level, InstanceField<Level> Field)? LevelField(ImmutableArray<Level> levels, string key)
    {
        const string prefix = "levels.";
        key = Spelling.Key(key);
        key = key.StartsWith(prefix, StringComparison.Ordinal) ? key[prefix.Length..] : key;
        var dot = key.LastIndexOf('.');
        var (level, field) =
            dot >= 0 ? (key[..dot], key[(dot + 1)..])
            : key is [.., >= '1' and <= '9'] ? (key[^1..], key[..^1])
            : (levels.Length == 1 ? "1" : "?", key);
        return FindLevel(levels, level) is { } number && InstanceFields.Levels.Settable(field) is { } match
            ? (number, match)
            : null;
    }

    private static InputException Unknown(ImmutableArray<Level> levels, Setting setting, IEnumerable<string> otherKeys)
    {
        var ofLevels = levels.SelectMany(
            (level, index) =>
                InstanceFields.Levels.SettingKeys.Select(field => $"levels.{level.Name ?? $"{index + 1}"}.{field}")
        );
        var nearest = Wording.Nearest(
            setting.Key,
            [
                .. InstanceFields.Whole.SettingKeys,
                "reaction",
                CompetitorDistances.Key,
                .. CandidateGrid.Keys,
                .. otherKeys,
                .. ofLevels,
            ]
        );
        return setting.Fault($"{UnknownKey}; did you mean {Wording.Quote(nearest)}?");
    }
}
