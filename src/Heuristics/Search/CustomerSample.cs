using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Heuristics.Search;

/// <summary>A smaller market of the same shape, in which to compare basins cheaply.</summary>
internal static class CustomerSample
{
    /// <summary>One customer of each run of neighbours, with the demand of them all.</summary>
    public static Instance Of(Market market, int size)
    {
        var instance = market.Instance;
        var groups = Enumerable
            .Range(0, instance.Customers.Length)
            .Select(slot => market.Blocks.Customer(slot / Simd.Width, slot % Simd.Width))
            .Chunk(instance.Customers.Length / size)
            .ToArray();
        var kept = Array.ConvertAll(groups, group => group[group.Length / 2]);
        var merged = groups.Select(
            (group, n) => instance.Customers[kept[n]] with { Demand = DemandOf(instance, group) }
        );
        return new Instance(
            instance.Parts with
            {
                Customers = [.. merged],
                Sites = instance.Sites,
                Distances = instance.Distances.OfCustomers(kept),
            }
        );
    }

    private static ImmutableArray<double> DemandOf(Instance instance, int[] group) =>
        [
            .. instance.Levels.Select(
                (_, service) =>
                    Math.Min(Limits.Magnitude, group.Sum(customer => instance.Customers[customer].Demand[service]))
            ),
        ];
}
