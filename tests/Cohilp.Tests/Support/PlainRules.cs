using Cohilp.Model.Problem;
using Store = Cohilp.Tests.PlainModel.Store;

namespace Cohilp.Tests;

/// <summary>The changes to today's stores and the user's rules, read as plainly as possible.</summary>
internal static class PlainRules
{
    private const double Slack = 1e-9;

    public static bool AreKept(Instance instance, Store[] stores)
    {
        Site[] sites = [.. stores.Select(store => instance.Sites[store.Site])];
        return sites.CountBy(site => site.Replaces ?? site.Id).All(family => family.Value == 1)
            && Closed(instance, stores).All(site => site.MayClose)
            && !(Closed(instance, stores).Count() > instance.MaxClosed)
            && !(sites.Count(site => site is { Open: null, Replaces: null }) < instance.MinNew)
            && instance.StoreRules.All(rule => Keeps(instance, rule, stores))
            && (instance.Spacing is null || sites.All(site => sites.All(other => AreSpaced(instance, site, other))))
            && SparesStores(instance, stores);
    }

    public static IEnumerable<Site> Closed(Instance instance, Store[] stores) =>
        instance.Sites.Where(site =>
            site.Open is not null
            && stores.Select(store => instance.Sites[store.Site]).All(open => (open.Replaces ?? open.Id) != site.Id)
        );

    private static bool Keeps(Instance instance, StoreRule rule, Store[] stores)
    {
        var count = (
            from store in stores
            let site = instance.Sites[store.Site]
            where rule.Sites?.Contains(site.Id) != false && rule.Levels?.Contains(store.Level) != false
            where (rule.Group is null || site.Groups.Contains(rule.Group)) && (!rule.NewOnly || site.Open is null)
            select rule.Weights?.GetValueOrDefault(site.Id) ?? 1
        ).Sum();
        return !(count < rule.Min - Slack) && !(count > rule.Max + Slack);
    }

    private static bool AreSpaced(Instance instance, Site site, Site other)
    {
        bool StandsToday(Site one) =>
            one.Open is not null
            || instance.Sites.Any(store => store.Id == one.Replaces && store.Location == one.Location);

        var (from, to) = (site.Location!.Value, other.Location!.Value);
        var distance = instance.Distances.IsGeographic
            ? StraightLine.Kilometres(from, to)
            : double.Hypot(from.X - to.X, from.Y - to.Y);
        return site == other || distance >= instance.Spacing || (StandsToday(site) && StandsToday(other));
    }

    private static bool SparesStores(Instance instance, Store[] stores)
    {
        if (instance.MaxLoss is not { } loss)
        {
            return true;
        }

        Store[] today =
        [
            .. from site in instance.Sites.Index()
            where site.Item.Open is not null
            let level = site.Item.Open!.Value
            select new Store(
                site.Index,
                level,
                site.Item.Attractiveness ?? instance.Levels[level - 1].MinAttractiveness
            ),
        ];
        var before = today.Zip(PlainModel.Revenues(instance, today)).ToDictionary();
        return stores
            .Zip(PlainModel.Revenues(instance, stores))
            .All(store => store.Second >= (1 - loss - Slack) * before.GetValueOrDefault(store.First));
    }
}
