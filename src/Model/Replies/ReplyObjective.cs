using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;
using Cohilp.Model.Support;

namespace Cohilp.Model.Replies;

/// <summary>
/// The competitor's objective: minus our revenue. The mirrored market's profit differs from it by a constant, but may be
/// larger by many orders of magnitude. So replies are compared by our own revenue, and the gap is one of our own profit.
/// </summary>
/// <param name="scale">That of our market.</param>
/// <param name="gap">A share of our profit.</param>
/// <param name="atStake">The demand of the mirrored market.</param>
/// <param name="ourCost">What our plan costs.</param>
/// <param name="ourRevenue">What a layout of the mirrored market leaves us.</param>
/// <param name="isExact">Whether the mirror's own scores can be trusted. Under joint choice only its bounds can.</param>
internal sealed class ReplyObjective(
    GapScale scale,
    double gap,
    double atStake,
    double ourCost,
    Func<int[], double> ourRevenue,
    bool isExact
) : Objective(scale, gap)
{
    public override double Offset => atStake;

    public override double Cutoff(double value) => value + Tolerance(-value - ourCost);

    public override ScoredLayout Value(ScoredLayout plan, double profitToBeat)
    {
        var atMost = plan.Profit + Rounding.Margin * atStake;
        return new ScoredLayout(
            plan.Layout,
            isExact && atMost < profitToBeat ? atMost - atStake : -ourRevenue(plan.Layout)
        );
    }
}
