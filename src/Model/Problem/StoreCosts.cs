namespace Cohilp.Model.Problem;

/// <summary>What stores cost. Under a horizon these are present values, and include the investment.</summary>
internal static class StoreCosts
{
    /// <summary>Site by site, and within a site by level.</summary>
    public static (double[] Fixed, double[] Unit) ByColumn(Instance instance)
    {
        var costs = instance
            .Sites.SelectMany(
                _ => Enumerable.Range(0, instance.Levels.Length),
                (site, level) => Of(instance, site, level)
            )
            .ToArray();
        return (Array.ConvertAll(costs, cost => cost.Fixed), Array.ConvertAll(costs, cost => cost.Unit));
    }

    /// <summary>The cost of a store, and that of each unit of its size. Levels count from 0.</summary>
    public static (double Fixed, double Unit) Of(Instance instance, Site site, int level)
    {
        var running = Running(instance, site, level);
        var invested = Invested(instance, site, level);
        var discount = InvestmentFactor(instance, site);
        return (running.Fixed + discount * invested.Fixed, running.Unit + discount * invested.Unit);
    }

    /// <summary>The same without the investment.</summary>
    public static (double Fixed, double Unit) Running(Instance instance, Site site, int level)
    {
        var years = instance.Horizon?.Annuity(site.Opens, instance.Horizon.Years) ?? 1;
        var yearly = Yearly(instance, site, level);
        return (years * yearly.Fixed, years * yearly.Unit);
    }

    public static (double Fixed, double Unit) Yearly(Instance instance, Site site, int level) =>
        (
            site.FixedCost?[level] ?? instance.Levels[level].FixedCost,
            site.AttractivenessCost?[level] ?? instance.Levels[level].AttractivenessCost
        );

    /// <summary>What a store takes from the budgets, which are not discounted.</summary>
    public static (double Fixed, double Unit) Invested(Instance instance, Site site, int level) =>
        site.Open is null
            ? (
                site.Investment?[level] ?? instance.Levels[level].Investment,
                instance.Levels[level].AttractivenessInvestment
            )
            : (0, 0);

    /// <summary>What each unit of investment takes from profit. Without a horizon it takes nothing.</summary>
    public static double InvestmentFactor(Instance instance, Site site) =>
        instance.Horizon?.Discount(site.Opens - 1) ?? 0;
}
