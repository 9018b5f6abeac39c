using System.ComponentModel;
using Cohilp.Experiments.Generation;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Cohilp.Experiments;

/// <summary>Invented instances. The same seed gives the same instance on every machine and version.</summary>
public static class InstanceGenerator
{
    /// <summary>The side of the square that the thesis's problems lie in.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const double ThesisSide = 100;

    /// <summary>The side of the square that the small problems lie in.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const double SmallSide = 50;
    private const int ProblemsOfASize = 32;

    // Tables 5.10, 5.16 and 5.38: by low and high, then by level.
    private static readonly Dictionary<int, (double[][] Fixed, double[][] Unit)> ThesisCosts = new()
    {
        [20] = (
            [
                [20, 60],
                [50, 150],
            ],
            [
                [1, 3],
                [3, 9],
            ]
        ),
        [50] = (
            [
                [20, 75],
                [50, 200],
            ],
            [
                [2, 8],
                [3, 12],
            ]
        ),
        [100] = (
            [
                [30, 120],
                [70, 280],
            ],
            [
                [4, 12],
                [6, 20],
            ]
        ),
    };

    // Tables 5.1 to 5.4: the competitor's facilities at each level.
    private static readonly int[][] ThesisCompetitors =
    [
        [2, 2],
        [2, 1],
        [1, 2],
        [1, 1],
    ];

    /// <summary>
    /// One problem of the thesis's design, such as 50.2, on a 100 by 100 square. Problems of one size share their
    /// customers.
    /// </summary>
    /// <param name="size">20, 50 or 100.</param>
    /// <param name="number">1 to 32.</param>
    /// <param name="seed">Seed 1 gives the files in instances/thesis.</param>
    /// <exception cref="InputException">The design has no such problem.</exception>
    public static Instance Thesis(int size, int number, int seed = 1)
    {
        if (!ThesisCosts.TryGetValue(size, out var costs) || number is < 1 or > ProblemsOfASize)
        {
            throw new InputException(
                $"the thesis has no problem {size}.{number}; its sizes are 20, 50 and 100, "
                    + $"each with problems 1 to {ProblemsOfASize}"
            );
        }

        var index = number - 1;
        return OnSquare(
            $"{size}.{number}",
            size,
            ThesisSide,
            costs.Fixed[index / 2 % 2],
            costs.Unit[index % 2],
            ThesisCompetitors[index / 8],
            Stream(seed, size),
            Stream(seed, 1000 * size + index / 4)
        );
    }

    /// <summary>
    /// The same problem with its map scaled to another side. The thesis gives no range for its coordinates, and
    /// the offset of 1 in its decay makes the scale matter.
    /// </summary>
    /// <exception cref="InputException">The design has no such problem, or the side is out of range.</exception>
    public static Instance ThesisOnSide(int size, int number, double side, int seed = 1) =>
        MapScale.Apply(Thesis(size, number, seed), ThesisSide, side);

    /// <summary>All 96 problems, with their maps scaled to another side.</summary>
    /// <exception cref="InputException">The side is out of range.</exception>
    public static IEnumerable<Instance> ThesisSuiteOnSide(double side, int seed = 1) =>
        ThesisSuite(seed).Select(problem => MapScale.Apply(problem, ThesisSide, side));

    /// <summary>All 96 problems of the thesis's design.</summary>
    public static IEnumerable<Instance> ThesisSuite(int seed = 1) =>
        ThesisCosts.Keys.SelectMany(size =>
            Enumerable.Range(1, ProblemsOfASize).Select(number => Thesis(size, number, seed))
        );

    /// <summary>
    /// Two problems for each size from 8 to 12 sites, small enough for every solver. Seed 1 gives the files in
    /// instances/small.
    /// </summary>
    public static IEnumerable<Instance> SmallSuite(int seed = 1) =>
        from size in Enumerable.Range(8, 5)
        from number in Enumerable.Range(1, 2)
        select OnSquare(
            $"{size}.{number}",
            size,
            SmallSide,
            [10, 30],
            [number, 3 * number],
            [number, 1],
            Stream(seed, size),
            Stream(seed, 1000 * size + number)
        );

