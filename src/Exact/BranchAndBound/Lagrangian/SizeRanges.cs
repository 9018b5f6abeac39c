using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// The sizes that a node allows. Shared sizes have an interval for each level. A level that a plan does not use counts
/// as having the size of the one below, or 0, so these intervals can always be kept in order. Never changed.
/// </summary>
internal sealed class SizeRanges : SizeRegion
{
    // The upper end of a range is about this many times a size that pays.
    private const double CeilingPerSize = 1e4;

    private readonly Market _market;
    private readonly (double Low, double High)[] _limits;
    private readonly (double Low, double High)[] _levels;

    public SizeRanges(Market market)
    {
        _market = market;
        _limits = new (double, double)[market.Columns.Count];
        _levels = new (double, double)[market.Levels];
        for (var level = 0; level < market.Levels; level++)
        {
            var ceiling = level > 0 ? _levels[level - 1].High : 0;
            for (var site = 0; site < market.SiteCount; site++)
            {
                var high = market.Rules.Allows(site, level) ? Ceiling(site, level) : market.Sizes.Least(site, level);
                var isShared = market.Sizes.IsShared(site);
                _limits[market.Columns.Of(site, level)] = (
                    market.Sizes.Least(site, level),
                    isShared ? market.Sizes.Most(site, level) : high
                );
                ceiling = isShared ? Math.Max(ceiling, high) : ceiling;
            }

            _levels[level] = (0, ceiling);
        }
    }

    private SizeRanges(SizeRanges from, (double, double)[] levels)
    {
        _market = from._market;
        _limits = from._limits;
        _levels = levels;
    }

    /// <summary>Where to start looking for a column's best size.</summary>
    public static double Guess((double Low, double High) range) =>
        Math.Sqrt(Math.Max(range.Low, range.High / CeilingPerSize) * range.High);

    public override (double Low, double High) RangeOf(int column)
    {
        var (low, high) = _limits[column];
        if (_market.Sizes.AllAreFixed)
        {
            return (low, low);
        }

        var (site, level) = _market.Columns[column];
        return _market.Sizes.IsShared(site)
            ? (Math.Max(low, _levels[level].Low), Math.Min(high, _levels[level].High))
            : (low, high);
    }

    public override bool Holds(int[] layout, double[] sizes) =>
        HoldsLevels(_market.Sizes.ByLevel(layout, sizes))
        && Layouts
            .OpenColumns(layout)
            .All(store =>
                RangeOf(_market.Columns.Of(store)) is var (low, high)
                && sizes[store.Site] >= low
                && sizes[store.Site] <= high
            );

    public override double Typical(int level)
    {
        var paidFor = _market.TotalDemand / Math.Max(_market.UsualCosts(level).Unit, 1 / Limits.Magnitude);
        var high = Math.Min(_market.Sizes.MostOf(level), paidFor);
        return _market.Sizes.Clamp(level, Guess((Math.Max(_market.Sizes.LeastOf(level), _levels[level].Low), high)));
    }

    public override bool Propagate(Domain domain)
    {
        for (var level = 0; level < _levels.Length; level++)
        {
            domain.Least[level] = Math.Max(domain.Least[level], IsInUse(level) ? 1 : 0);
        }

        for (var column = 0; column < _limits.Length && !_market.Sizes.AllAreFixed; column++)
        {
            if (domain[column] != Decision.Closed && RangeOf(column) is var (low, high) && low > high)
            {
                if (domain[column] == Decision.Open)
                {
                    return false;
                }

                domain.Decide(column, Decision.Closed);
            }
        }

        return true;
    }

    /// <summary>The ranges in which a level's shared size is up to a value, and those in which it is from it.</summary>
    public (SizeRanges Below, SizeRanges Above) Split(int level, double at)
    {
        var below = _levels.Select((range, other) => other <= level ? (range.Low, Math.Min(range.High, at)) : range);
        var above = _levels.Select((range, other) => other >= level ? (Math.Max(range.Low, at), range.High) : range);
        return (new(this, [.. below]), new(this, [.. above]));
    }

    private bool HoldsLevels(double?[] shared)
    {
        var size = 0.0;
        foreach (var (own, (low, high)) in shared.Zip(_levels))
        {
            size = own ?? size;
            if (size < low || size > high)
            {
                return false;
            }
        }

        return true;
    }

    // A level that is larger than the one below is in use. Otherwise every part would hold the plans without it.
    private bool IsInUse(int level) => _levels[level].Low > (level > 0 ? _levels[level - 1].High : 0);

    // Past this a store's own size would cost more than all demand, or take more than the budget. Stores that share a
    // size pay for it together, so theirs is no larger than the ceiling of one of them.
    private double Ceiling(int site, int level)
    {
        var least = _market.Sizes.Least(site, level);
        var unitCost = _market.UnitCost(site, level);
        var unitInvestment = _market.Budget.UnitInvestment(site, level);
        var paidFor = unitCost > 0 ? least + _market.TotalDemand / unitCost : double.PositiveInfinity;
        var affordable = unitInvestment > 0 ? _market.Budget.Spendable / unitInvestment : double.PositiveInfinity;
        return Math.Clamp(Math.Min(paidFor, affordable), least, _market.Sizes.Most(site, level));
    }
}
