namespace Cohilp.Model;

/// <summary>
/// Writes an instance as the solvers see it. A <i>blueprint</i> is one way and one year to build at a site, with all that the store would
/// inherit written into it. To the solvers each blueprint is a site of its own, and a rule lets only one of a site's open. So
/// no bound has to know of designs or of phases. A site's blueprints follow each other and keep its id, which keeps the order that breaks ties.
/// </summary>
internal static class Blueprints
{
    /// <summary>The instance itself where each site is its own only blueprint.</summary>
    public static Instance Of(Instance instance)
    {
        if (!AreNeeded(instance))
        {
            return instance;
        }

        var stores = instance
            .Sites.Where(site => site.Open is not null)
            .ToDictionary(site => site.Id, StringComparer.Ordinal);
        var bySite = instance
            .Sites.Select(site => At(instance, site, stores.GetValueOrDefault(site.Replaces ?? "")))
            .ToArray();
        int[] places = [.. bySite.SelectMany((blueprints, place) => blueprints.Select(_ => place))];
        return new Instance(
            instance.Parts with
            {
                Sites = [.. bySite.SelectMany(blueprints => blueprints)],
                Distances = instance.Distances.WithSitesAt(places),
                Designs = [],
                Stated = instance,
                IsDerived = true,
            }
        );
    }

    /// <summary>How many there are at most, without making them.</summary>
    public static long Count(Instance instance) =>
        !AreNeeded(instance)
            ? instance.Sites.Length
            : instance.Sites.Sum(site =>
                (long)Math.Max(1, Ways(instance, site).Count() * YearsAt(instance, site).Length)
            );

    /// <summary>The designs that a store at a site may take at a level, counted from 1. Null stands for taking none.</summary>
    public static IEnumerable<Design?> DesignsAt(Instance instance, Site site, int level)
    {
        IEnumerable<Design?> ofLevel = instance.Designs.Where(design => design.Suits(level));
        return !site.Allows(level) ? []
            : site.Open is not null || !ofLevel.Any() ? [null]
            : ofLevel.Where(design => site.Designs?.Contains(design?.Name ?? "") != false);
    }

    /// <summary>Whether some store at a site and a level would take its size from that level.</summary>
    public static bool MayBeSized(Instance instance, Site site, int level) =>
        site.Attractiveness is null && DesignsAt(instance, site, level).Any(design => design?.Attractiveness is null);

    /// <summary>The years in which a store may open at a site. Today's stores stand from the start, and change only then.</summary>
    public static int[] YearsAt(Instance instance, Site site) =>
        [
            .. Enumerable
                .Range(1, site is { Open: null, Replaces: null } ? Math.Max(1, instance.Phases.Length) : 1)
                .Where(year => site.Open is not null || site.Years?.Contains(year) != false),
        ];

    private static bool AreNeeded(Instance instance) =>
        instance.Parts.Stated is null
        && (
            !instance.Designs.IsEmpty
            || instance.Phases.Length > 1
            || instance.Sites.Any(site => site.Years is not null)
            || LevelsDiffer(instance)
            || (
                instance.Sites.Any(site => site.Replaces is not null)
                && instance.Sites.Any(site => !site.Attributes.IsEmpty)
            )
        );

    private static bool LevelsDiffer(Instance instance) =>
        instance.Levels.Any(level => level.Appeal != 1 || !level.Attributes.IsEmpty);

    // A blueprint has one appeal, so where levels differ in theirs, each level needs a blueprint of its own.
    private static IEnumerable<(Design? Design, int[] Levels)> Ways(Instance instance, Site site)
    {
        var levelsDiffer = LevelsDiffer(instance);
        var ways =
            from level in Enumerable.Range(1, instance.Levels.Length)
            from design in DesignsAt(instance, site, level)
            group level by (design, levelsDiffer ? level : 0) into way
            select (way.Key.design, way.ToArray());
        return ways;
    }

    // A site where nothing can open keeps its place, since the competitor may still reply there.
    private static Site[] At(Instance instance, Site site, Site? replaced) =>
        [
            .. Ways(instance, site)
                .Select(way => Built(instance, site, replaced, way.Design, way.Levels))
                .SelectMany(built => YearsAt(instance, site).Select(year => built with { Opens = year }))
                .DefaultIfEmpty(site with { Levels = [] }),
        ];

    private static Site Built(Instance instance, Site site, Site? replaced, Design? design, int[] levels)
    {
        var level = instance.Levels[levels[0] - 1];
        ImmutableArray<double>? Raised(ImmutableArray<double>? own, Func<Level, double> usual, double? more) =>
            more > 0 ? [.. instance.Levels.Select((each, index) => (own?[index] ?? usual(each)) + more.Value)] : own;

        return site with
        {
            Design = design?.Name,
            Designs = null,
            Levels = [.. levels],
            Attractiveness = site.Attractiveness ?? design?.Attractiveness,
            Appeal = site.StatedAppeal ?? replaced?.StatedAppeal ?? level.Appeal,
            Attributes = level
                .Attributes.SetItems(replaced?.Attributes ?? [])
                .SetItems(design?.Attributes ?? [])
                .SetItems(site.Attributes),
            FixedCost = Raised(site.FixedCost, each => each.FixedCost, design?.FixedCost),
            Investment = Raised(site.Investment, each => each.Investment, design?.Investment),
        };
    }
}
