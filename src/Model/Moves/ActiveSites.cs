namespace Cohilp.Model.Moves;

/// <summary>
/// The sites whose moves are still to be looked at (don't-look bits). The rest were no use when last seen, and nothing near them has
/// changed.
/// </summary>
public sealed class ActiveSites(int siteCount, int mostAtOnce, Random random)
{
    private readonly List<int> _sites = [];
    private readonly bool[] _isActive = new bool[siteCount];

    /// <summary>About how many one change may activate.</summary>
    public int MostAtOnce => mostAtOnce;

    public int Count => _sites.Count;

    public void Activate(int site)
    {
        if (!_isActive[site])
        {
            _isActive[site] = true;
            _sites.Add(site);
        }
    }

    public void ActivateByChance(int site, double probability)
    {
        if (probability >= 1 || random.NextDouble() < probability)
        {
            Activate(site);
        }
    }

    public int TakeAny()
    {
        var pick = random.Next(_sites.Count);
        var site = _sites[pick];
        _sites[pick] = _sites[^1];
        _sites.RemoveAt(_sites.Count - 1);
        _isActive[site] = false;
        return site;
    }
}
