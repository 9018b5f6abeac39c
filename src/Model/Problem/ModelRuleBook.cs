using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>
/// For each of the <see cref="ModelRules"/>: how to tell that an instance uses it, and what a message calls it.
/// </summary>
public static class ModelRuleBook
{
    public const ModelRules EveryChoice =
        ModelRules.AnyChoice
        | ModelRules.Together
        | ModelRules.MaxDistance
        | ModelRules.OwnDecay
        | ModelRules.Attributes;

    /// <summary>The rules that the scorers and the site rules know between them.</summary>
    public const ModelRules Scored =
        ModelRules.ManyLevels
        | EveryChoice
        | ModelRules.OwnAttractiveness
        | ModelRules.PerStoreSizing
        | ModelRules.MaxNew
        | ModelRules.Budget
        | ModelRules.ChangesToStores
        | ModelRules.MinNew
        | ModelRules.StoreRules
        | ModelRules.Spacing
        | ModelRules.MaxLoss
        | ModelRules.Designs
        | ModelRules.Margin
        | Outlook;

    internal const ModelRules Outlook = ModelRules.Futures | ModelRules.Years;

    private static readonly (ModelRules Rule, string Name, Func<Instance, bool> IsUsedBy)[] Entries =
    [
        (ModelRules.ManyLevels, "more than two levels", instance => instance.Levels.Length > 2),
        (ModelRules.SeveralOfOurs, "choice.ours above 1", instance =>
            instance.Customers.Any(customer => instance.OursOf(customer) > 1)
        ),
        (ModelRules.SeveralOfTheirs, "choice.theirs above 1", instance =>
            instance.Customers.Any(customer => instance.TheirsOf(customer) > 1)
        ),
        (ModelRules.OutsideOption, "choice.outside", instance =>
            instance.Customers.Any(customer => instance.OutsideOf(customer) > 0)
        ),
        (ModelRules.Together, "choice.together", instance =>
            instance.Customers.Any(customer => ChainsCrowdEachOther(instance, customer))
        ),
        (ModelRules.MaxDistance, "choice.maxDistance", instance =>
            instance.Customers.Any(customer => double.IsFinite(instance.MaxDistanceOf(customer)))
        ),
        (ModelRules.OwnDecay, "a customer's decayExponent", instance =>
            instance.Customers.Any(customer => instance.ExponentOf(customer) != instance.Decay.Exponent)
        ),
        (ModelRules.Appeal, "appeal", instance =>
            instance.Sites.Any(site => site.Appeal != 1)
            || instance.Levels.Any(level => level.Appeal != 1)
            || instance.Competitors.Any(rival => rival.Appeal != 1)
        ),
        (ModelRules.AttractivenessExponent, "choice.attractivenessExponent", instance =>
            instance.Choice.AttractivenessExponent != 1
        ),
        (ModelRules.OwnAttractiveness, "a site's own attractiveness", instance =>
            instance.Sites.Any(site => site.Attractiveness is not null)
        ),
        (ModelRules.PerStoreSizing, "per-store sizing", instance => instance.Sizing == Sizing.PerStore),
        (ModelRules.MaxNew, "maxNew", instance => instance.MaxNew is not null),
        (ModelRules.Budget, "a budget", instance => instance.Budget is not null),
        (ModelRules.ChangesToStores, "mayClose or replaces", instance =>
            instance.Sites.Any(site => site.MayClose || site.Replaces is not null)
        ),
        (ModelRules.MinNew, "minNew", instance => instance.MinNew is not null),
        (ModelRules.StoreRules, "rules", instance => !instance.StoreRules.IsEmpty),
        (ModelRules.Spacing, "spacing", instance => instance.Spacing is not null),
        (ModelRules.MaxLoss, "maxLoss", instance => instance.MaxLoss is not null),
        (ModelRules.Reaction, "a reaction", instance => instance.Reaction is not null),
        (ModelRules.Attributes, "attributeWeights", instance =>
            !instance.AttributeWeights.IsEmpty || instance.Customers.Any(customer => !customer.AttributeWeights.IsEmpty)
        ),
        (ModelRules.Designs, "designs", instance => !instance.Designs.IsEmpty),
        (ModelRules.Margin, "a margin", instance => instance.Margin != 1),
        (ModelRules.Futures, "futures", instance => !instance.Futures.IsEmpty),
        (ModelRules.Years, "a horizon or opening years", instance =>
            instance.Horizon is not null
            || instance.Customers.Any(customer => customer.Opens > 1)
            || instance.Competitors.Any(rival => rival.Opens > 1)
            || instance.Sites.Any(site => site.Years is not null)
        ),
    ];

    internal static ModelRules UsedBy(Instance instance, ModelRules among = ModelRules.All) =>
        Entries
            .Where(entry => among.HasFlag(entry.Rule) && entry.IsUsedBy(instance))
            .Aggregate(ModelRules.None, (all, entry) => all | entry.Rule);

    internal static string Describe(ModelRules rules) =>
        string.Join(", or ", Entries.Where(entry => rules.HasFlag(entry.Rule)).Select(entry => entry.Name));

    /// <summary>Refuses, by name, the rules of an instance that a solver does not take.</summary>
    internal static void Check(
        string solver,
        ModelRules takes,
        Instance instance,
        string remedy = "Use search or auto."
    )
    {
        var refused = instance.Rules & ~takes;
        if (refused != ModelRules.None)
        {
            throw new SolverException(
                $"{solver} cannot take {Describe(refused)}, which {Wording.Quote(instance.Name)} has. " + remedy
            );
        }
    }

    private static bool ChainsCrowdEachOther(Instance instance, Customer customer)
    {
        var rivals = instance.Competitors.Length + Math.Min(instance.Reaction?.Stores ?? 0, instance.Sites.Length);
        return instance.TogetherOf(customer)
            < Math.Min(instance.ListedOursOf(customer), instance.Sites.Length)
                + Math.Min(instance.ListedTheirsOf(customer), rivals);
    }
}
