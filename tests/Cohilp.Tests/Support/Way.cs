namespace Cohilp.Tests;

/// <summary>How a store is built, by the plain reading of the rules.</summary>
internal readonly record struct Way(Design? Design)
{
    /// <summary>Those of a site at a level, where 0 is closed.</summary>
    public static Way[] All(Instance instance, Site site, int level)
    {
        Design[] ofLevel = [.. instance.Designs.Where(design => design.Levels?.Contains(level) != false)];
        return level == 0 || site.Open is not null || ofLevel.Length == 0
            ? [default]
            :
            [
                .. ofLevel
                    .Where(design => site.Designs?.Contains(design.Name) != false)
                    .Select(design => new Way(design)),
            ];
    }

    public static Way Of(Instance instance, Facility store) =>
        new(instance.Designs.FirstOrDefault(design => design.Name == store.Design));

    public Facility Facility(string site, int level) => new(site, level) { Design = Design?.Name };
}
