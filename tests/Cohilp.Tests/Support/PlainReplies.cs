using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>The competitor's reply read as plainly as possible: every set of sites is tried.</summary>
internal static class PlainReplies
{
    /// <summary>A tiny instance of fixed sizes with a reaction, and any mix of the other rules.</summary>
    public static Instance Tiny(int seed)
    {
        var random = RandomInstances.Seeded(seed + 7_000_000);
        var parts = MixedInstances.Tiny(seed, ModelRules.All & ~ModelRules.ManyLevels, random.Next(1, 6), 12).Parts;
        Level OfFixedSize(Level level, int h) =>
            level with
            {
                MinAttractiveness = 4 + 3 * h,
                MaxAttractiveness = 4 + 3 * h,
            };

        // Half weigh one store of ours, since that has a bound of its own. Some have no competitor before the reply.
        if (seed % 2 == 0)
        {
            Customer WeighingOne(Customer customer) => customer with { Choice = customer.Choice with { Ours = null } };
            parts = parts with
            {
                Choice = parts.Choice with { Ours = 1 },
                Customers = [.. parts.Customers.Select(WeighingOne)],
            };
        }

        if (seed % 3 == 0 && parts.Distances.Metric != Metric.Matrix)
        {
            parts = parts with { Competitors = [] };
        }

        return new Instance(
            parts with
            {
                Levels = [.. parts.Levels.Select(OfFixedSize)],
                Reaction = new Reaction(
                    random.Pick(0, 1, 2, 2, 3, 9),
                    1 + random.Next(parts.Levels.Length),
                    random.Pick(0, 2, 4, 7, 30)
                ),
            }
        );
    }

    /// <summary>With 232 replies or more, which the product does not simply try, and few plans.</summary>
    public static Instance WithManyReplies(int seed)
    {
        var random = RandomInstances.Seeded(seed + 8_000_000);
        var rules = ModelRuleBook.EveryChoice | ModelRules.OwnAttractiveness;
        var parts = MixedInstances.Tiny(seed, rules, sites: 11, mostCustomers: 5).Parts;
        Level OfFixedSize(Level level, int h) =>
            new(level.FixedCost / 4, 0) { MinAttractiveness = 4 + 3 * h, MaxAttractiveness = 4 + 3 * h };

        // The competitor may open at a site that allows us no level.
        Site Narrowed(Site site, int n) => n < 3 ? site : site with { Open = null, Levels = [] };
        return new Instance(
            parts with
            {
                Levels = [.. parts.Levels.Select(OfFixedSize)],
                Sites = [.. parts.Sites!.Value.Select(Narrowed)],
                MaxNew = 2,
                Reaction = new Reaction(3, 1 + random.Next(parts.Levels.Length), random.Pick(2, 4, 7, 30)),
            }
        );
    }

    /// <summary>The ordinary instance in which the competitor has opened at these sites.</summary>
    public static Instance After(Instance instance, IEnumerable<string> reply)
    {
        var reaction = instance.Reaction!;
        var sites = instance.Sites.Index().Where(site => reply.Contains(site.Item.Id)).ToArray();
        var added = sites.Select(site => new Competitor(
            $"reply {site.Index}",
            site.Item.Location,
            reaction.Level,
            reaction.Attractiveness
        ));
        var distances = instance.Distances;
        if (distances.Metric == Metric.Matrix)
        {
            var toCompetitors = distances.ToSites.Select(
                (row, j) => distances.ToCompetitors[j].Concat(sites.Select(site => row[site.Index]))
            );
            distances = Distances.Matrix(distances.ToSites.Select(row => row.AsEnumerable()), toCompetitors);
        }

        return new Instance(
            instance.Parts with
            {
                Competitors = [.. instance.Competitors, .. added],
                Distances = distances,
                Reaction = null,
            }
        );
    }

    /// <summary>One market for each reply.</summary>
    public static Instance[] Markets(Instance instance) =>
        [
            .. from bits in Enumerable.Range(0, 1 << instance.Sites.Length)
            where int.PopCount(bits) <= instance.Reaction!.Stores
            select After(instance, instance.Sites.Where((_, site) => (bits >> site & 1) != 0).Select(site => site.Id)),
        ];

    public static double Profit(Instance[] markets, PlainModel.Store[] stores) =>
        markets.Min(market => PlainModel.Profit(market, stores));

    /// <summary>The optimum over every allowed plan, or null if there is none.</summary>
    public static double? BruteForce(Instance instance) => Best(instance)?.Profit;

    public static PlainModel.Optimum? Best(Instance instance)
    {
        var markets = Markets(instance);
        return PlainModel
            .Plans(instance)
            .Select(plan =>
                plan with
                {
                    Profit = Profit(markets, PlainModel.LeastStores(instance, plan.Levels, plan.Ways)),
                }
            )
            .MaxBy(plan => plan.Profit);
    }
}
