using Cohilp.Formats.Tables;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Formats;

/// <summary>Changes an instance by keys such as <c>decay.offset</c> and <c>levels.express.fixedCost</c>.</summary>
internal static class InstanceParameters
{
    // Stands for a number of a reaction that no setting has given yet.
    private const int NotGiven = int.MinValue;

    private static readonly Dictionary<string, Func<InstanceParts, Setting, InstanceParts>> Changes = new()
    {
        ["name"] = (parts, to) => parts with { Name = to.Value },
        ["hierarchy"] = (parts, to) => parts with { Hierarchy = to.OneOf<Hierarchy>() },
        ["decay.function"] = (parts, to) =>
            parts with
            {
                Decay = parts.Decay with { Function = to.OneOf<DecayFunction>() },
            },
        ["decay.exponent"] = (parts, to) => parts with { Decay = parts.Decay with { Exponent = to.Number() } },
        ["decay.offset"] = (parts, to) =>
            parts with
            {
                Decay = parts.Decay with
                {
                    Offset = AutoValues.IsAuto(to) ? AutoValues.Offset(parts, to) : to.Number(),
                },
            },
        ["choice.ours"] = (parts, to) => parts with { Choice = parts.Choice with { Ours = to.StoreCount() } },
        ["choice.theirs"] = (parts, to) => parts with { Choice = parts.Choice with { Theirs = to.StoreCount() } },
        ["choice.together"] = (parts, to) =>
            parts with
            {
                Choice = parts.Choice with { Together = to.IsNone ? null : to.StoreCount() },
            },
        ["choice.maxDistance"] = (parts, to) =>
            parts with
            {
                Choice = parts.Choice with { MaxDistance = to.IsNone ? null : to.Number() },
            },
        ["choice.outside"] = (parts, to) => parts with { Choice = parts.Choice with { Outside = to.Number() } },
        ["choice.attractivenessExponent"] = (parts, to) =>
            parts with
            {
                Choice = parts.Choice with { AttractivenessExponent = to.Number() },
            },
        ["sizing"] = (parts, to) => parts with { Sizing = to.OneOf<Sizing>() },
        ["maxNew"] = (parts, to) => parts with { MaxNew = to.IsNone ? null : to.Whole() },
        ["budget"] = (parts, to) => parts with { Budget = to.IsNone ? null : to.Number() },
        ["minNew"] = (parts, to) => parts with { MinNew = to.IsNone ? null : to.Whole() },
        ["maxClosed"] = (parts, to) => parts with { MaxClosed = to.IsNone ? null : to.Whole() },
        ["spacing"] = (parts, to) => parts with { Spacing = to.IsNone ? null : to.Number() },
        ["maxLoss"] = (parts, to) => parts with { MaxLoss = to.IsNone ? null : to.Number() },
        ["reaction"] = (parts, to) =>
            to.IsNone
                ? parts with
                {
                    Reaction = null,
                }
                : throw to.Fault(
                    "only none can be given here; set reaction.stores, reaction.level and reaction.attractiveness"
                ),
        ["reaction.stores"] = (parts, to) => parts with { Reaction = ReactionOf(parts) with { Stores = to.Whole() } },
        ["reaction.level"] = (parts, to) =>
            parts with
            {
                Reaction = ReactionOf(parts) with
                {
                    Level = FindLevel(parts.Levels, to.Value)
                        ?? throw to.Fault($"the levels are {LevelChoices(parts.Levels)}"),
                },
            },
        ["reaction.attractiveness"] = (parts, to) =>
            parts with
            {
                Reaction = ReactionOf(parts) with { Attractiveness = to.Number() },
            },
    };

