namespace Cohilp.Tests;

/// <summary>Draws attributes, designs and a margin for a tiny market.</summary>
internal static class DesignedMarkets
{
    private static readonly string[] Names = ["parking", "fresh"];

    public static Instance Designed(this Instance market, int seed)
    {
        var random = RandomInstances.Seeded(seed + 25_000_000);
        var parts = market.Parts with { Sites = market.Sites, Margin = random.Pick(1, 1, 0.5, 0.27) };
        parts = random.Next(3) > 0 ? WithAttributes(parts, random) : parts;
        return new Instance(random.Next(3) > 0 ? WithDesigns(parts, random) : parts);
    }

    private static ImmutableDictionary<string, double> Some(Random random, params double[] values) =>
        Names.Where(_ => random.Next(3) == 0).ToImmutableDictionary(name => name, _ => random.Pick(values));

    private static InstanceParts WithAttributes(InstanceParts parts, Random random)
    {
        ImmutableDictionary<string, double> Values() => Some(random, 0, 1, 2.5);
        var levelsDiffer = random.Next(2) == 0;
        return parts with
        {
            AttributeWeights = Some(random, -0.3, 0.2).SetItem(Names[0], 0.4),
            Customers =
            [
                .. parts.Customers.Select(customer => customer with { AttributeWeights = Some(random, -0.5, 0, 1) }),
            ],
            Sites = [.. parts.Sites!.Value.Select(site => site with { Attributes = Values() })],
            Competitors = [.. parts.Competitors.Select(rival => rival with { Attributes = Values() })],
            Levels =
            [
                .. parts.Levels.Select(level =>
                    levelsDiffer ? level with { Attributes = Values(), Appeal = random.Pick(1, 0.5, 1.6) } : level
                ),
            ],
        };
    }

    // Only two sites have a choice, which keeps brute force quick.
    private static InstanceParts WithDesigns(InstanceParts parts, Random random)
    {
        Design[] designs =
        [
            new("plain") { Levels = random.Next(3) == 0 ? [1] : null },
            new("with a car park")
            {
                Levels = random.Next(4) == 0 ? [1] : null,
                Attributes = Some(random, 1, 2),
                Attractiveness = random.Pick<double?>(null, 5, 25),
                FixedCost = random.Pick(0, 2, 9),
                Investment = random.Pick(0, 7),
            },
        ];
        var free = parts.Sites!.Value.Where(site => site.Open is null).OrderBy(_ => random.Next()).Take(2).ToHashSet();
        Site Limited(Site site) => free.Contains(site) ? site : site with { Designs = [random.Pick(designs).Name] };
        return parts with { Designs = [.. designs], Sites = [.. parts.Sites.Value.Select(Limited)] };
    }
}
