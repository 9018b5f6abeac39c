namespace Cohilp.Model.Problem;

/// <summary>What a replacement takes from the store that it replaces.</summary>
public static class Replacements
{
    /// <summary>A replacement that states no place or no appeal has that of the store that it replaces.</summary>
    public static ImmutableArray<Site>? Completed(ImmutableArray<Site>? given)
    {
        if (given is not { } sites || sites.All(site => site.Replaces is null))
        {
            return given;
        }

        var byId = sites.ToLookup(site => site.Id, StringComparer.Ordinal);
        Site Complete(Site site) =>
            site.Replaces is { } id && byId[id].FirstOrDefault() is { } store
                ? site with
                {
                    Location = site.Location ?? store.Location,
                    InheritedAppeal = store.Appeal,
                }
                : site;
        return [.. sites.Select(Complete)];
    }
}