    /// <summary>
    /// A market of any size. Its area, its competitors and its best plan grow with the number of sites.
    /// </summary>
    /// <exception cref="InputException">A size is out of range.</exception>
    public static Instance Market(MarketDesign design, int seed = 1)
    {
        var sites = design.Sites ?? design.Customers;
        var rivals = design.Competitors ?? Math.Max(design.Levels, sites / 8);
        Check("levels", design.Levels, 1, Limits.Levels);
        Check("customers", design.Customers, 1, Limits.Customers);
        Check(design.Sites is null ? "sites (by default one for each customer)" : "sites", sites, 1, Limits.Sites);
        Check("competitors", rivals, 0, Limits.Competitors);

        var random = Stream(seed, 0);
        var side = 10 * Math.Sqrt(sites);
        var place = design.Layout == MarketLayout.Uniform ? () => Anywhere(side, random) : InTowns(side, sites, random);

        // Costs follow the demand that a site has around it.
        var scale = Math.Max(1, Math.Round((double)design.Customers / sites));
        var market = new Instance(
            Enumerable
                .Range(1, design.Levels)
                .Select(level => new Level(scale * 20 * level * level, scale * level * level)),
            Customers(design.Customers, design.Levels, place, random),
            design.Sites is null ? null : [.. Enumerable.Range(1, sites).Select(i => new Site($"s{i}", place()))],
            [
                .. Enumerable
                    .Range(0, rivals)
                    .Select(c => Competitor(c, place(), c < design.Levels ? c + 1 : RivalLevel(design.Levels, random))),
            ],
            name: $"{Spelling.Of(design.Layout)}-{design.Customers}x{sites}-{seed}"
        );
        return MapScale.Apply(market, side, design.Side ?? side);
    }

    /// <summary>A chain with stores of known size, which may add some under Huff choice.</summary>
    /// <exception cref="InputException">A count is out of range.</exception>
    public static Instance Chain(ChainDesign design, int seed = 1)
    {
        var existing = design.Existing ?? design.Customers / 100;
        var rivals = design.Competitors ?? Math.Max(1, design.Customers / 25);
        Check("customers", design.Customers, 1, Limits.Customers);
        Check("sites", design.Sites, 1, Limits.Sites);
        Check("existing stores", existing, 0, Limits.Sites - design.Sites);
        Check("competitors", rivals, 0, Limits.Competitors);
        var name = $"chain-{design.Customers}x{design.Sites}-{(design.ChoosesSizes ? "sized" : "fixed")}-{seed}";
        return new ChainGenerator(design, Stream(seed, 0)).Make(existing, rivals, name);
    }

    private static void Check(string what, int count, int least, int most)
    {
        if (count < least || count > most)
        {
            throw new InputException(
                Invariant($"the number of {what} must lie between {least} and {most:N0}, but is {count:N0}")
            );
        }
    }

    private static Xoshiro256StarStar Stream(int seed, int purpose) =>
        new(unchecked(seed * 1_000_003 + purpose), threadSafe: false);

    private static Instance OnSquare(
        string name,
        int size,
        double side,
        double[] fixedCosts,
        double[] unitCosts,
        int[] rivals,
        Random forCustomers,
        Random forRivals
    )
    {
        var customers = Customers(size, 2, () => Anywhere(side, forCustomers), forCustomers);
        var places = Combinatorics.GeneratePermutation(size, forRivals);
        return new Instance(
            fixedCosts.Zip(unitCosts, (fixedCost, unitCost) => new Level(fixedCost, unitCost)),
            customers,
            competitors: Enumerable
                .Range(0, rivals.Sum())
                .Select(c => Competitor(c, customers[places[c]].Location, c < rivals[0] ? 1 : 2)),
            name: name
        );
    }

    private static Customer[] Customers(int count, int services, Func<Point> place, Random random) =>
        [
            .. Enumerable
                .Range(1, count)
                .Select(j => new Customer(
                    $"c{j}",
                    place(),
                    [.. Enumerable.Range(0, services).Select(_ => (double)random.Next(1, 51))]
                )),
        ];

    // Table 5.8: CA1 = 10 and CA2 = 20.
    private static Competitor Competitor(int index, Point? location, int level) =>
        new($"r{index + 1}", location, level, 10 * level);

    // Each level is half as common as the one below.
    private static int RivalLevel(int levels, Random random) =>
        levels - System.Numerics.BitOperations.Log2((uint)random.Next(1, 1 << levels));

    private static Point Anywhere(double side, Random random) =>
        Rounded(side * random.NextDouble(), side * random.NextDouble());

    private static Point Rounded(double x, double y) => new(Math.Round(x, 2), Math.Round(y, 2));

    private static Func<Point> InTowns(double side, int sites, Random random)
    {
        var towns = Enumerable
            .Range(0, 2 + sites / 40)
            .Select(_ => (Centre: Anywhere(side, random), Spread: 4 + 12 * random.NextDouble()))
            .ToArray();
        Point Around((Point Centre, double Spread) town) =>
            Rounded(
                Normal.Sample(random, town.Centre.X, town.Spread),
                Normal.Sample(random, town.Centre.Y, town.Spread)
            );
        return () => random.NextDouble() < 0.2 ? Anywhere(side, random) : Around(towns[random.Next(towns.Length)]);
    }
}
