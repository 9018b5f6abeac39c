using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>The stores that have opened, closed or been resized, and the sites whose moves that most affects.</summary>
internal sealed class ChangedStores(Market market, int sitesAround)
{
    private readonly List<int> _sites = [];
    private readonly Dictionary<int, int[]> _around = [];

    // Under a limit, a store that closes frees room for one anywhere.
    private readonly bool _isLimited = market.Rules.LimitsStores;

    public bool Any => _sites.Count > 0;

    public void Add(int site) => _sites.Add(site);

    public void Clear() => _sites.Clear();

    /// <summary>Activates those sites, forgets the changes, and returns the work done.</summary>
    public int Activate(ActiveSites active, List<int> openSites)
    {
        if (!Any)
        {
            return 0;
        }

        foreach (var site in _sites)
        {
            Array.ForEach(Around(site), active.Activate);
        }

        openSites.ForEach(active.Activate);
        for (var site = 0; site < market.SiteCount && _isLimited; site++)
        {
            active.ActivateByChance(site, (double)active.MostAtOnce / market.SiteCount);
        }

        _sites.Clear();
        return market.SiteCount / Simd.Width;
    }

    // Sites know no distances to each other, so those are taken from the customers nearest to the site.
    private int[] Around(int site)
    {
        if (!_around.TryGetValue(site, out var sites))
        {
            var home = Enumerable
                .Range(0, market.Blocks.Count)
                .MinBy(block => Vector512.Sum(market.Sites.QuickDistance(block, site)));
            var byDistance = Enumerable
                .Range(0, market.SiteCount)
                .OrderBy(other => Vector512.Sum(market.Sites.QuickDistance(home, other)));
            sites = [site, .. byDistance.Take(sitesAround)];
            _around[site] = sites;
        }

        return sites;
    }
}
