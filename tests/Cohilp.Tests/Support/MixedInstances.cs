namespace Cohilp.Tests;

/// <summary>Tiny instances with a random mix of the rules of choice, of sizing and of new stores.</summary>
internal static class MixedInstances
{
    private static readonly int[] Counts = [1, 2, 3, ChoiceRule.All, ChoiceRule.All];

    /// <param name="seed">Decides everything.</param>
    /// <param name="rules">The rules that it may use.</param>
    /// <param name="sites">Null for as many as brute force takes in its stride.</param>
    /// <param name="mostCustomers">It has from one to this many.</param>
    public static Instance Tiny(int seed, ModelRules rules = ModelRules.All, int? sites = null, int mostCustomers = 20)
    {
        var random = RandomInstances.Seeded(~seed);
        bool Uses(ModelRules rule, int oneIn) => random.Next(oneIn) == 0 && rules.HasFlag(rule);
        var parts = RandomInstances
            .Tiny(seed, rules.HasFlag(ModelRules.ManyLevels) ? 4 : 2, sites, mostCustomers)
            .Parts;
        if (rules.HasFlag(ModelRules.AnyChoice))
        {
            parts = WithChoice(parts, random);
        }

        if (Uses(ModelRules.OwnAttractiveness, 2))
        {
            parts = WithSites(parts, site =>
                site with
                {
                    Attractiveness = random.Pick<double?>(null, null, null, 0, 3, 30),
                }
            );
        }

        if (Uses(ModelRules.Budget, 3))
        {
            parts = WithBudget(parts, random);
        }

        // With a stream of its own, so that the other rules do not depend on whether these are used.
        parts = WithFurtherChoice(parts, rules, RandomInstances.Seeded(seed + 9_000_000));
        return new Instance(
            parts with
            {
                Sizing = Uses(ModelRules.PerStoreSizing, 2) ? Sizing.PerStore : Sizing.PerLevel,
                MaxNew = Uses(ModelRules.MaxNew, 3) ? random.Next(4) : null,
                Name = $"mixed-{seed}",
            }
        );
    }

    private static InstanceParts WithSites(InstanceParts parts, Func<Site, Site> change) =>
        parts with
        {
            Sites = [.. parts.Sites!.Value.Select(change)],
        };

    private static InstanceParts WithChoice(InstanceParts parts, Random random)
    {
        var isFixed = parts.Levels.All(level => level.MinAttractiveness == level.MaxAttractiveness);
        var exponent = random.Pick(1, 1, 1, 0.6, isFixed ? 1.5 : 0.9);
        parts = parts with
        {
            Choice = new ChoiceRule(random.Pick(Counts), random.Pick(Counts), random.Pick(0, 0, 0.3), exponent),
        };
        if (random.Next(4) == 0)
        {
            CustomerChoice Own() =>
                new(
                    random.Pick<int?>(null, 1, 2, ChoiceRule.All),
                    random.Pick<int?>(null, 1, 4),
                    random.Pick<double?>(null, 0, 2)
                );
            parts = parts with
            {
                Customers = [.. parts.Customers.Select(customer => customer with { Choice = Own() })],
            };
        }

        if (random.Next(4) == 0)
        {
            parts = WithSites(parts, site => site with { Appeal = random.Pick(0.3, 1, 3) });
            parts = parts with
            {
                Competitors = [.. parts.Competitors.Select(rival => rival with { Appeal = random.Pick(0.3, 1, 3) })],
            };
        }

        return parts;
    }

    private static InstanceParts WithFurtherChoice(InstanceParts parts, ModelRules rules, Random random)
    {
        bool Uses(ModelRules rule, int oneIn) => random.Next(oneIn) == 0 && rules.HasFlag(rule);
        InstanceParts WithCustomers(Func<Customer, Customer> change) =>
            parts with
            {
                Customers = [.. parts.Customers.Select(customer => random.Next(3) == 0 ? change(customer) : customer)],
            };

        if (Uses(ModelRules.Together, 4))
        {
            var choice = parts.Choice with { Together = random.Pick(1, 2, 2, 3, 4) };
            parts = parts with
            {
                Choice = random.Next(3) == 0 ? choice : choice with { StatedOurs = null, StatedTheirs = null },
            };
        }

        if (Uses(ModelRules.Together, 8))
        {
            parts = WithCustomers(customer =>
                customer with
                {
                    Choice = customer.Choice with { Together = random.Pick(1, 2, 3, ChoiceRule.All) },
                }
            );
        }

        // On the globe, a degree is about 100 km.
        var unit = parts.Distances.Metric == Metric.GreatCircle ? 20 : 1;
        if (Uses(ModelRules.MaxDistance, 6))
        {
            parts = parts with { Choice = parts.Choice with { MaxDistance = unit * random.Pick(0, 2, 3, 5) } };
            parts = WithCustomers(customer =>
                customer with
                {
                    Choice = customer.Choice with { MaxDistance = unit * random.Pick(1, 4, 50) },
                }
            );
        }

        return Uses(ModelRules.OwnDecay, 6)
            ? WithCustomers(customer => customer with { DecayExponent = random.Pick(0, 0.3, 1, 2.5) })
            : parts;
    }

    private static InstanceParts WithBudget(InstanceParts parts, Random random)
    {
        ImmutableArray<double>? Own() =>
            random.Next(3) == 0 ? [.. parts.Levels.Select(_ => (double)random.Next(25))] : null;
        Level Invested(Level level) =>
            level with
            {
                Investment = random.Pick(4, 11),
                AttractivenessInvestment = random.Pick(0, 1, 2.5),
            };
        return WithSites(parts, site => site with { Investment = Own() }) with
        {
            Levels = [.. parts.Levels.Select(Invested)],
            Budget = random.Pick(15, 40, 90),
        };
    }
}
