using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>
/// The size at which a facility would peak if it were our only one and everyone weighed it. Other stores, and a price
/// on the budget, only lower the slope of its profit. So its best size in a plan is no larger, and that of a level is
/// no larger than that of every facility which it is pooled with. Reusable, on one thread.
/// </summary>
internal sealed class SoloPeaks(Market market)
{
    private const double Precision = 1e-9;

    // Covers that precision many times over.
    private const double Margin = 1 + 1e-6;

    private readonly Lanes[] _units = new Lanes[market.Demand.Length];

    public double Of(int site, int level)
    {
        var rules = market.Sizes;
        var least = rules.Least(site, level);
        var most = Math.Min(rules.Most(site, level), Math.Max(least, Affordable(site, level)));
        var unitCost = market.UnitCost(site, level);
        if (least == most || unitCost == 0)
        {
            return most;
        }

        // Under joint choice other stores also raise its pull. But a share never rises faster than 1 / (4 * size).
        if (market.Pulls.Joint is not null)
        {
            return Math.Clamp(market.TotalDemand / (4 * unitCost), least, most);
        }

        var all = market.Pulls.Units(site, _units);
        for (var row = 0; row < all.Length; row++)
        {
            var isContested = Vector512.LessThan(all[row], Simd.Infinity);
            _units[row] = market.Offers(level, market.SegmentOf(row)) ? all[row] & isContested : Lanes.Zero;
        }

        var high = rules.Strength(Math.Min(most, least + market.TotalDemand / unitCost));
        var curve = new StoreCurve(market.Demand, [], _units, unitCost, rules.Exponent, rules);
        return Math.Clamp(Margin * rules.SizeOf(curve.Peak(rules.Strength(least), high, high, Precision)), least, most);
    }

    private double Affordable(int site, int level)
    {
        var limits = market.Budget;
        var unit = limits.UnitInvestment(site, level);
        return unit > 0 ? (limits.Spendable - limits.FixedInvestment(site, level)) / unit : double.PositiveInfinity;
    }
}
