using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;
using Cohilp.Model.Support;

namespace Cohilp.Model.Scoring;

/// <summary>Scores layouts under the nearest rule, where profit is a sum of one concave curve for each level.</summary>
internal sealed class NearestScorer(Market market) : LayoutScorer
{
    public Assignment Assignment { get; } = new(market);

    public ProfitCurves Curves { get; } = new(market);

    /// <summary>Sets <see cref="Assignment"/> and <see cref="Curves"/> to a layout.</summary>
    public void Load(ReadOnlySpan<int> layout)
    {
        Assignment.Assign(layout);
        Curves.Load(layout, Assignment.Level, Assignment.BreakEven);
    }

    public override ScoredLayout Score(int[] layout, double floor = double.NegativeInfinity, double[]? start = null) =>
        new(layout, BestProfit(layout));

    public double BestProfit(ReadOnlySpan<int> layout)
    {
        Span<double> attractiveness = stackalloc double[market.Levels];
        Load(layout);
        Curves.Optimise(attractiveness);
        return Curves.Profit(attractiveness);
    }

    public override double ProfitAt(double[] attractiveness) => Curves.Profit(attractiveness);

    public override Evaluation Evaluate(int[] layout, double[]? sizes)
    {
        // With only some sizes given, the levels no longer peak by themselves.
        if (sizes?.Any(double.IsNaN) == true)
        {
            return new HuffScorer(market).Evaluate(layout, sizes);
        }

        Load(layout);
        var attractiveness = sizes is null ? new double[market.Levels] : ByLevel(layout, sizes);
        if (sizes is null)
        {
            Curves.Optimise(attractiveness);
        }

        var revenue = 0.0;
        var fixedCost = 0.0;
        var attractivenessCost = 0.0;
        for (var level = 0; level < market.Levels; level++)
        {
            var curve = Curves[level];
            if (curve.Facilities > 0)
            {
                revenue += curve.Revenue(attractiveness[level]);
                fixedCost += curve.FixedCost;
                attractivenessCost += curve.UnitCost * attractiveness[level];
            }
        }

        var money = new Money(revenue, fixedCost, attractivenessCost);
        return Describe(market, layout, market.Sizes.BySite(layout, attractiveness), Revenues(attractiveness), money);
    }

    public override double[] SumTakings(int[] layout, double[] sizes, int sums, Func<Lanes[], Taking> visitor)
    {
        Load(layout);
        var attractiveness = ByLevel(layout, sizes);
        var own = new Lanes[sums];
        var visit = visitor(own);
        var sites = new int[Simd.Width];
        var taken = new Lanes[Simd.Width];
        for (var row = 0; row < market.Demand.Length; row++)
        {
            var shares = Shares(row, attractiveness);
            var left = Vector512.GreaterThanOrEqual(Assignment.Site[row], Lanes.Zero);
            var count = 0;
            for (; Simd.Any(left); count++)
            {
                var site = Simd.Largest(Assignment.Site[row] & left);
                var isThere = Vector512.Equals(Assignment.Site[row], Simd.All(site));
                sites[count] = (int)site;
                taken[count] = shares & isThere;
                left = Vector512.AndNot(left, isThere);
            }

            visit(row, sites.AsSpan(0, count), taken.AsSpan(0, count));
        }

        return Array.ConvertAll(own, Vector512.Sum);
    }

    public override Lanes[] CompetitorParts(int[] layout) =>
        [.. market.Demand.Select((_, row) => Lanes.One & market.Rivals.IsContested(row))];

    public override Choices Explain(int[] layout, double[] sizes)
    {
        Load(layout);
        var attractiveness = ByLevel(layout, sizes);
        var choices = new Choices(
            new Patronage[market.Instance.Customers.Length * market.Levels],
            new double[market.SiteCount]
        );
        var sites = new int[market.SiteCount];
        for (var service = 0; service < market.Levels; service++)
        {
            var offering = sites.AsSpan(0, ChoiceOrder.Ours(market, layout, service, sites));
            for (var block = 0; block < market.Blocks.Count; block++)
            {
                var row = market.Row(block, service);
                var shares = Shares(row, attractiveness);
                var lost = market.Demand[row] * (shares - FallbackShares(row, offering, layout, attractiveness));
                Record(choices, row, shares, lost);
            }
        }

        return choices;
    }

    private Lanes Shares(int row, double[] attractiveness) =>
        NearestRivals.Share(Simd.OfLevel(Assignment.Level[row], attractiveness), Assignment.BreakEven[row]);

    private double[] ByLevel(int[] layout, double[] sizes) =>
        Array.ConvertAll(market.Sizes.ByLevel(layout, sizes), size => size ?? 0);

    private double[] Revenues(double[] attractiveness)
    {
        var revenue = new double[market.SiteCount];
        for (var row = 0; row < market.Demand.Length; row++)
        {
            var won = Shares(row, attractiveness) * market.Demand[row];
            var sites = Assignment.Site[row];
            foreach (var lane in Simd.Each(Vector512.GreaterThanOrEqual(sites, Lanes.Zero)))
            {
                revenue[(int)sites[lane]] += won[lane];
            }
        }

        return revenue;
    }

    private void Record(Choices choices, int row, Lanes shares, Lanes lost)
    {
        var block = market.BlockOf(row);
        for (var lane = 0; lane < Simd.Width && !market.Blocks.IsPadding(block, lane); lane++)
        {
            var site = (int)Assignment.Site[row][lane];
            var customer = market.Blocks.Customer(block, lane);
            choices.Patronage[customer * market.Levels + market.ServiceOf(row)] = Patronage.Of(
                site,
                market.Rivals.Weighed(row, lane),
                shares[lane]
            );
            if (site >= 0)
            {
                choices.RevenueLost[site] += lost[lane];
            }
        }
    }

    // The share that each customer's second-nearest facility would win.
    private Lanes FallbackShares(int row, ReadOnlySpan<int> offering, int[] layout, double[] attractiveness)
    {
        var block = market.BlockOf(row);
        var distance = Simd.Infinity;
        var size = Lanes.Zero;
        var reach = double.PositiveInfinity;
        foreach (var site in offering)
        {
            if (market.Sites.IsWithin(block, site, reach))
            {
                var own = market.Sites.Distance(block, site);
                var isFirst = Vector512.Equals(Assignment.Site[row], Simd.All(site));
                var nearer = Vector512.AndNot(Vector512.LessThan(own, distance), isFirst);
                distance = Simd.Choose(nearer, own, distance);
                size = Simd.Choose(nearer, Simd.All(attractiveness[layout[site]]), size);
                reach = Simd.Largest(distance);
            }
        }

        return NearestRivals.Share(size, market.Rivals.BreakEven(row, distance));
    }
}
