using Cohilp.Roads.Networks;
using Cohilp.Roads.Trips;

namespace Cohilp.Tests;

/// <summary>The contraction hierarchy and its sweeps, against plain searches on random networks.</summary>
public sealed class RoutingTests
{
    [Fact]
    public void EveryTimeIsThatOfBellmanFord()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var random = RandomInstances.Seeded(seed);
            var network = Network(random, dense: seed % 10 == 0);
            var work = Work.Quiet with { Threads = 1 + seed % 3 };
            var router = new Router(PreparedRoads.Of(network, work), 15, Places(random, 12));
            var ends = Array.ConvertAll(Places(random, 11), router.Join);
            var minutes = router.MinutesTo(ends, work);
            foreach (var (column, end) in ends.Index())
            {
                Assert.Equal(Expected(network, router.Customers, end), minutes.Select(row => row[column]));
            }
        }
    }

    [Fact]
    public void APlaceJoinsTheNearestRoad()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = RandomInstances.Seeded(seed);
            var network = Network(random, dense: false);
            var singles = Array.ConvertAll(network.Segments, segment => new SegmentIndex(
                network with
                {
                    Segments = [segment],
                }
            ));
            var index = new SegmentIndex(network);
            Check.Each(Places(random, 10), place =>
                Assert.Equal(singles.Min(single => single.Join(place)?.Kilometres), index.Join(place)?.Kilometres)
            );
        }
    }

    [Fact]
    public void ALongRoadIsJoinedInItsMiddleFromUpToTwoKilometres()
    {
        var index = new SegmentIndex(
            new([new(10, 60), new(11, 60)], [new Segment(0, 1, 9, Uses.Forward | Uses.Joining, 0)])
        );
        var near = index.Join(new Point(10.25, 60.0179))!.Value;
        Check.Close(0.25, near.Part);
        Check.Close(1.9904, near.Kilometres, 1e-4);
        Assert.Null(index.Join(new Point(10.25, 60.0181)));
    }

    [Fact]
    public void PreparingCanBeStopped() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            PreparedRoads.Of(
                Network(RandomInstances.Seeded(1), dense: false),
                new Work(null, new CancellationToken(canceled: true))
            )
        );

    private static Point[] Places(Random random, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => new Point(11 + 0.1 * random.NextDouble(), 48 + 0.1 * random.NextDouble())),
        ];

    // Few different times make many ties. There are loops, parallel roads, one-way streets and islands, and a dense one keeps a core.
    private static RoadNetwork Network(Random random, bool dense)
    {
        var nodes = Places(random, random.Next(20, 120));
        Uses[] directions = [Uses.Forward, Uses.Backward, Uses.Forward | Uses.Backward];
        Segment Road() =>
            new(
                random.Next(nodes.Length),
                random.Next(nodes.Length),
                1000 * random.Next(dense ? 3 : 0, 5),
                directions[random.Next(3)] | Uses.Joining,
                0
            );
        return new RoadNetwork(
            nodes,
            [.. Enumerable.Range(0, nodes.Length * (dense ? 8 : random.Next(1, 4))).Select(_ => Road())]
        );
    }

    private static double[] Expected(RoadNetwork network, TripEnd?[] starts, TripEnd? end)
    {
        int[] left = [.. network.Nodes.Select(_ => Ticks.Never)];
        Array.ForEach(end?.Entries() ?? [], entry => left[entry.Node] = Math.Min(left[entry.Node], entry.Time));
        foreach (var road in network.Nodes.SelectMany(_ => network.Segments))
        {
            left[road.From] = Math.Min(
                left[road.From],
                road.Allows(Uses.Forward) ? left[road.To] + road.Time : Ticks.Never
            );
            left[road.To] = Math.Min(
                left[road.To],
                road.Allows(Uses.Backward) ? left[road.From] + road.Time : Ticks.Never
            );
        }

        int Time(TripEnd? start) =>
            start is null || end is null
                ? Ticks.Never
                : start.Exits().Select(exit => exit.Time + left[exit.Node]).Append(start.Along(end)).Min();
        return Array.ConvertAll(starts, start => Ticks.Minutes(Time(start)));
    }
}
