using Cohilp.Model.Problem;

namespace Cohilp.Model.Markets;

/// <summary>
/// What makes one of each customer's demands: a service, in one future and one period. Solvers know a segment only by its number,
/// its amounts and the columns that can serve it, so a new way to make demands changes this record and no bound.
/// </summary>
/// <param name="Service">What is demanded, counted from 0.</param>
/// <param name="Weight">A factor on each customer's demand for that service, such as the probability of its future.</param>
public readonly record struct Segment(int Service, double Weight)
{
    /// <summary>Null in a market without futures.</summary>
    internal Future? Future { get; init; }

    internal Period Period { get; init; } = new(1, 1);

    /// <summary>They come future by future, within a future by period, and within a period by service.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="weights">By future, and null for their probabilities. A future without weight is left out.</param>
    internal static Segment[] AllOf(Instance instance, double[]? weights = null)
    {
        weights ??= [.. instance.Futures.Select(future => future.Probability).DefaultIfEmpty(1)];
        var total = weights.Sum();
        var periods = Period.Of(instance);
        return
        [
            .. from future in weights.Index()
            where future.Item > 0
            from period in periods
            from service in Enumerable.Range(0, instance.Levels.Length)
            select new Segment(service, future.Item / total)
            {
                Future = instance.Futures.ElementAtOrDefault(future.Index),
                Period = period,
            },
        ];
    }

    /// <summary>Under a horizon, it is the present value of all the period's years.</summary>
    internal double DemandOf(Customer customer, Horizon? horizon)
    {
        var firstYear = Math.Max(Period.FirstYear, customer.Opens);
        var years = horizon?.Annuity(firstYear, Period.LastYear, customer.Growth ?? horizon.Growth)
            ?? (firstYear == 1 ? 1 : 0);
        return Weight * FirstDemandOf(customer) * years;
    }

    /// <summary>A customer's demand in this future, before any growth and whenever it comes.</summary>
    internal double FirstDemandOf(Customer customer) =>
        Future?.Has(customer.Futures) == false ? 0 : (Future?.DemandFactor ?? 1) * customer.Demand[Service];

    internal bool Has(Competitor rival) => rival.Opens <= Period.FirstYear && Future?.Has(rival.Futures) != false;

    internal int[] OfferingLevels(Instance instance) =>
        instance.Hierarchy == Hierarchy.Inclusive
            ? [.. Enumerable.Range(Service, instance.Levels.Length - Service)]
            : [Service];
}
