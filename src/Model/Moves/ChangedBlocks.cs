using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>The blocks whose nearest facility has changed, and the sites that this may concern.</summary>
internal sealed class ChangedBlocks(Market market, TwoNearest ranks)
{
    // Neighbouring blocks have much the same sites near them, so about this many stand for all that changed.
    private const int SampledBlocks = 16;

    // Most sites near one sampled block are near the next too, and are activated only once.
    private const double Overlap = 4;

    private readonly List<int> _blocks = [];
    private readonly Lanes[] _clearances = new Lanes[Simd.Vectors(market.SiteCount)];

    public void Add(int block) => _blocks.Add(block);

    public void Clear() => _blocks.Clear();

    /// <summary>Returns the work that it took.</summary>
    public long Activate(ActiveSites active)
    {
        var stride = Math.Max(1, _blocks.Count / SampledBlocks);
        var sitesPerBlock = active.MostAtOnce * stride / Math.Max(1, _blocks.Count);
        var work = 0L;
        for (var n = 0; n < _blocks.Count; n++)
        {
            ActivateFacilities(_blocks[n], ranks.First, active);
            ActivateFacilities(_blocks[n], ranks.Second, active);
            if (n % stride == 0)
            {
                ActivateSitesNear(_blocks[n], sitesPerBlock, active);
                work += _clearances.Length / NearestLayout.VectorsPerWork;
            }
        }

        _blocks.Clear();
        return work;
    }

    private void ActivateFacilities(int block, Rank rank, ActiveSites active)
    {
        foreach (
            var site in rank.Site.AsDoubles().Slice(market.Row(block, 0) * Simd.Width, market.Segments * Simd.Width)
        )
        {
            if (site >= 0)
            {
                active.Activate(double.ConvertToIntegerNative<int>(site));
            }
        }
    }

    // Activates the sites that could take a customer of the block, or a random share of them if they are many.
    private void ActivateSitesNear(int block, int wanted, ActiveSites active)
    {
        var reach = Simd.All(ranks.Farthest(ranks.First, block));
        market.Sites.ClearancesOfBlock(block, _clearances);
        _clearances.AsDoubles()[market.SiteCount..].Fill(double.NaN);
        var near = 0;
        foreach (var clearance in _clearances)
        {
            near += Simd.Count(Vector512.LessThanOrEqual(clearance, reach));
        }

        var share = Overlap * wanted / near;
        for (var vector = 0; vector < _clearances.Length; vector++)
        {
            foreach (var lane in Simd.Each(Vector512.LessThanOrEqual(_clearances[vector], reach)))
            {
                active.ActivateByChance(vector * Simd.Width + lane, share);
            }
        }
    }
}
