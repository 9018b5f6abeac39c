using Cohilp.Model.Problem;

namespace Cohilp.Model.Markets;

/// <summary>
/// What makes one of each customer's demands: a service, in one future and one period. Solvers know a segment only by its number,
/// its amounts and the columns that can serve it, so a new way to make demands changes this record and no bound.
/// </summary>
/// <param name="Service">What is demanded, counted from 0.</param>
/// <param name="Weight">A factor on each customer's demand for that service, such as the probability of its future.</param>
public sealed record Segment(int Service, double Weight)
{
    /// <summary>Null in a market without futures.</summary>
    internal Future? Future { get; init; }

    internal Period Period { get; init; } = new(1, 1);

    /// <summary>They come future by future, within a future by period, and within a period by service.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="weights">By future, and null for their probabilities. A future without weight is left out.</param>
    internal static Segment[] AllOf(Instance instance, double[]? weights = null)
    {
        weights ??= instance.Futures.IsEmpty ? [1] : [.. instance.Futures.Select(future => future.Probability)];
        var total = weights.Sum();
        var periods = Period.Of(instance);
        var segments = new List<Segment>();
        for (var number = 0; number < weights.Length; number++)
        {
            var future = instance.Futures.IsEmpty ? null : instance.Futures[number];
            foreach (var period in weights[number] > 0 ? periods : [])
            {
                for (var service = 0; service < instance.Levels.Length; service++)
                {
                    segments.Add(new Segment(service, weights[number] / total) { Future = future, Period = period });
                }
            }
        }

        return [.. segments];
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
