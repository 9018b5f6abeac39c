using System.Numerics;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>The bound in single precision, against the same sums in double precision.</summary>
public sealed class MatrixFreeTests
{
    private const int Boxes = 6;

    [Fact]
    public void ARevenueIsNeverTooLowInAnyUnitsOrAtAnyMultipliers()
    {
        for (var seed = 0; seed < 2 * Check.Cases; seed++)
        {
            var random = RandomInstances.Seeded(seed);
            foreach (
                var (quick, exact) in Gains(seed % 3 == 0 ? AsMatrix(Awkward(random), random) : Awkward(random), random)
            )
            {
                Assert.True(quick >= exact, $"seed {seed}: {quick} is below {exact}");
            }
        }
    }

    [Theory]
    [InlineData(DecayFunction.Power, 2)]
    [InlineData(DecayFunction.Power, 1.3)]
    [InlineData(DecayFunction.Exponential, 0.2)]
    public void TheMarginsCostAnOrdinaryMarketLittle(DecayFunction function, double exponent)
    {
        var instance = InstanceGenerator
            .Market(new MarketDesign(700) { Sites = 40 })
            .With(new Decay(function, exponent));
        var demand = instance.Customers.Sum(customer => customer.Demand.Sum());
        Check.Each(Gains(instance, RandomInstances.Seeded(1)), gain =>
            Assert.InRange(gain.Quick - gain.Exact, 0, 1e-4 * demand)
        );
    }

    [Fact]
    public void ABallListsItsPlacesInOrder()
    {
        Vector3[] places = [.. Enumerable.Range(0, 40).Select(n => new Vector3(n, 0, 0))];
        var list = new PlaceList(places.Length);
        var found = new int[places.Length + 2 * Tiles.Width];
        list.Load([.. Enumerable.Range(0, 20).Select(n => 2 * n)], places);
        var count = list.Within(places[33], 5, found);
        Assert.Equal([28, 30, 32, 34, 36, 38], found[..count]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheMatrixFreeBoundAloneBringsTheGapBelowTwoPercent(bool isMatrix)
    {
        var instance = InstanceGenerator.Market(new MarketDesign(400) { Sites = 100 });
        var solver = new BranchAndBoundSolver { Parameters = Trees.MatrixFreeAlone };

        var result = solver.Solve(isMatrix ? AsMatrix(instance, null) : instance, new SolveOptions { Gap = 0.02 });

        Check.Claims(result, new BranchAndBoundSolver().Solve(instance).Profit!.Value, 0.02);
        Assert.InRange(result.Nodes!.Value, 1, 1000);
    }

    [Fact]
    public void ALargeMarketHasOneResultOnAnyNumberOfThreads()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(500) { Sites = 120 });
        var solver = new BranchAndBoundSolver { Parameters = Trees.MatrixFreeFirst };
        int[] threads = [1, 2, 5];

        var results = Array.ConvertAll(threads, count => solver.Solve(instance, new SolveOptions { Threads = count }));
        Assert.Single(results.Select(Check.Fingerprint).Distinct());
        Check.Close(new BranchAndBoundSolver().Solve(instance).Profit, results[0].Profit, 1e-6);
    }

    // Of every column, in some random boxes and at random multipliers.
    private static IEnumerable<(double Quick, double Exact)> Gains(Instance instance, Random random)
    {
        var run = new SolverRun("test", instance, null, default);
        var market = run.Market;
        var tiles = new Tiles(market);
        var pass = new TilePass(run, tiles);
        for (var trial = 0; trial < Boxes; trial++)
        {
            var box = AnyBox(market, random);
            var domain = market.Rules.RootDomain();
            foreach (
                var column in Enumerable
                    .Range(0, market.Columns.Count)
                    .Where(column => !box.Uses(market.Columns[column].Level))
            )
            {
                domain.Decide(column, Decision.Closed);
            }

            var columns = new ColumnSet(market);
            columns.Load(new Node(domain, box, 0));
            pass.Begin(box, tiles.Demand);
            pass.Load(columns, _ => true);
            var top = random.Pick(0, 1e-9, 0.01, 0.3, 1, 1);
            for (var row = 0; row < pass.Multipliers.Length; row++)
            {
                float[] shares = [.. Enumerable.Range(0, Tiles.Width).Select(_ => (float)(top * random.NextDouble()))];
                pass.Multipliers[row] = tiles.Demand[row] * Vector512.Create(shares);
            }

            pass.Score();
            var multipliers = tiles.ByMarketRow(pass.Multipliers);
            for (var slot = 0; slot < columns.Count; slot++)
            {
                var level = columns.Level[slot];
                yield return (
                    pass.Revenue[slot],
                    ExactGain(market, multipliers, columns.Site[slot], level, box[level])
                );
            }
        }
    }