    private static readonly Dictionary<string, Func<Level, Setting, Level>> LevelChanges = new()
    {
        ["fixedCost"] = (level, to) => level with { FixedCost = to.Number() },
        ["attractivenessCost"] = (level, to) => level with { AttractivenessCost = to.Number() },
        ["minAttractiveness"] = (level, to) => level with { MinAttractiveness = to.Number() },
        ["maxAttractiveness"] = (level, to) =>
            level with
            {
                MaxAttractiveness = to.IsNone ? double.PositiveInfinity : to.Number(),
            },
        ["minOpen"] = (level, to) => level with { MinOpen = to.Whole() },
        ["maxOpen"] = (level, to) => level with { MaxOpen = to.IsNone ? null : to.Whole() },
        ["investment"] = (level, to) => level with { Investment = to.Number() },
        ["attractivenessInvestment"] = (level, to) => level with { AttractivenessInvestment = to.Number() },
    };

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
    public static Instance Apply(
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
            { Stores: NotGiven } => "stores",
            { Level: NotGiven } => "level",
            { Attractiveness: NotGiven } => "attractiveness",
            _ => null,
        };
        if (lacking is not null)
        {
            throw settings
                .Last(setting => Spelling.Key(setting.Key).StartsWith("reaction", StringComparison.Ordinal))
                .Fault($"a reaction needs reaction.{lacking} too");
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

    private static Reaction ReactionOf(InstanceParts parts) =>
        parts.Reaction ?? new Reaction(NotGiven, parts.Levels.Length == 1 ? 1 : NotGiven, NotGiven);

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

    private static string? Known(IEnumerable<string> keys, string key) =>
        keys.FirstOrDefault(known => Spelling.Key(known) == Spelling.Key(key));

    private static InstanceParts Change(
        InstanceParts parts,
        Setting setting,
        IEnumerable<string> otherKeys,
        Action<string>? warn
    )
    {
        if (Known(Changes.Keys, setting.Key) is { } key)
        {
            WarnOfOverrides(parts, setting, key, warn);
            return Changes[key](parts, setting);
        }

        if (RuleSettings.Change(parts, setting) is { } ruled)
        {
            return ruled;
        }

        var (level, field) = LevelField(parts.Levels, setting.Key) ?? throw Unknown(parts.Levels, setting, otherKeys);
        WarnOfOverrides(parts, setting, field, warn);
        if (AutoValues.IsAuto(setting) && field is "minAttractiveness" or "maxAttractiveness")
        {
            var sizes = AutoValues.Sizes(parts, level, setting);
            setting = setting with { Number = field == "minAttractiveness" ? sizes.Min : sizes.Max };
        }
        return parts with
        {
            Levels = parts.Levels.SetItem(level - 1, LevelChanges[field](parts.Levels[level - 1], setting)),
        };
    }

    private static void WarnOfOverrides(InstanceParts parts, Setting setting, string key, Action<string>? warn)
    {
        var sites = parts.Sites ?? [];
        var (own, kind) = key switch
        {
            "fixedCost" => (sites.Count(site => site.FixedCost is not null), "site"),
            "attractivenessCost" => (sites.Count(site => site.AttractivenessCost is not null), "site"),
            "investment" => (sites.Count(site => site.Investment is not null), "site"),
            "choice.ours" => (parts.Customers.Count(customer => customer.Choice.Ours is not null), "customer"),
            "choice.theirs" => (parts.Customers.Count(customer => customer.Choice.Theirs is not null), "customer"),
            "choice.outside" => (parts.Customers.Count(customer => customer.Choice.Outside is not null), "customer"),
            "choice.together" => (parts.Customers.Count(customer => customer.Choice.Together is not null), "customer"),
            "choice.maxDistance" => (
                parts.Customers.Count(customer => customer.Choice.MaxDistance is not null),
                "customer"
            ),
            "decay.exponent" => (parts.Customers.Count(customer => customer.DecayExponent is not null), "customer"),
            _ => (0, ""),
        };
        if (own > 0)
        {
            warn?.Invoke(
                $"{setting.Key} does not change the {Wording.Count(own, kind)} with "
                    + $"{(key[0] is 'a' or 'i' ? "an" : "a")} {key} of their own."
            );
        }
    }

    // levels.LEVEL.FIELD, LEVEL.FIELD or FIELD2; with one level, FIELD alone.
    private static (int Level, string Field)? LevelField(ImmutableArray<Level> levels, string key)
    {
        const string prefix = "levels.";
        key = Spelling.Key(key);
        key = key.StartsWith(prefix, StringComparison.Ordinal) ? key[prefix.Length..] : key;
        var dot = key.LastIndexOf('.');
        var (level, field) =
            dot >= 0 ? (key[..dot], key[(dot + 1)..])
            : key is [.., >= '1' and <= '9'] ? (key[^1..], key[..^1])
            : (levels.Length == 1 ? "1" : "?", key);
        return FindLevel(levels, level) is { } number && Known(LevelChanges.Keys, field) is { } match
            ? (number, match)
            : null;
    }

    private static InputException Unknown(ImmutableArray<Level> levels, Setting setting, IEnumerable<string> otherKeys)
    {
        var ofLevels = levels.SelectMany(
            (level, index) => LevelChanges.Keys.Select(field => $"levels.{level.Name ?? $"{index + 1}"}.{field}")
        );
        var nearest = Wording.Nearest(setting.Key, [.. Changes.Keys, .. CandidateGrid.Keys, .. otherKeys, .. ofLevels]);
        return setting.Fault($"unknown key; did you mean {Wording.Quote(nearest)}?");
    }
}
