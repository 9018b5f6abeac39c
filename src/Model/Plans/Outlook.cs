using Cohilp.Model.Plans;

namespace Cohilp.Model;

/// <summary>What a plan earns if one future comes. Under a horizon the amounts are present values.</summary>
/// <param name="Name">The future's name.</param>
/// <param name="Probability">Those of all futures add up to 1.</param>
/// <param name="Revenue">The demand that it wins.</param>
/// <param name="Profit">Its profit.</param>
/// <param name="ProfitToday">That of today's stores alone.</param>
public sealed record FutureOutcome(string Name, double Probability, double Revenue, double Profit, double ProfitToday);

/// <summary>One year of a plan. With futures its amounts are their mean, or else those of the worst.</summary>
/// <param name="Year">Counted from 1.</param>
/// <param name="Opens">The ids of the sites whose stores open at its start.</param>
/// <param name="Revenue">The demand that is won in it.</param>
/// <param name="RunningCost">What the stores that stand in it cost.</param>
/// <param name="Outlay">What is paid at its start: the investment, and in year 1 any closing costs.</param>
/// <param name="CashFlow">What we keep of the revenue, less those two.</param>
/// <param name="PresentValue">What that is worth today. Those of all years add up to the plan's profit.</param>
public sealed record YearOutcome(
    int Year,
    ImmutableArray<string> Opens,
    double Revenue,
    double RunningCost,
    double Outlay,
    double CashFlow,
    double PresentValue
)
{
    /// <summary>By how much the present values up to this year exceed those of today's stores alone.</summary>
    public double GainSoFar { get; init; }
}

/// <summary>A plan's figures in each future and in each year.</summary>
public sealed class Outlook
{
    /// <param name="plan">The plan.</param>
    /// <param name="today">Today's stores alone.</param>
    internal Outlook(PlanInTime plan, PlanInTime today)
    {
        var futures = plan.Instance.Futures;
        var total = futures.Sum(future => future.Probability);
        Futures =
        [
            .. futures.Select(future => new FutureOutcome(
                future.Name,
                future.Probability / total,
                plan.RevenueIn(future),
                plan.ProfitIn(future),
                today.ProfitIn(future)
            )),
        ];
        var gain = 0.0;
        Years =
        [
            .. plan.Years()
                .Zip(today.Years(), (year, without) =>
                    year with
                    {
                        GainSoFar = gain += year.PresentValue - without.PresentValue,
                    }
                ),
        ];
        var lastBehind = Years.LastOrDefault(year => year.GainSoFar < 0)?.Year ?? 0;
        PaybackYear = lastBehind < Years.Length && Years.Any(year => year.Outlay > 0) ? lastBehind + 1 : null;
    }

    /// <summary>In the instance's order. There are none in a market without futures.</summary>
    public ImmutableArray<FutureOutcome> Futures { get; }

    /// <summary>There are none without a horizon.</summary>
    public ImmutableArray<YearOutcome> Years { get; }

    /// <summary>
    /// The discounted payback: the year from whose end on the plan is never behind today's stores. It is null if that is past the
    /// horizon, or if nothing is laid out.
    /// </summary>
    public int? PaybackYear { get; }
}