    private static double ExactGain(Market market, Lanes[] multipliers, int site, int level, Envelope envelope)
    {
        var gain = Lanes.Zero;
        foreach (
            var row in Enumerable.Range(0, multipliers.Length).Where(row => market.Offers(level, market.ServiceOf(row)))
        )
        {
            var breakEven = market.Pulls.BreakEven(row, market.Sites.Distance(market.BlockOf(row), site));
            gain += Vector512.Max(market.Demand[row] * envelope.Share(breakEven) - multipliers[row], Lanes.Zero);
        }

        return Vector512.Sum(gain);
    }

    private static AttractivenessBox AnyBox(Market market, Random random)
    {
        var box = random.Pick([.. AttractivenessBox.Cover(market).Where(box => box.Pools.Length > 0)]);
        for (var splits = random.Next(25); splits > 0; splits--)
        {
            var pool = random.Next(box.Pools.Length);
            var halves = box.Pools[pool].CanSplit ? box.Split(pool, box.Pools[pool].Middle) : [];
            var parts = halves.OfType<AttractivenessBox>().ToArray();
            box = parts.Length > 0 ? random.Pick(parts) : box;
        }

        return box;
    }

    // With random numbers, some distances become far longer, or infinite.
    private static Instance AsMatrix(Instance instance, Random? random)
    {
        double Between(Point? from, Point? to) =>
            double.Hypot(from!.Value.X - to!.Value.X, from.Value.Y - to.Value.Y)
                * (random?.Pick(1, 1, 1, 1e-9, 1e9, 1, 1, 1) ?? 1)
            + (random?.Pick(0, 0, 0, 0, double.PositiveInfinity) ?? 0);

        var distances = Distances.Matrix(
            instance.Customers.Select(customer =>
                instance.Sites.Select(site => Between(customer.Location, site.Location))
            ),
            instance.Customers.Select(customer =>
                instance.Competitors.Select(rival => Between(customer.Location, rival.Location))
            )
        );
        return new Instance(instance.Parts with { Distances = distances });
    }

    // Places that coincide, lie in tight knots or far from the origin, with steep decay and amounts of any size.
    private static Instance Awkward(Random random)
    {
        var isRound = random.Next(4) == 0;
        var side = isRound ? random.Pick(1e-4, 0.5, 80) : random.Pick(1e-4, 1, 100, 1e6);
        var origin = isRound ? random.Pick(0, -85) : random.Pick(0, 0, 5e6, -1e9);
        var knot = random.Pick(0, 1e-7, 1e-3, 0.25, 0.25);
        double Coordinate() => origin + side * (random.Next(4) / 4.0 + knot * random.NextDouble());
        Point Place() => new(Coordinate(), Coordinate());

        var money = random.Pick(1e-9, 1, 1, 1e9);
        var size = random.Pick(1e-6, 1, 1, 1e7);
        double Demand() => money * random.Pick(0, 1e-12, 1, 30, 4000) * (1 + random.NextDouble());
        var length = isRound ? 111 * side : side;
        var decay =
            random.Next(3) == 0
                ? new Decay(DecayFunction.Exponential, random.Pick(0, 0.1, 5, 900) / length)
                : new Decay(
                    Exponent: random.Pick(0, 0.3, 1, 2, 2, 2, 7, 60),
                    Offset: random.Pick(0, 1e-5, 0.01, 50) * length
                );
        Level Level(int number) =>
            new(money, money * number / size) { MinAttractiveness = random.Pick(0, 0.01) * size };
        var lower = Level(1);
        return new Instance(
            [lower, Level(2) with { MinAttractiveness = lower.MinAttractiveness }],
            Enumerable
                .Range(0, random.Pick(1, 17, 40, 300))
                .Select(n => new Customer($"c{n}", Place(), [Demand() + money * 1e-15, Demand()])),
            Enumerable.Range(0, 18).Select(n => new Site($"s{n}", Place())),
            Enumerable
                .Range(0, random.Pick(0, 1, 9))
                .Select(n => new Competitor($"r{n}", Place(), random.Next(1, 3), size * random.Pick(1e-4, 3, 900))),
            isRound ? Distances.GreatCircle : Distances.Euclidean,
            decay,
            random.Pick(Hierarchy.Inclusive, Hierarchy.Exclusive)
        );
    }
}
