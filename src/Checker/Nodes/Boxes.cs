using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Nodes;

/// <summary>
/// Regions that between them hold every plan, where customers weigh one store of ours and each level has one size. At its
/// best, a pool of equal sizes sits on one of its limits, or is free to move and so has no slope.
/// </summary>
internal static class Boxes
{
    /// <summary>How a level begins a box. A box's name has one of these digits for each level, the lowest level last.</summary>
    private enum Digit
    {
        Unused,
        JoinsThePoolBelow,
        PoolAtItsLeast,
        FlatPool,
        PoolAtItsMost,
    }

    private const int Digits = 5;

    public static int Names(Market market) => (int)Math.Pow(Digits, market.Levels);

    public static bool Suit(Market market) =>
        market.Exponents is [1]
        && market.Instance is { Budget: null, Reaction: null, HasOutlook: false }
        && Array.TrueForAll(market.Columns, column => column.IsShared)
        && Array.TrueForAll(market.Demands, demand => demand.Weighs == 1);

    /// <summary>Null where the name is none, or no plan needs that box.</summary>
    public static Region? Named(Market market, int name)
    {
        var digits = new Digit[market.Levels];
        var pools = new int[market.Levels];
        var last = Region.Unused;
        for (var level = 0; level < market.Levels; level++, name /= Digits)
        {
            digits[level] = (Digit)(name % Digits);
            last += digits[level] > Digit.JoinsThePoolBelow ? 1 : 0;
            pools[level] = digits[level] == Digit.Unused ? Region.Unused : last;
            if (digits[level] == Digit.JoinsThePoolBelow && last == Region.Unused)
            {
                return null;
            }
        }

        var box = new Region(
            [.. pools.Select(_ => new Interval(0, double.PositiveInfinity))],
            pools,
            new bool[market.Levels]
        );
        for (var pool = 0; pool <= last; pool++)
        {
            int[] levels = [.. Enumerable.Range(0, market.Levels).Where(level => pools[level] == pool)];
            if (RangeOf(market, levels, digits[levels[0]]) is not var (low, high))
            {
                return null;
            }

            box = box.Above(levels[0], low).Below(levels[0], high) with
            {
                IsFlat =
                [
                    .. pools.Select(
                        (own, level) => own == pool ? digits[levels[0]] == Digit.FlatPool : box.IsFlat?[level] == true
                    ),
                ],
            };
        }

        return box;
    }

    private static Interval? RangeOf(Market market, int[] levels, Digit kind)
    {
        var least = levels.Max(level => market.Instance.Levels[level].MinAttractiveness);
        var most = levels.Min(level => market.Instance.Levels[level].MaxAttractiveness);

        // A share rises by at most 1 / (4 A) for a unit of size, so beyond this ceiling profit falls.
        var unitCost = levels.Aggregate<int, Interval>(0, (sum, level) => sum + LeastUnitCost(market, level));
        var ceiling = unitCost.IsZero ? double.PositiveInfinity : (market.TotalDemand / (4 * unitCost)).High;
        var hasInterior = least < Math.Min(most, ceiling);
        return kind switch
        {
            _ when least > most => null,
            Digit.PoolAtItsLeast when least > 0 || !hasInterior => new Interval(least, least),
            Digit.FlatPool when hasInterior => new Interval(least, Math.Min(most, ceiling)),
            Digit.PoolAtItsMost when hasInterior && most <= ceiling => new Interval(most, most),
            _ => null,
        };
    }

    private static double LeastUnitCost(Market market, int level) =>
        market
            .Columns.Where(column => column.IsAllowed && column.Level == level)
            .Select(column => column.UnitCost)
            .DefaultIfEmpty()
            .Min();
}
