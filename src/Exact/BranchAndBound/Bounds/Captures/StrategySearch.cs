using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Captures;

/// <summary>Finds strategies that leave a fractional plan little, by local search. It only steers. There is one for each thread.</summary>
internal sealed class StrategySearch(CaptureOrder order, int stores)
{
    private readonly int _sites = order.Nearer.Length;

    // By site and demand, what a reply there takes.
    private readonly double[][] _taken =
    [
        .. order.Nearer.Select(_ => new double[Simd.Vectors(order.Demand.Length) * Simd.Width]),
    ];
    private readonly Lanes[] _byOthers = new Lanes[Simd.Vectors(order.Demand.Length)];
    private double[][] _opened = [];

    public long Work { get; private set; }

    /// <param name="opened">By demand and count, how far that many of its nearest sites are open in all, up to 1.</param>
    public void Load(double[][] opened)
    {
        _opened = opened;
        for (var site = 0; site < _sites; site++)
        {
            var (nearer, noFarther) = (order.Nearer[site], order.NoFarther[site]);
            for (var demand = 0; demand < opened.Length; demand++)
            {
                // A second site takes back about half of what we win by standing on the first.
                var kept = (opened[demand][nearer[demand]] + opened[demand][noFarther[demand]]) / 2;
                _taken[site][demand] = order.Demand[demand] * (1 - kept);
            }
        }

        Work += _sites * opened.Length / 2;
    }

    /// <summary>Moves one store after another to its best site, until none moves. Stores that the start lacks are added.</summary>
    public Strategy From(int[] start)
    {
        int[] sites = [.. start, .. Enumerable.Repeat(-1, Math.Min(stores, _sites) - start.Length)];
        for (var (place, unmoved) = (sites.Length - 1, 0); unmoved < sites.Length; place = (place + 1) % sites.Length)
        {
            var best = BestSite(sites, place);
            unmoved = best == sites[place] ? unmoved + 1 : 1;
            sites[place] = best;
        }

        sites = [.. sites.Distinct().Order()];
        return Strategy.Of(order, sites, Array.ConvertAll(sites, site => BestSecond(sites, site)));
    }

    private int BestSite(int[] sites, int place)
    {
        Array.Clear(_byOthers);
        foreach (var other in sites.Where((site, n) => n != place && site >= 0))
        {
            var taken = _taken[other].AsLanes();
            for (var v = 0; v < _byOthers.Length; v++)
            {
                _byOthers[v] = Vector512.MaxNative(_byOthers[v], taken[v]);
            }
        }

        var best = (
            Site: sites[place],
            Taken: sites[place] < 0 ? double.NegativeInfinity : Rounding.Up(TakenWith(sites[place]))
        );
        for (var site = 0; site < _sites; site++)
        {
            var taken = TakenWith(site);
            best = taken > best.Taken ? (site, taken) : best;
        }

        Work += _sites * _byOthers.Length;
        return best.Site;
    }

    private double TakenWith(int site)
    {
        var taken = _taken[site].AsLanes();
        var total = Lanes.Zero;
        for (var v = 0; v < taken.Length; v++)
        {
            total += Vector512.MaxNative(_byOthers[v], taken[v]);
        }

        return Vector512.Sum(total);
    }

    // It is nearer to the most demand that we would otherwise win by standing on the first.
    private int BestSecond(int[] sites, int first)
    {
        var gains = new double[_sites];
        for (var demand = 0; demand < _opened.Length; demand++)
        {
            var rank = order.Nearer[first][demand];
            var isNearest = rank < order.Sites[demand].Length;
            foreach (var other in sites)
            {
                isNearest &= order.Nearer[other][demand] >= rank;
            }

            foreach (var site in order.Sites[demand].AsSpan(0, isNearest ? rank : 0))
            {
                gains[site] += order.Demand[demand] * (1 - _opened[demand][rank]);
            }
        }

        Work += _opened.Length * sites.Length / 2;
        return Array.IndexOf(gains, gains.Max());
    }
}
