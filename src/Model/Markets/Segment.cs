namespace Cohilp.Model.Markets;

/// <summary>
/// What makes one of each customer's demands. Solvers know a segment only by its number, its amounts and the levels that
/// can serve it, so a new way to make demands changes this record and no bound.
/// </summary>
/// <param name="Service">What is demanded, counted from 0.</param>
/// <param name="Weight">A factor on each customer's demand for that service.</param>
public readonly record struct Segment(int Service, double Weight)
{
    internal static Segment[] OfServices(Instance instance) =>
        [.. instance.Levels.Select((_, service) => new Segment(service, 1))];

    internal double DemandOf(Customer customer) => Weight * customer.Demand[Service];

    internal int[] OfferingLevels(Instance instance) =>
        instance.Hierarchy == Hierarchy.Inclusive
            ? [.. Enumerable.Range(Service, instance.Levels.Length - Service)]
            : [Service];
}
