using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Trees;

/// <summary>
/// A plan's market from the competitor's side. With our pull P, its pull Q and the outside O, our share is P / (P + O) times
/// 1 - Q / (P + Q + O). So each demand is scaled by the first factor, and the plan keeps all of it but what the competitor
/// wins there, with its stores of today and any reply. A tree of its own bounds that.
/// </summary>
internal static class Mirror
{
    public static Market Of(Market market, CheckedPlan plan, Reaction reaction)
    {
        var instance = market.Instance;
        var level = new Level(0, 0)
        {
            MinAttractiveness = reaction.Attractiveness,
            MaxAttractiveness = reaction.Attractiveness,
        };
        int MostAt(int number) =>
            instance.Competitors.Count(rival => rival.Level == number)
            + (number == reaction.Level ? Math.Min(reaction.Stores, instance.Sites.Length) : 0);

        // Both lists are in the order that breaks ties on the other side.
        var theirs = TheirStores(instance, reaction)
            .OrderByDescending(store => store.Site.Attractiveness ?? reaction.Attractiveness)
            .ToArray();
        var ours = plan.Stores.OrderByDescending(store => store.Column.Level).ToArray();
        var rows = Enumerable.Range(0, instance.Customers.Length);
        var distances =
            instance.Distances.Metric == Metric.Matrix
                ? Distances.Matrix(
                    rows.Select(customer => theirs.Select(store => store.DistanceTo(customer))),
                    rows.Select(customer =>
                        ours.Select(store =>
                            instance.Distances.ToSites[customer][market.Sites[store.Column.Site].Place]
                        )
                    ),
                    instance.Distances.IsGeographic
                )
                : instance.Distances;
        var parts = new InstanceParts(
            [.. instance.Levels.Select((_, index) => level with { MaxOpen = MostAt(index + 1) })],
            [.. rows.Select(customer => AtStake(market, plan, customer))]
        )
        {
            Sites = [.. theirs.Select((store, number) => store.Site with { Id = Invariant($"{number}") })],
            Competitors =
            [
                .. ours.Select(store =>
                    AsRival(market.Sites[store.Column.Site].Site, store.Column.Level + 1, store.Size)
                ),
            ],
            Distances = distances,
            Decay = instance.Decay,
            Hierarchy = instance.Hierarchy,
            Choice = instance.Choice,
            AttributeWeights = instance.AttributeWeights,
        };
        return new Market(new Instance(parts), isMirrored: true);
    }

    private static IEnumerable<(Site Site, Func<int, double> DistanceTo)> TheirStores(
        Instance instance,
        Reaction reaction
    )
    {
        foreach (var (n, rival) in instance.Competitors.Index())
        {
            var site = new Site(rival.Id, rival.Location)
            {
                Open = rival.Level,
                Attractiveness = rival.Attractiveness,
                Appeal = rival.Appeal,
                Attributes = rival.Attributes,
            };
            yield return (site, customer => instance.Distances.ToCompetitors[customer][n]);
        }

        foreach (var (n, site) in instance.Sites.Index())
        {
            yield return (new Site(site.Id, site.Location) { Levels = [reaction.Level] }, customer =>
                instance.Distances.ToSites[customer][n]
            );
        }
    }

    private static Competitor AsRival(Site site, int level, double size) =>
        new(site.Id, site.Location, level, size) { Appeal = site.Appeal, Attributes = site.Attributes };

    // What we keep rises with each demand here, so it is rounded down.
    private static Customer AtStake(Market market, CheckedPlan plan, int number)
    {
        var customer = market.Instance.Customers[number];
        var demands = market.DemandsOf(number);
        var choice = market.Instance.Choice.For(customer);

        // Only the centroid fills the places of choice.together. Our stores then win ties, as the mirror's rivals of today do.
        var together = choice.Together == 1 ? 1 : ChoiceRule.All;
        return customer with
        {
            Demand = [.. demands.Select(demand => plan.Earnings(demand, demand.Outside).Low)],
            Choice = customer.Choice with { Ours = choice.Theirs, Theirs = choice.Ours, Together = together },
        };
    }
}
