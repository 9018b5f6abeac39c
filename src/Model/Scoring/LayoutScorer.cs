using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Sizes;

namespace Cohilp.Model.Scoring;

/// <summary>Where the customers of a plan go, and what each facility is worth to it.</summary>
/// <param name="Patronage">By customer and service, at <c>customer * services + service</c>.</param>
/// <param name="RevenueLost">By site, the revenue lost by closing it alone.</param>
internal sealed record Choices(Patronage[] Patronage, double[] RevenueLost);

/// <summary>Is told the sites that a row weighs, and the share of its demand that each takes.</summary>
internal delegate void Taking(int row, ReadOnlySpan<int> sites, ReadOnlySpan<Lanes> shares);

/// <summary>
/// Says who weighs which store of a layout, and what that earns before any reply. Sizes are given by site. It is reusable, on
/// one thread.
/// </summary>
/// <param name="market">The market.</param>
/// <param name="shouldStop">Ends a long search for the best sizes early.</param>
public sealed class LayoutScorer(Market market, Func<bool>? shouldStop = null) : IPlanScorer
{
    // Few callers go on to ProfitAt, so the layout is loaded only then.
    private (int[] Layout, double[] Sizes)? _explained;

    private WorstFuture? Worst { get; } = market.TakesWorstFuture ? new WorstFuture(market) : null;

    private LayoutSizing Sizing => field ??= LayoutSizing.For(market, shouldStop);

    // Where only some sizes are given, the levels no longer peak by themselves, so there is no fast case.
    private SizeProblem GeneralSizing => field ??= Sizing as SizeProblem ?? new SizeProblem(market, shouldStop);

