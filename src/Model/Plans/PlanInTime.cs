using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Plans;

/// <summary>Splits a scored plan's amounts by future and by year. The shares are the evaluator's.</summary>
internal sealed class PlanInTime
{
    private readonly Market _market;
    private readonly Evaluation _score;
    private readonly int[] _layout;
    private readonly double[] _sizes;
    private readonly Lanes[] _shares;

    /// <param name="market">It has every future.</param>
    /// <param name="score">The plan's score there.</param>
    public PlanInTime(Market market, Evaluation score)
    {
        var evaluator = new Evaluator(market);
        _market = market;
        _score = score;
        _layout = evaluator.Plans.UncheckedLayout(score.Plan);
        _sizes = evaluator.Plans.Sizes(score);
        _shares = new PlanTakings(evaluator, _layout, _sizes).Shares();
    }

    public Instance Instance => _market.Instance;

    private ILookup<Future?, int> SegmentsOf =>
        field ??= Enumerable.Range(0, _market.Segments).ToLookup(segment => _market.SegmentAt(segment).Future);

    public double RevenueIn(Future future) =>
        SegmentsOf[future]
            .Sum(segment =>
                RowsOf(segment).Sum(row => Vector512.Sum(_market.Sales[row] * _shares[row]))
                / _market.SegmentAt(segment).Weight
            );

    /// <summary>Costs are the same in every future.</summary>
    public double ProfitIn(Future future) => _score.Profit + _score.Margin * (RevenueIn(future) - _score.Revenue);

    public IEnumerable<YearOutcome> Years()
    {
        if (Instance.Horizon is not { } horizon)
        {
            yield break;
        }

        var revenues = RevenueByYear(horizon);
        for (var year = 1; year <= horizon.Years; year++)
        {
            var opening = _score.Facilities.Where(store => store.Opens == year).ToArray();
            var outlay = opening.Sum(store => store.Investment) + (year == 1 ? _score.ClosingCost : 0);
            var running = Layouts
                .OpenColumns(_layout)
                .Where(store => Instance.Sites[store.Site].Opens <= year)
                .Sum(YearlyCost);
            var earned = _score.Margin * revenues[year - 1] - running;
            yield return new YearOutcome(
                year,
                [.. opening.Select(store => store.Site)],
                revenues[year - 1],
                running,
                outlay,
                earned - outlay,
                horizon.Discount(year) * earned - horizon.Discount(year - 1) * outlay
            );
        }
    }

    private IEnumerable<int> RowsOf(int segment) =>
        Enumerable.Range(0, _market.Blocks.Count).Select(block => _market.Row(block, segment));

    private double YearlyCost(Column store)
    {
        var (fixedCost, unitCost) = StoreCosts.Yearly(Instance, Instance.Sites[store.Site], store.Level);
        return fixedCost + unitCost * _sizes[store.Site];
    }

    private double[] RevenueByYear(Horizon horizon)
    {
        Lanes[] Gather(Func<Customer, double> value) =>
            _market.Blocks.Gather(customer => value(Instance.Customers[customer]));
        var growth = Gather(customer => 1 + (customer.Growth ?? horizon.Growth));
        var opens = Gather(customer => customer.Opens);
        var revenues = new double[horizon.Years];
        var counted = SegmentsOf
            .Where(future => _score.WorstFuture is null || future.Key?.Name == _score.WorstFuture)
            .SelectMany(segments => segments);
        foreach (var number in counted)
        {
            var segment = _market.SegmentAt(number);
            var weight = _score.WorstFuture is null ? segment.Weight : 1;
            var firstDemand = Gather(segment.FirstDemandOf);
            for (var block = 0; block < _market.Blocks.Count; block++)
            {
                // The market's own demand is 0 in the lanes that only fill up a block.
                var row = _market.Row(block, number);
                var won =
                    (weight * firstDemand[block] * _shares[row])
                    & Vector512.GreaterThan(_market.Sales[row], Lanes.Zero);
                for (var year = 1; year <= segment.Period.LastYear; year++, won *= growth[block])
                {
                    revenues[year - 1] += segment.Period.Has(year)
                        ? Vector512.Sum(won & Vector512.LessThanOrEqual(opens[block], Simd.All(year)))
                        : 0;
                }
            }
        }

        return revenues;
    }
}
