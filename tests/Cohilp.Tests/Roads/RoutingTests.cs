using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Trips;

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
            var roads = PreparedRoads.Of(network, work);
            var router = new Router(roads, 15, Places(random, 12));
            var ends = Array.ConvertAll(Places(random, 11), router.Join);
            var minutes = router.MinutesTo(ends, work);
            foreach (var (column, end) in ends.Index())
            {
                Assert.Equal(Expected(roads.Network, router.Customers, end), minutes.Select(row => row[column]));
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
                Assert.Equal(
                    singles.Min(single => single.Join(place)?.Kilometres) ?? -1,
                    index.Join(place)?.Kilometres ?? -1,
                    1e-9
                )
            );
        }
    }

    [Fact]
    public void ALongRoadIsJoinedInItsMiddleFromUpToTwoKilometres()
    {
        var index = new SegmentIndex(
            new([new(10, 60), new(11, 60)], [new Segment(0, 1, 9, Ticks.Never, Uses.Joining, 0)])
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

    // Few different times make many ties. There are loops, parallel roads, one-way streets, local roads and islands, and a dense one keeps a core.
    private static RoadNetwork Network(Random random, bool dense)
    {
        var nodes = Places(random, random.Next(20, 120));
        int Time() => random.Next(3) == 0 ? Ticks.Never : 1000 * random.Next(dense ? 3 : 0, 5);
        Segment Road() =>
            new(
                random.Next(nodes.Length),
                random.Next(nodes.Length),
                Time(),
                Time(),
                Uses.Joining | (random.Next(4) > 0 ? Uses.Through : Uses.None),
                0
            );
        return new RoadNetwork(
            nodes,
            [.. Enumerable.Range(0, nodes.Length * (dense ? 8 : random.Next(1, 4))).Select(_ => Road())]
        );
    }

    // A trip is leaving (0), going through (1) or arriving (2). Its stage never falls, and only stage 1 has through roads.
    private static double[] Expected(RoadNetwork network, TripEnd?[] starts, TripEnd? end)
    {
        if (end is null)
        {
            return Array.ConvertAll(starts, _ => double.PositiveInfinity);
        }

        static int[] Stages(Segment road) => road.Allows(Uses.Through) ? [1] : [0, 2];
        static int Part(double part, int time) =>
            part == 0 ? 0
            : time == Ticks.Never ? time
            : (int)Math.Round(part * time);
        int[][] left = [.. network.Nodes.Select(_ => new[] { Ticks.Never, Ticks.Never, Ticks.Never })];
        void Lower(int node, int stage, int time)
        {
            for (var earlier = 0; earlier <= stage; earlier++)
            {
                left[node][earlier] = Math.Min(left[node][earlier], time);
            }
        }

        Lower(end.Road.From, Stages(end.Road)[^1], Ticks.Sum(end.OffRoad, Part(end.Junction.Part, end.Road.Forward)));
        Lower(
            end.Road.To,
            Stages(end.Road)[^1],
            Ticks.Sum(end.OffRoad, Part(1 - end.Junction.Part, end.Road.Backward))
        );
        foreach (var road in network.Nodes.SelectMany(_ => network.Segments))
        {
            foreach (var stage in Stages(road))
            {
                Lower(road.From, stage, left[road.To][stage] + road.Forward);
                Lower(road.To, stage, left[road.From][stage] + road.Backward);
            }
        }

        int Time(TripEnd start)
        {
            var (road, part) = (start.Road, start.Junction.Part);
            var back = Ticks.Sum(Part(part, road.Backward), left[road.From][Stages(road)[0]]);
            var ahead = Ticks.Sum(Part(1 - part, road.Forward), left[road.To][Stages(road)[0]]);
            return Math.Min(Ticks.Sum(start.OffRoad, Math.Min(back, ahead)), start.Along(end));
        }

        return Array.ConvertAll(starts, start => Ticks.Minutes(start is null ? Ticks.Never : Time(start)));
    }
}