    public ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null)
    {
        if (Worst is not null)
        {
            return Worst.Score(layout, floor);
        }

        var sizes = start is null ? new double[market.SiteCount] : [.. start];
        var best = Loaded(layout, given: null).Solve(sizes, LayoutSizing.Exact);
        if (!best.WasCutShort)
        {
            return new ScoredLayout(layout, best.Profit) { UpperBound = Sizing.UpperBound(), Sizes = sizes };
        }

        var plan = Describe(layout, sizes, wasCutShort: GeneralSizing.HasChoice);
        return new ScoredLayout(layout, plan.Profit)
        {
            UpperBound = plan.SizingWasCutShort ? market.TotalDemand : plan.Profit,
            Sizes = sizes,
            Evaluation = plan,
        };
    }

    /// <summary>Scores a layout in full. Sizes that are not given, or are NaN, are the best ones.</summary>
    internal Evaluation Evaluate(int[] layout, double[]? sizes)
    {
        if (Worst is not null)
        {
            return Worst.Evaluate(layout);
        }

        if (sizes is not null && !sizes.Any(double.IsNaN))
        {
            return Describe(layout, sizes, wasCutShort: false);
        }

        var best = new double[market.SiteCount];
        var solved = Loaded(layout, sizes).Solve(best, LayoutSizing.Exact);
        return Describe(layout, best, solved.WasCutShort && GeneralSizing.HasChoice);
    }

    /// <summary>The profit of the layout that was last explained, at another shared size of each level.</summary>
    internal double ProfitAt(double[] byLevel)
    {
        if (_explained is var (layout, sizes))
        {
            Loaded(layout, Sizing is SizeProblem ? sizes : null);
            _explained = null;
        }

        return Sizing.ProfitAt(byLevel);
    }

    /// <summary>Where each customer of a layout goes, and what closing each store would lose.</summary>
    internal Choices Explain(int[] layout, double[] sizes)
    {
        _explained = (layout, sizes);
        var strongest = new Lanes[market.Demand.Length];
        var totals = new Lanes[market.Demand.Length];
        var rivals = market.Pulls.Others.StrongestCompetitor(StoresWeighed(layout));
        var losses = RowRuns.Sum(market, Layouts.Stores(layout), (first, end) =>
        {
            var shares = new RowShares(market, layout, sizes);
            var lost = new Lanes[layout.Length];
            for (var row = first; row < end; row++)
            {
                shares.MoveTo(row);
                shares.AddLosses(lost);
                strongest[row] = shares.Strongest();
                totals[row] = shares.Total;
            }

            return lost;
        });
        return new Choices(Patrons.Of(market, strongest, rivals, totals), losses);
    }

    /// <summary>Visits each row once. A long pass is shared among threads, each with a visitor of its own.</summary>
    /// <param name="layout">The layout.</param>
    /// <param name="sizes">By site.</param>
    /// <param name="sums">How many sums the visitors add to.</param>
    /// <param name="visitor">Makes a visitor that adds to the given ones.</param>
    internal double[] SumTakings(int[] layout, double[] sizes, int sums, Func<Lanes[], Taking> visitor) =>
        RowRuns.Sum(market, Layouts.Stores(layout), (first, end) =>
        {
            var shares = new RowShares(market, layout, sizes);
            var own = new Lanes[sums];
            var visit = visitor(own);
            for (var row = first; row < end; row++)
            {
                shares.MoveTo(row);
                visit(row, shares.Sites, shares.Shares);
            }

            return own;
        });

    /// <summary>By row, the competitor's part of the demand that a layout does not win. The rest goes to neither chain.</summary>
    internal Lanes[] CompetitorParts(int[] layout) =>
        [.. StoresWeighed(layout).Select((ours, row) => market.Pulls.Others.CompetitorPart(row, ours))];

    /// <summary>By row, how many stores of ours each customer weighs under joint choice, and else 0.</summary>
    internal Lanes[] StoresWeighed(int[] layout)
    {
        var counts = new Lanes[market.Demand.Length];
        var rows = new LayoutRows(market);
        rows.Load(layout);
        for (var row = 0; row < counts.Length && market.Pulls.Joint is not null; row++)
        {
            rows.MoveTo(row);
            counts[row] = rows.Weighing.Counts & market.Pulls.Joint.IsJoint(market.BlockOf(row));
        }

        return counts;
    }

    private LayoutSizing Loaded(int[] layout, double[]? given)
    {
        if (given is null)
        {
            Sizing.Load(layout);
            return Sizing;
        }

        GeneralSizing.Load(layout, given);
        return GeneralSizing;
    }

    private double[] Revenues(int[] layout, double[] sizes, double?[] shared) =>
        Sizing is NearestSizing nearest
            ? nearest.Assignment.Revenues(layout, Array.ConvertAll(shared, size => size ?? 0))
            : SumTakings(layout, sizes, layout.Length, bySite => (row, sites, shares) =>
                {
                    var demand = market.Demand[row];
                    for (var n = 0; n < sites.Length; n++)
                    {
                        bySite[sites[n]] += demand * shares[n];
                    }
                });

    /// <summary>The full score of a layout at given sizes.</summary>
    internal Evaluation Describe(int[] layout, double[] sizes, bool wasCutShort, string? worstFuture = null)
    {
        var shared = market.Sizes.ByLevel(layout, sizes);
        var margin = market.Instance.Margin;
        var revenues = Array.ConvertAll(Revenues(layout, sizes, shared), kept => kept / margin);
        var stores = new List<FacilityOutcome>();
        var revenue = 0.0;
        var fixedCost = 0.0;
        var sizeCost = 0.0;
        var investmentCost = 0.0;
        foreach (var (site, level) in Layouts.OpenColumns(layout))
        {
            revenue += revenues[site];

            // A market may have been given other costs than its instance has, so the running costs are what the investment leaves of those.
            var discount = StoreCosts.InvestmentFactor(market.Instance, market.Instance.Sites[site]);
            var investment = market.Budget.Investment(site, level, sizes[site]);
            fixedCost += market.FixedCost(site, level) - discount * market.Budget.FixedInvestment(site, level);
            sizeCost +=
                (market.UnitCost(site, level) - discount * market.Budget.UnitInvestment(site, level)) * sizes[site];
            investmentCost += discount * investment;
            stores.Add(
                new FacilityOutcome(
                    market.Instance.Sites[site].Id,
                    level + 1,
                    revenues[site],
                    market.Cost(site, level, sizes[site])
                )
                {
                    Attractiveness = sizes[site],
                    Investment = investment,
                    Replaces = market.Instance.Sites[site].Replaces,
                    Design = market.Instance.Sites[site].Design,
                    Opens = market.OpeningYear(site),
                }
            );
        }

        var closed = market.Rules.Sites.Successions.Where(store => store.IsClosedIn(layout));
        return new Evaluation(
            [.. stores],
            [.. shared],
            revenue,
            fixedCost,
            sizeCost,
            market.TotalDemand > 0 ? margin * revenue / market.TotalDemand : 0
        )
        {
            Margin = margin,
            InvestmentCost = investmentCost,
            WorstFuture = worstFuture,
            Closed = [.. closed.Select(store => market.Instance.Sites[store.Store].Id)],
            ClosingCost = market.Closing.Of(layout),
            SizingWasCutShort = wasCutShort,
        };
    }
}
