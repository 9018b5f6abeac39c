namespace Cohilp.Tests;

/// <summary>How a store is built, by the plain reading of the rules.</summary>
internal readonly record struct Way(Design? Design, int? Year = null)
{
    public int Opens => Year ?? 1;

    /// <summary>Those of a site at a level, where 0 is closed.</summary>
    public static Way[] All(Instance instance, Site site, int level)
    {
        if (level == 0 || site.Open is not null)
        {
            return [default];
        }

        Design?[] ofLevel = [.. instance.Designs.Where(design => design.Levels?.Contains(level) != false)];
        var phases = site.Replaces is null ? Math.Max(1, instance.Horizon?.Phases.Length ?? 0) : 1;
        return
        [
            .. from design in ofLevel.DefaultIfEmpty()
            where design is null || site.Designs?.Contains(design.Name) != false
            from year in Enumerable.Range(1, phases)
            where site.Years?.Contains(year) != false
            select new Way(design, instance.Horizon is null ? null : year),
        ];
    }

    public static Way Of(Instance instance, Facility store) =>
        new(instance.Designs.FirstOrDefault(design => design.Name == store.Design), store.Opens);

    public Facility Facility(string site, int level) => new(site, level) { Design = Design?.Name, Opens = Year };
}
