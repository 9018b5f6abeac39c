namespace Cohilp.Tests;

/// <summary>Invented markets in which the nearest store takes all, and the competitor replies.</summary>
internal static class Centroids
{
    /// <summary>Its points lie on a grid, so distances tie the more often the smaller its side is.</summary>
    public static Instance OfPoints(int seed, int points, int side, int stores)
    {
        var random = RandomInstances.Seeded(seed + 23_000_000);
        return new Instance(
            Scattered(random, points, side, demands: (0, 20)) with
            {
                Choice = new ChoiceRule { Together = 1 },
                MaxNew = stores,
                Reaction = new Reaction(stores, Level: 1, Attractiveness: 1),
                Name = Invariant($"centroid-{seed}"),
            }
        );
    }

    /// <summary>Customers with whole demands at whole coordinates. Each is a site too, and stores cost nothing.</summary>
    public static InstanceParts Scattered(Random random, int points, int side, (int Least, int Above) demands)
    {
        Customer Next(int n) =>
            new(
                Invariant($"{n}"),
                new Point(random.Next(side), random.Next(side)),
                [random.Next(demands.Least, demands.Above)]
            );
        return new InstanceParts(
            [new Level(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 }],
            [.. Enumerable.Range(0, points).Select(Next)]
        );
    }

    /// <summary>It draws ties, rivals of today, costs, a limit on distance and the rules on stores.</summary>
    public static Instance Tiny(int seed)
    {
        var random = RandomInstances.Seeded(seed + 24_000_000);
        var side = random.Pick(3, 6, 50);
        var parts = OfPoints(seed, random.Next(3, 8), side, stores: random.Next(1, 4)).Parts;
        Competitor Rival(int n) =>
            new(Invariant($"rival {n}"), new Point(random.Next(side), random.Next(side)), 1, random.Pick(1, 3));
        var market = new Instance(
            parts with
            {
                Levels = [parts.Levels[0] with { FixedCost = random.Pick(0, 0, 2.5) }],
                Competitors = [.. Enumerable.Range(0, random.Pick(0, 0, 1, 2)).Select(Rival)],
                Choice = parts.Choice with { MaxDistance = random.Pick<double?>(null, null, side / 2) },
                Decay = new Decay(Offset: random.Pick(0, 1)),
                Reaction = null,
            }
        );
        var ruled = random.Next(2) == 0 ? market : market.Ruled(seed);
        return new Instance(
            ruled.Parts with
            {
                MaxLoss = null,
                Reaction = new Reaction(random.Next(1, 4), Level: 1, random.Pick(1, 3)),
            }
        );
    }
}
