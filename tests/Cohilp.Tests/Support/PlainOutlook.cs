using Store = Cohilp.Tests.PlainModel.Store;

namespace Cohilp.Tests;

/// <summary>Futures and years read as plainly as possible: each pair of them is an ordinary market.</summary>
internal static class PlainOutlook
{
    public static bool KeepsPhases(Instance instance, Store[] stores) =>
        (instance.Horizon?.Phases ?? [])
            .Index()
            .All(phase =>
            {
                var opening = Array.FindAll(stores, store => store.Way.Opens == phase.Index + 1);
                return !(
                        opening.Count(store => instance.Sites[store.Site] is { Open: null, Replaces: null })
                        > phase.Item.MaxNew
                    ) && !(PlainModel.Investment(instance, opening) > phase.Item.Budget * (1 + 1e-9));
            });

    public static double Profit(Instance instance, Store[] stores)
    {
        Future[] futures = [.. instance.Futures.DefaultIfEmpty(new Future(""))];
        return instance.Objective == PlanObjective.Worst
            ? futures.Min(future => ProfitIn(instance, stores, future))
            : futures.Sum(future => future.Probability * ProfitIn(instance, stores, future))
                / futures.Sum(future => future.Probability);
    }

    public static double ProfitIn(Instance instance, Store[] stores, Future future)
    {
        var v = 1 / (1 + (instance.Horizon?.DiscountRate ?? 0));
        var profit = -PlainRules.Closed(instance, stores).Sum(site => site.ClosingCost);
        for (var year = 1; year <= (instance.Horizon?.Years ?? 1); year++)
        {
            var standing = Array.FindAll(stores, store => store.Way.Opens <= year);
            var invested = instance.Horizon is null
                ? 0
                : PlainModel.Investment(instance, Array.FindAll(stores, store => store.Way.Opens == year));
            var earned =
                instance.Margin * Revenue(instance, stores, future, year)
                - standing.Sum(store => PlainModel.Cost(instance, store));
            profit += Math.Pow(v, year) * earned - Math.Pow(v, year - 1) * invested;
        }

        return profit;
    }

    public static double Revenue(Instance instance, Store[] stores, Future future, int year) =>
        PlainModel.Revenues(In(instance, future, year), Array.FindAll(stores, store => store.Way.Opens <= year)).Sum();

    private static Instance In(Instance instance, Future future, int year)
    {
        bool Exists(ImmutableArray<string>? futures, int opens) =>
            opens <= year && futures?.Contains(future.Name) != false;
        Customer Grown(Customer customer)
        {
            var factor =
                future.DemandFactor * Math.Pow(1 + (customer.Growth ?? instance.Horizon?.Growth ?? 0), year - 1);
            return customer with
            {
                Demand =
                [
                    .. customer.Demand.Select(demand => Exists(customer.Futures, customer.Opens) ? factor * demand : 0),
                ],
            };
        }

        var rivals = instance
            .Competitors.Index()
            .Where(rival => Exists(rival.Item.Futures, rival.Item.Opens))
            .ToArray();
        var distances = instance.Distances;
        return new Instance(
            instance.Parts with
            {
                Customers = [.. instance.Customers.Select(Grown)],
                Competitors = [.. rivals.Select(rival => rival.Item)],
                Distances =
                    distances.Metric != Metric.Matrix
                        ? distances
                        : Distances.Matrix(
                            distances.ToSites.Select(row => row.AsEnumerable()),
                            distances.ToCompetitors.Select(row => rivals.Select(rival => row[rival.Index]))
                        ),
                Decay = instance.Decay with { Exponent = future.DecayExponent ?? instance.Decay.Exponent },
                Choice = instance.Choice with
                {
                    AttractivenessExponent = future.AttractivenessExponent ?? instance.Choice.AttractivenessExponent,
                    Outside = future.Outside ?? instance.Choice.Outside,
                },
                IsDerived = true,
            }
        );
    }
}
