using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Heuristics.Search;
using Cohilp.Model.Constraints;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>A store of a region's plan, by its column in the whole market.</summary>
internal readonly record struct SizedColumn(int Column, double Size);

/// <summary>Finds a good plan of a region at each new set of shares, by a short walk from the best of its earlier plans.</summary>
internal sealed class RegionSearch(Region region, int[] start, double[] sizes, DecompositionParameters parameters)
{
    private readonly RepeatedWalk _walk = new(
        new DescentParameters
        {
            MostActiveSites = parameters.SitesPerStep,
            SitesPerStore = 0,
            SitesAroundChange = parameters.SitesAroundChange,
        }
    );
    private readonly List<PooledPlan> _pool = [];
    private int[]? _suggested = region.PartOf(start);

    /// <summary>The last plan that it found.</summary>
    public Snapshot Best { get; private set; } = new([], [], double.NegativeInfinity);

    /// <summary>Learns of a plan that it has missed, and starts from that next.</summary>
    public void Suggest(int[] layout) => _suggested = layout;

    /// <param name="run">The run on the whole market.</param>
    /// <param name="isLikely">Picks the sites of the whole market that it must look at. It looks at a sample of the others.</param>
    public SizedColumn[] Search(MarketRun run, Func<int, bool> isLikely)
    {
        var market = region.Market;
        double Cost(PooledPlan plan) =>
            plan.Stores.Sum(store => market.Cost(store.Site, store.Level, plan.Sizes[store.Site]));

        var pooled = _suggested is null ? _pool.MaxBy(plan => plan.Revenue - Cost(plan))?.Snapshot : null;
        int[] likely =
        [
            .. Enumerable.Range(0, region.Sites.Length).Where(site => _pool.Count == 0 || isLikely(region.Sites[site])),
        ];
        Best = _walk.From(
            run.Within(market),
            pooled?.Layout ?? _suggested ?? Best.Layout,
            pooled?.Attractiveness ?? sizes,
            likely,
            parameters.Perturbations
        );
        _suggested = null;

        var found = new PooledPlan(Best, [.. Layouts.OpenColumns(Best.Layout)], Best.Sizes(market), 0);
        _pool.RemoveAll(plan => plan.Stores.AsSpan().SequenceEqual(found.Stores));
        _pool.Add(found with { Revenue = Best.Profit + Cost(found) });
        if (_pool.Count > parameters.PooledPlans)
        {
            _pool.RemoveAt(0);
        }

        return Array.ConvertAll(found.Stores, store => new SizedColumn(
            region.InWhole(market.Columns.Of(store)),
            found.Sizes[store.Site]
        ));
    }

    private sealed record PooledPlan(Snapshot Snapshot, Column[] Stores, double[] Sizes, double Revenue);
}
