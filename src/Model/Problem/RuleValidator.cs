using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>Checks the changes to today's stores and the user's rules: that all which they name exists.</summary>
internal sealed class RuleValidator
{
    private readonly Instance _instance;
    private readonly Lazy<Dictionary<string, Site>> _sites;
    private readonly Lazy<Dictionary<string, int>> _groupSizes;

    private RuleValidator(Instance instance)
    {
        _instance = instance;
        _sites = new(() =>
            instance
                .Sites.Where(site => site.Id is not null)
                .DistinctBy(site => site.Id)
                .ToDictionary(site => site.Id, StringComparer.Ordinal)
        );
        _groupSizes = new(() => instance.Sites.SelectMany(site => site.Groups).CountBy(group => group).ToDictionary());
    }

    public static void CheckSites(Instance instance)
    {
        var validator = new RuleValidator(instance);
        foreach (var (number, site) in instance.Sites.Index())
        {
            validator.CheckSite(new DataPlace("sites", number, site.Id), site);
        }
    }

    public static void Check(Instance instance)
    {
        var validator = new RuleValidator(instance);
        new DataPlace("minNew").Amount(null, instance.MinNew ?? 0);
        new DataPlace("maxClosed").Amount(null, instance.MaxClosed ?? 0);
        validator.CheckRules();
        validator.CheckSpacing();
        validator.CheckLoss();
    }

    private Site Find(DataPlace at, string key, string id) =>
        _sites.Value.GetValueOrDefault(id) ?? throw at.Unknown(key, "site", id, _sites.Value.Keys);

    private void CheckSite(DataPlace at, Site site)
    {
        at.Amount("closingCost", site.ClosingCost);
        if (site.Open is null && (site.MayClose || site.ClosingCost > 0))
        {
            throw at.Fault(site.MayClose ? "mayClose" : "closingCost", "only a store that is open today can close");
        }

        if (site.Groups.IsDefault || site.Groups.Any(string.IsNullOrWhiteSpace))
        {
            throw at.Fault("groups", "a group has no name");
        }

        if (site.Replaces is not { } replaced)
        {
            return;
        }

        if (site.Open is not null)
        {
            throw at.Fault("replaces", "only a candidate can replace a store, but this one is open today");
        }

        if (Find(at, "replaces", replaced).Open is null)
        {
            throw at.Fault("replaces", $"{Wording.Quote(replaced)} is not open today, so there is nothing to replace");
        }
    }

    private void CheckRules()
    {
        var rules = _instance.StoreRules;
        if (rules.Length > Limits.Rules)
        {
            throw new DataPlace("rules").Fault(
                null,
                Invariant($"{rules.Length:N0} is past the limit of {Limits.Rules:N0}")
            );
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        var terms = 0L;
        foreach (var (number, rule) in rules.Index())
        {
            var at = new DataPlace("rules", number);
            at.OwnName("rule", rule.Name, names);
            CheckMembers(at, rule);
            CheckRange(at, rule);
            terms += rule.Sites?.Length
                ?? rule.Weights?.Count
                ?? (rule.Group is null ? _instance.Sites.Length : _groupSizes.Value[rule.Group]);
            if (terms > Limits.RuleTerms)
            {
                throw at.Fault(
                    null,
                    Invariant($"the rules together count past the limit of {Limits.RuleTerms:N0} sites")
                );
            }
        }
    }

    private void CheckMembers(DataPlace at, StoreRule rule)
    {
        foreach (var id in rule.Sites ?? [])
        {
            Find(at, "sites", id);
        }

        foreach (var id in rule.Weights?.Keys.Order(StringComparer.Ordinal).ToArray() ?? [])
        {
            Find(at, "weights", id);
            at.Finite("weights", rule.Weights?[id] ?? 0);
        }

        foreach (var level in rule.Levels ?? [])
        {
            at.LevelNumber("levels", level, _instance);
        }

        if (rule.Group is { } group && !_groupSizes.Value.ContainsKey(group))
        {
            throw at.Unknown("group", "site in the group", group, _groupSizes.Value.Keys);
        }
    }

    private static void CheckRange(DataPlace at, StoreRule rule)
    {
        at.Finite("min", rule.Min ?? 0);
        at.Finite("max", rule.Max ?? 0);
        if (rule.Min is null && rule.Max is null)
        {
            throw at.Fault(null, $"the rule {Wording.Quote(rule.Name)} limits nothing; give it a min or a max");
        }

        if (rule.Max < rule.Min)
        {
            throw at.Fault("max", Invariant($"{rule.Max} is below the minimum, {rule.Min}"));
        }
    }

    private void CheckSpacing()
    {
        if (_instance.Spacing is not { } spacing)
        {
            return;
        }

        var at = new DataPlace("spacing");
        at.Amount(null, spacing);
        if (_instance.Sites.FirstOrDefault(site => site.Location is null) is { } unplaced)
        {
            throw at.Fault(
                null,
                $"it is measured in a straight line, but site {Wording.Quote(unplaced.Id)} has no coordinates"
            );
        }

        if (ClosePairs.Within(_instance, spacing).Skip(Limits.ClosePairs).Any())
        {
            throw at.Fault(
                null,
                Invariant(
                    $"the pairs of sites that are closer than {spacing} are past the limit of {Limits.ClosePairs:N0}; "
                ) + "check its unit, or use fewer sites"
            );
        }
    }

    private void CheckLoss()
    {
        if (_instance.MaxLoss is not { } loss)
        {
            return;
        }

        var at = new DataPlace("maxLoss");
        if (loss is not (>= 0 and <= 1))
        {
            throw at.Fault(null, Invariant($"must be a share from 0 to 1, such as 0.05 for 5%, but is {loss}"));
        }

        foreach (var (index, level) in _instance.Levels.Index())
        {
            var unsized = _instance.Sites.FirstOrDefault(site => Blueprints.MayBeSized(_instance, site, index + 1));
            if (unsized is not null && level.MinAttractiveness < level.MaxAttractiveness)
            {
                throw at.Fault(
                    null,
                    $"it needs every attractiveness of ours fixed, but that of site {Wording.Quote(unsized.Id)} is not. "
                        + $"Give {_instance.LevelName(index + 1)} a minimum equal to its maximum, "
                        + "or its sites their own attractiveness"
                );
            }
        }
    }
}
