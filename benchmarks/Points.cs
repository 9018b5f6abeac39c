namespace Cohilp.Benchmarks;

/// <summary>The invented markets of covering and of the centroid.</summary>
internal static class Points
{
    /// <summary>Customers with whole demands in a square of side 1,000. Each is a site too, and stores cost nothing.</summary>
    public static InstanceParts Scattered(int count, int seed)
    {
        var random = new Random(seed);
        Customer Next(int n) =>
            new(Invariant($"{n}"), new Point(random.Next(1000), random.Next(1000)), [random.Next(1, 200)]);
        return new InstanceParts(
            [new Level(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 }],
            [.. Enumerable.Range(0, count).Select(Next)]
        );
    }
}
