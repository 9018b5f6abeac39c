using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>
/// Scores layouts under any rule of choice and sizing. For a given layout, profit is concave in all the sizes together.
/// </summary>
internal sealed class HuffScorer(Market market, Func<bool>? shouldStop = null) : LayoutScorer
{
    private readonly SizeProblem _problem = new(market, shouldStop);

    // Few callers go on to ProfitAt, so the layout is loaded only then.
    private (int[] Layout, double[] Sizes)? _explained;

    public override ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null)
    {
        var sizes = start is null ? new double[market.SiteCount] : [.. start];
        _problem.Load(layout, given: null);
        var best = _problem.Solve(sizes, SizeProblem.Exact);
        if (!best.WasCutShort)
        {
            return new ScoredLayout(layout, best.Profit) { UpperBound = _problem.UpperBound(), Sizes = sizes };
        }

        var plan = Evaluate(layout, sizes);
        return new ScoredLayout(layout, plan.Profit)
        {
            UpperBound = _problem.HasChoice ? market.TotalDemand : plan.Profit,
            Sizes = sizes,
            Evaluation = _problem.HasChoice ? plan.WithSizingCutShort() : plan,
        };
    }

    public override Evaluation Evaluate(int[] layout, double[]? sizes)
    {
        var best = new double[market.SiteCount];
        var wasCutShort = false;
        if (sizes is not null && !sizes.Any(double.IsNaN))
        {
            sizes.CopyTo(best, 0);
        }
        else
        {
            _problem.Load(layout, sizes);
            wasCutShort = _problem.Solve(best, SizeProblem.Exact).WasCutShort && _problem.HasChoice;
        }

        var revenues = SumTakings(layout, best, layout.Length, bySite => (row, sites, shares) =>
            {
                var demand = market.Demand[row];
                for (var n = 0; n < sites.Length; n++)
                {
                    bySite[sites[n]] += demand * shares[n];
                }
            });
        var open = Enumerable.Range(0, layout.Length).Where(site => layout[site] != Layouts.Closed).ToArray();
        var money = new Money(
            revenues.Sum(),
            open.Sum(site => market.FixedCost(site, layout[site])),
            open.Sum(site => market.UnitCost(site, layout[site]) * best[site])
        );
        var plan = Describe(market, layout, best, revenues, money);
        return wasCutShort ? plan.WithSizingCutShort() : plan;
    }

    public override double ProfitAt(double[] attractiveness)
    {
        if (_explained is var (layout, sizes))
        {
            _problem.Load(layout, sizes);
            _explained = null;
        }

        return _problem.ProfitAt(attractiveness);
    }

    public override Choices Explain(int[] layout, double[] sizes)
    {
        _explained = (layout, sizes);
        var patronage = new Patronage[market.Instance.Customers.Length * market.Levels];
        var rivals = market.Pulls.Others.StrongestCompetitor(StoresWeighed(layout));
        var losses = RowRuns.Sum(market, Layouts.Stores(layout), (first, end) =>
        {
            var shares = new RowShares(market, layout, sizes);
            var lost = new Lanes[layout.Length];
            for (var row = first; row < end; row++)
            {
                shares.MoveTo(row);
                shares.AddLosses(lost);
                Record(patronage, row, shares.Strongest(), rivals[row], shares.Total);
            }

            return lost;
        });
        return new Choices(patronage, losses);
    }

    public override double[] SumTakings(int[] layout, double[] sizes, int sums, Func<Lanes[], Taking> visitor) =>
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

    public override Lanes[] CompetitorParts(int[] layout) =>
        [.. StoresWeighed(layout).Select((ours, row) => market.Pulls.Others.CompetitorPart(row, ours))];

    // By row. It matters only under joint choice.
    public Lanes[] StoresWeighed(int[] layout)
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

    private void Record(Patronage[] patronage, int row, Lanes ours, Lanes theirs, Lanes share)
    {
        var block = market.BlockOf(row);
        for (var lane = 0; lane < Simd.Width && !market.Blocks.IsPadding(block, lane); lane++)
        {
            var slot = market.Blocks.Customer(block, lane) * market.Levels + market.ServiceOf(row);
            patronage[slot] = Patronage.Of((int)ours[lane], (int)theirs[lane], share[lane]);
        }
    }
}
