namespace Cohilp.Core.Problem;

/// <summary>What a replacement takes from the store that it replaces.</summary>
internal static class Replacements
{
    /// <summary>A replacement without coordinates stands at the store that it replaces.</summary>
    public static ImmutableArray<Site>? Placed(ImmutableArray<Site>? given)
    {
        static bool LacksPlace(Site site) => site is { Replaces: not null, Location: null };

        if (given is not { } sites || !sites.Any(LacksPlace))
        {
            return given;
        }

        var byId = sites.ToLookup(site => site.Id, StringComparer.Ordinal);
        Point? PlaceOf(string? id) => byId[id ?? ""].FirstOrDefault()?.Location;
        return [.. sites.Select(site => LacksPlace(site) ? site with { Location = PlaceOf(site.Replaces) } : site)];
    }
}
