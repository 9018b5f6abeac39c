namespace Cohilp.Tests;

/// <summary>Draws futures and years for a tiny market.</summary>
internal static class OutlookMarkets
{
    public static Instance WithOutlook(this Instance market, int seed)
    {
        var random = RandomInstances.Seeded(seed + 26_000_000);
        var parts = market.Parts with { Sites = market.Sites, MaxLoss = null };
        var kind = random.Next(3);
        parts = kind == 0 ? parts : WithFutures(parts, random);
        return new Instance(kind == 1 ? parts : WithYears(parts, random));
    }

    private static InstanceParts WithFutures(InstanceParts parts, Random random)
    {
        Future Drawn(int number) =>
            new($"future {number}")
            {
                Probability = random.Pick(1, 2, 0.3),
                DecayExponent = random.Pick<double?>(null, null, 0.8, 2.6),
                AttractivenessExponent = random.Pick<double?>(null, null, 0.5, 0.8, 1),
                Outside = random.Pick<double?>(null, null, 0, 0.1),
                DemandFactor = random.Pick(1, 0.7, 1.5),
            };
        Future[] futures = [.. Enumerable.Range(1, random.Pick(1, 2, 2, 3)).Select(Drawn)];
        ImmutableArray<string>? Some() =>
            random.Next(2) == 0 ? null : [.. futures.Where(_ => random.Next(2) == 0).Select(future => future.Name)];
        parts =
            random.Next(3) == 0 ? RuledInstances.OfFixedSizes(parts) with { Objective = PlanObjective.Worst } : parts;
        return parts with
        {
            Futures = [.. futures],
            Customers = [.. parts.Customers.Select(customer => customer with { Futures = Some() })],
            Competitors = [.. parts.Competitors.Select(rival => rival with { Futures = Some() })],
        };
    }

    // Only two sites have a choice of years, which keeps brute force quick.
    private static InstanceParts WithYears(InstanceParts parts, Random random)
    {
        Phase Drawn() =>
            new() { MaxNew = random.Pick<int?>(null, null, 1), Budget = random.Pick<double?>(null, 25.5, 60) };
        Phase[] phases = [.. Enumerable.Range(0, random.Pick(0, 1, 2, 2, 2)).Select(_ => Drawn())];
        var free = parts.Sites!.Value.OrderBy(_ => random.Next()).Take(2).ToHashSet();
        Level Invested(Level level) =>
            level with
            {
                Investment = level.Investment + random.Pick(1, 6),
                AttractivenessInvestment = level.AttractivenessInvestment + random.Pick(0, 1.5),
            };
        return parts with
        {
            Horizon = new Horizon(random.Pick(2, 3, 4))
            {
                DiscountRate = random.Pick(0, 0.1),
                Growth = random.Pick(0, 0.2),
                Phases = [.. phases],
            },
            Levels = [.. parts.Levels.Select(Invested)],
            Sites =
            [
                .. parts.Sites.Value.Select(site =>
                    free.Contains(site) || phases.Length < 2 ? site : site with { Years = [random.Pick(1, 2)] }
                ),
            ],
            Customers =
            [
                .. parts.Customers.Select(customer =>
                    customer with
                    {
                        Opens = random.Pick(1, 1, 2),
                        Growth = random.Pick<double?>(null, null, -0.3, 0.6),
                    }
                ),
            ],
            Competitors = [.. parts.Competitors.Select(rival => rival with { Opens = random.Pick(1, 1, 2, 3) })],
        };
    }
}
