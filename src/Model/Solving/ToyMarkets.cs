namespace Cohilp.Model.Solving;

/// <summary>Invented markets that are solved at once, yet need some branching. Every solver takes them.</summary>
public static class ToyMarkets
{
    internal const int Customers = 24;

    public static Instance Of(int sites, Metric metric) =>
        new(
            [new Level(4, 1), new Level(20, 3)],
            Enumerable.Range(0, Customers).Select(n => new Customer(Invariant($"{n}"), Place(n), [10 + n, 30 - n])),
            Enumerable.Range(0, sites).Select(n => new Site(Invariant($"{n}"), Place(n))),
            [new Competitor("a", new Point(3, 3), 1, 10), new Competitor("b", new Point(15, 12), 2, 20)],
            metric switch
            {
                Metric.Matrix => Distances.Matrix(Rows(sites), Rows(2)),
                Metric.GreatCircle => Distances.GreatCircle,
                _ => Distances.Euclidean,
            },
            new Decay(Exponent: metric == Metric.Euclidean ? 2 : 1.5)
        );

    private static Point Place(int n) => new(n * 7 % 23, n * 5 % 19);

    private static IEnumerable<IEnumerable<double>> Rows(int columns) =>
        Enumerable.Range(0, Customers).Select(j => Enumerable.Range(1, columns).Select(i => (i * j + i) % 17.0));
}
