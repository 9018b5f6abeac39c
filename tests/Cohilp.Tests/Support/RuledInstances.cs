namespace Cohilp.Tests;

/// <summary>Tiny instances in which today's stores may change, under a random mix of rules.</summary>
internal static class RuledInstances
{
    /// <summary>A third have fixed sizes, so that they can limit losses.</summary>
    public static Instance Tiny(int seed)
    {
        var rules = seed % 4 == 0 ? ModelRules.None : ModelRules.All & ~ModelRules.ManyLevels;
        var parts = MixedInstances.Tiny(seed, rules, sites: 3 + seed % 4, mostCustomers: 12).Parts;
        return new Instance(seed % 3 == 0 ? OfFixedSizes(parts) : parts).Ruled(seed);
    }

    /// <summary>With enough stores near each other that the limit on loss decides the plan.</summary>
    public static Instance Crowded(int seed, int sites = 10)
    {
        var random = RandomInstances.Seeded(seed + 11_000_000);
        Point Place() => new(10 * random.NextDouble(), 10 * random.NextDouble());
        Site Own(int n) => new($"s{n}", Place()) { Open = n < 3 ? 1 : null, Attractiveness = 2 + random.Next(8) };

        var weighed = random.Pick(1, 2, 3, ChoiceRule.All, ChoiceRule.All);
        var market = new InstanceParts(
            [new Level(random.Pick(2, 10), 1)],
            [.. Enumerable.Range(0, 3 * sites).Select(n => new Customer($"c{n}", Place(), [1 + random.Next(40)]))]
        )
        {
            Sites = [.. Enumerable.Range(0, sites).Select(Own)],
            Competitors = [.. Enumerable.Range(0, 4).Select(n => new Competitor($"r{n}", Place(), 1, 12))],
            Choice = new ChoiceRule(weighed, weighed),
        };
        var parts = seed % 2 == 0 ? market : new Instance(market).Ruled(seed).Parts;
        return new Instance(parts with { MaxLoss = random.Pick(0.05, 0.15, 0.3), Name = $"crowded-{seed}" });
    }

    public static Instance Ruled(this Instance instance, int seed)
    {
        var random = RandomInstances.Seeded(seed + 9_000_000);
        var sites = ChangingSites(instance, random);
        var hasFixedSizes = instance.Levels.All(level => level.MinAttractiveness == level.MaxAttractiveness);
        var hasPlaces = sites.All(site => site.Location is not null);
        var unit = instance.Distances.IsGeographic ? 30 : 1;
        return new Instance(
            instance.Parts with
            {
                Sites = [.. sites],
                MinNew = random.Next(6) == 0 ? 1 : null,
                MaxClosed = random.Pick<int?>(null, null, 0, 1),
                Spacing = hasPlaces ? unit * random.Pick<double?>(null, null, 1.5, 3.5) : null,
                MaxLoss = hasFixedSizes ? random.Pick<double?>(null, 0.05, 0.3, 0.6) : null,
                StoreRules = sites.Length < 2 ? [] : [.. Rules(sites, random).Where(_ => random.Next(6) == 0)],
                Name = $"ruled-{seed}",
            }
        );
    }

    public static InstanceParts OfFixedSizes(InstanceParts parts) =>
        parts with
        {
            Levels =
            [
                .. parts.Levels.Select(
                    (level, h) => level with { MinAttractiveness = 4 + 3 * h, MaxAttractiveness = 4 + 3 * h }
                ),
            ],
        };

    private static Site[] ChangingSites(Instance instance, Random random)
    {
        Site Opened(Site site, int number) =>
            number < 2 && site.Open is null && random.Next(3) > 0
                ? site with
                {
                    Open = 1 + random.Next(instance.Levels.Length),
                    Levels = null,
                }
                : site;

        Site[] sites = [.. instance.Sites.Select(Opened)];
        var stores = Array.FindAll(sites, site => site.Open is not null);
        Site Changing(Site site)
        {
            if (site.Open is not null)
            {
                return site with { MayClose = random.Next(2) == 0, ClosingCost = random.Pick(0, 3, 40) };
            }

            var old = stores.Length > 0 && random.Next(3) == 0 ? random.Pick(stores) : null;
            return site with
            {
                Replaces = old?.Id,
                Location = old is not null && random.Next(2) == 0 ? old.Location : site.Location,
            };
        }

        return [.. sites.Select(Changing).Select((site, n) => site with { Groups = n % 2 == 0 ? ["north"] : [] })];
    }

    private static StoreRule[] Rules(Site[] sites, Random random)
    {
        var first = random.Next(sites.Length);
        var (one, other) = (sites[first].Id, sites[(first + 1) % sites.Length].Id);
        return
        [
            new("not both") { Sites = [one, other], Max = 1 },
            new("one of two")
            {
                Sites = [one, other],
                Min = 1,
                Max = 1,
            },
            new("north")
            {
                Group = "north",
                NewOnly = true,
                Min = 1,
            },
            new("few small")
            {
                Group = "north",
                Levels = [1],
                Max = 1,
            },
            new("only with")
            {
                Weights = ImmutableDictionary<string, double>.Empty.Add(one, 1).Add(other, -1),
                Max = 0,
            },
            new("staff")
            {
                Weights = sites.ToImmutableDictionary(site => site.Id, _ => random.Pick(0.1, 0.2, 0.35)),
                Max = 0.6,
            },
            new("two at least") { Min = 2 },
        ];
    }
}
