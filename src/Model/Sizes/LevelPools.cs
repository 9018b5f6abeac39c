namespace Cohilp.Model.Sizes;

/// <summary>
/// The best shared sizes that do not fall with level. At that peak some neighbouring levels have one value, and the
/// order binds nowhere else. Four levels can be pooled in only eight ways, so each is tried without the order.
/// </summary>
internal sealed class LevelPools(BudgetSplit split)
{
    /// <param name="levels">Lowest first, with least sizes that are in order and affordable.</param>
    /// <param name="spendable">What their sizes may take from the budget.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="precision">A share of revenue.</param>
    public SizeChoice? Best(SizeVariable[] levels, double spendable, double[] start, double precision)
    {
        var unpooled = split.Best(levels, spendable, start, precision);
        if (unpooled is null || IsInOrder(unpooled))
        {
            return unpooled;
        }

        return Enumerable
            .Range(1, (1 << levels.Length - 1) - 1)
            .Select(joins => Pooled(levels, joins, spendable, unpooled.Sizes, precision))
            .OfType<SizeChoice>()
            .Where(IsInOrder)
            .MaxBy(choice => choice.Earnings);
    }

    private static bool IsInOrder(SizeChoice choice) =>
        choice.Sizes.Zip(choice.Sizes.Skip(1)).All(pair => pair.First <= pair.Second);

    private static SizeVariable Joined(SizeVariable lower, SizeVariable upper)
    {
        Lanes[] units = [.. lower.Units().Zip(upper.Units(), (first, second) => first + second)];
        return new SizeVariable(
            Math.Max(lower.Least, upper.Least),
            Math.Min(lower.Most, upper.Most),
            lower.UnitCost + upper.UnitCost,
            lower.UnitInvestment + upper.UnitInvestment,
            () => units
        );
    }

    // Bit n of the joins puts level n + 1 into the pool of level n.
    private SizeChoice? Pooled(SizeVariable[] levels, int joins, double spendable, double[] start, double precision)
    {
        List<SizeVariable> pools = [levels[0]];
        var poolOf = new int[levels.Length];
        for (var n = 1; n < levels.Length; n++)
        {
            if ((joins >> n - 1 & 1) != 0)
            {
                pools[^1] = Joined(pools[^1], levels[n]);
            }
            else
            {
                pools.Add(levels[n]);
            }

            poolOf[n] = pools.Count - 1;
        }

        if (pools.Exists(pool => pool.Least > pool.Most))
        {
            return null;
        }

        double[] pooledStart = [.. pools.Select((_, pool) => start[Array.IndexOf(poolOf, pool)])];
        var best = split.Best([.. pools], spendable, pooledStart, precision);
        double[] ByLevel(double[] byPool) => Array.ConvertAll(poolOf, pool => byPool[pool]);
        return best is null
            ? null
            : best with
            {
                Sizes = ByLevel(best.Sizes),
                SizesAtPrice = ByLevel(best.SizesAtPrice),
            };
    }
}
