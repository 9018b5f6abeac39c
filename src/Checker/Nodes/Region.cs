using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Nodes;

/// <summary>
/// Where the shared sizes of a node's plans lie, when those are at their best. A level without a shared size counts as
/// having that of the level below, or 0, so sizes never fall with level.
/// </summary>
/// <param name="Sizes">By level.</param>
/// <param name="Pools">
/// Only in a box: by level, its pool, or <see cref="Unused"/>. A pool's levels all have stores and one size, which is
/// strictly above that of the pool before.
/// </param>
/// <param name="IsFlat">Only in a box: by level, whether profit has no slope at its pool's size, unless that is 0.</param>
internal sealed record Region(Interval[] Sizes, int[]? Pools = null, bool[]? IsFlat = null)
{
    public const int Unused = -1;

    /// <summary>Whether no plan fits.</summary>
    public bool IsEmpty =>
        Pools is not null
        && Enumerable
            .Range(0, Sizes.Length)
            .Where(Uses)
            .Any(level =>
                Sizes[level].Low > Sizes[level].High
                || Enumerable
                    .Range(0, level)
                    .Any(below => Uses(below) && Pools[below] < Pools[level] && Sizes[level].High <= Sizes[below].Low)
            );

    /// <summary>Holds every plan: one with a size beyond its ceiling would earn more at its least sizes.</summary>
    public static Region Whole(Market market, Rules rules)
    {
        var sizes = new Interval[market.Levels];
        foreach (var column in market.Columns.Where(column => column.IsShared && column.IsAllowed))
        {
            for (var level = column.Level; level < sizes.Length; level++)
            {
                sizes[level] = new Interval(0, Math.Max(sizes[level].High, Ceiling(market, rules, column)));
            }
        }

        return new Region(sizes);
    }

    /// <summary>Beyond this, more size would cost more than all demand, or take more than the budget.</summary>
    public static double Ceiling(Market market, Rules rules, Column column)
    {
        var paidFor =
            column.UnitCost > 0
                ? Up(column.Least + Up(market.TotalDemand.High / column.UnitCost))
                : double.PositiveInfinity;
        var affordable = column.UnitInvestment > 0 ? Up(rules.Budget / column.UnitInvestment) : double.PositiveInfinity;
        return Math.Clamp(Math.Min(paidFor, affordable), column.Least, column.Most);
    }

    public bool Uses(int level) => Pools?[level] != Unused;

    /// <summary>In a box each level in use has a store. So has any level that is larger than the one below.</summary>
    public bool NeedsStoreAt(int level) =>
        Pools is not null ? Uses(level) : Sizes[level].Low > (level > 0 ? Sizes[level - 1].High : 0);

    /// <summary>The part in which a level's size is at most a value.</summary>
    public Region Below(int level, double size) =>
        this with
        {
            Sizes =
            [
                .. Sizes.Select(
                    (range, other) =>
                        other <= level || SharePool(other, level)
                            ? range with
                            {
                                High = Math.Min(range.High, size),
                            }
                            : range
                ),
            ],
        };

    /// <summary>The part in which it is at least that.</summary>
    public Region Above(int level, double size) =>
        this with
        {
            Sizes =
            [
                .. Sizes.Select(
                    (range, other) =>
                        other >= level || SharePool(other, level)
                            ? range with
                            {
                                Low = Math.Max(range.Low, size),
                            }
                            : range
                ),
            ],
        };

    private bool SharePool(int level, int other) => Pools is not null && Uses(level) && Pools[level] == Pools[other];
}
