namespace Cohilp.Checker.Markets;

/// <summary>
/// One way to build at a site, with all that the store would inherit. A certificate's sites are blueprints. They follow the order
/// of the instance's sites, and within a site that of <see cref="Ways"/>.
/// </summary>
/// <param name="Place">The number of its site in the instance.</param>
/// <param name="Site">That site, with the blueprint's levels, size, appeal and attributes.</param>
/// <param name="Design">Null if it takes none.</param>
/// <param name="Opens">The first year in which its store stands.</param>
internal sealed record Blueprint(int Place, Site Site, Design? Design, int Opens)
{
    /// <summary>Whether its costs are those of all years already, as a region's shares are.</summary>
    public bool HasPresentCosts { get; init; }

    public static Blueprint[] AllOf(Instance instance)
    {
        var stores = instance
            .Sites.Where(site => site.Open is not null)
            .ToDictionary(site => site.Id, StringComparer.Ordinal);
        return
        [
            .. from site in instance.Sites.Index()
            let replaced = stores.GetValueOrDefault(site.Item.Replaces ?? "")
            let years = YearsAt(instance, site.Item)
            let ways = from way in Ways(instance, site.Item)
            from year in years
            select (way.Design, way.Levels, year)
            from way in ways.DefaultIfEmpty((Design: null, Levels: [], year: 1))
            select new Blueprint(
                site.Index,
                Built(instance, site.Item, replaced, way.Design, way.Levels),
                way.Design,
                way.year
            ),
        ];
    }

    // They come in the order in which each is first met, level by level and within a level by design.
    private static IEnumerable<(Design? Design, int[] Levels)> Ways(Instance instance, Site site)
    {
        IEnumerable<Design?> DesignsOf(int level)
        {
            Design?[] ofLevel = [.. instance.Designs.Where(design => design.Levels?.Contains(level) != false)];
            return site.Open is not null || ofLevel.Length == 0
                ? [null]
                : ofLevel.Where(design => site.Designs?.Contains(design?.Name ?? "") != false);
        }

        var levelsDiffer = instance.Levels.Any(level => level.Appeal != 1 || !level.Attributes.IsEmpty);
        var ways =
            from level in Enumerable.Range(1, instance.Levels.Length)
            where site.Open is { } open ? open == level : site.Levels?.Contains(level) != false
            from design in DesignsOf(level)
            group level by (design, levelsDiffer ? level : 0) into way
            select (way.Key.design, way.ToArray());
        return ways;
    }

    private static int[] YearsAt(Instance instance, Site site) =>
        site.Open is not null
            ? [1]
            :
            [
                .. Enumerable
                    .Range(1, site.Replaces is null ? Math.Max(1, instance.Horizon?.Phases.Length ?? 0) : 1)
                    .Where(year => site.Years?.Contains(year) != false),
            ];

    private static Site Built(Instance instance, Site site, Site? replaced, Design? design, int[] levels)
    {
        var level = instance.Levels[levels.FirstOrDefault(1) - 1];
        var attributes = site
            .Attributes.Concat(design?.Attributes ?? [])
            .Concat(replaced?.Attributes ?? [])
            .Concat(level.Attributes);
        return site with
        {
            Levels = [.. levels],
            Attractiveness = site.Attractiveness ?? design?.Attractiveness,
            Appeal = site.StatedAppeal ?? replaced?.StatedAppeal ?? level.Appeal,
            Attributes = attributes.DistinctBy(attribute => attribute.Key).ToImmutableDictionary(),
        };
    }
}
