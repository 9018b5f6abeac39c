using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Heuristics.Descents;
using Cohilp.Model.Constraints;
using Cohilp.Model.Runs;

namespace Cohilp.Exact.BranchAndBound.Decomposition;

/// <summary>
/// Fits the cost shares by the subgradient method, with Polyak's step. Local search stands in for each region's optimum, so this
/// proves nothing.
/// </summary>
internal sealed class ShareFitting
{
    private readonly MarketRun _run;
    private readonly Node _root;
    private readonly Incumbent _incumbent;
    private readonly Region[] _regions;
    private readonly CostShares _shares;
    private readonly DecompositionParameters _parameters;
    private readonly double[] _typicalSizes;
    private readonly RegionSearch[] _searches;

    // By site, the last step at which some region used it.
    private readonly int[] _lastUsed;

    public ShareFitting(
        MarketRun run,
        Node root,
        Incumbent incumbent,
        Region[] regions,
        CostShares shares,
        DecompositionParameters parameters
    )
    {
        _run = run;
        _root = root;
        _incumbent = incumbent;
        _regions = regions;
        _shares = shares;
        _parameters = parameters;
        _typicalSizes = [.. Enumerable.Range(0, run.Market.Levels).Select(root.Sizes.Typical)];
        _searches = Array.ConvertAll(regions, region => new RegionSearch(
            region,
            incumbent.Layout,
            _typicalSizes,
            parameters
        ));
        _lastUsed = Array.ConvertAll(incumbent.Layout, level => level == Layouts.Closed ? int.MinValue : int.MaxValue);
    }

    /// <summary>By region, its best layout at the last shares.</summary>
    public int[][] BestLayouts => Array.ConvertAll(_searches, search => search.Best.Layout);

    /// <summary>Leaves each region charged with its share, and returns about the bound that those will prove.</summary>
    /// <param name="pace">The first factor on Polyak's step.</param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public double Fit(double pace)
    {
        var lowest = double.PositiveInfinity;
        var idle = 0;
        for (var step = 0; ; step++)
        {
            var slope = _shares.Observe(SearchRegions(step));
            var estimate = _shares.Bound(_searches.Sum(search => search.Best.Profit));
            if (step % _parameters.StepsPerRounding == 0)
            {
                OfferMeanPlan();
            }

            var gap = estimate - _incumbent.Profit;
            var hasPaid = gap < _parameters.PayingShare * lowest;
            lowest = hasPaid ? Math.Max(gap, 0) : lowest;
            idle = hasPaid ? 0 : idle + 1;
            if (idle == _parameters.IdleSteps)
            {
                (pace, idle, lowest) = (pace / 2, 0, Math.Max(gap, lowest));
            }

            var isNarrow =
                _incumbent.IsWithinGap(estimate)
                || gap < _parameters.FittedShareOfRootGap * (_root.Bound - _incumbent.Profit);
            var isClosed = isNarrow && step >= _parameters.IdleSteps;
            if (isClosed || pace < _parameters.LastPace || step == _parameters.MostSteps || !double.IsFinite(gap))
            {
                return estimate;
            }

            _shares.Step(slope > 0 ? Math.Clamp(pace * gap / slope, 0, _parameters.LongestStep) : 0);
        }
    }

    /// <summary>Takes the plans by region that a proof has found, for the next fit.</summary>
    public void Suggest(IEnumerable<int[]> layouts) =>
        _searches.Zip(layouts).ToList().ForEach(region => region.First.Suggest(region.Second));

    private SizedColumn[][] SearchRegions(int step)
    {
        // A region has to keep an eye on the stores that the others use, since its share of those changes.
        bool IsLikely(int site) => _lastUsed[site] > step - _parameters.IdleSteps;

        var plans = new SizedColumn[_regions.Length][];
        _run.ForEach(_regions.Length, (region, _) =>
        {
            _regions[region].Charge(column => _shares.Of(region, column));
            plans[region] = _searches[region].Search(_run, IsLikely);
        });
        _run.ThrowIfStopped();

        foreach (var site in plans.SelectMany(plan => plan).Select(store => _run.Market.Columns[store.Column].Site))
        {
            _lastUsed[site] = Math.Max(_lastUsed[site], step);
        }

        return plans;
    }

    // As the regions come to agree, their plans add up to a very good one.
    private void OfferMeanPlan()
    {
        if (PlanRounding.Allowed(_run, _root, _shares.MeanPlan) is { } layout && !_incumbent.Has(layout))
        {
            _incumbent.Offer(LocalOptimum.From(_run, layout, _typicalSizes).Plan with { FoundBy = "regions" });
            _run.Report(_incumbent.Plan);
        }
    }
}
