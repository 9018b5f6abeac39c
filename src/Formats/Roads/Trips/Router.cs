using Cohilp.Formats.Roads.Hierarchies;
using Cohilp.Formats.Roads.Networks;
using Cohilp.Model;
using Cohilp.Model.Problem;

namespace Cohilp.Formats.Roads.Trips;

/// <summary>The minutes from a market's customers to any places. Several threads may ask at once.</summary>
public sealed class Router : IRouter
{
    private readonly SegmentIndex _index;
    private readonly double _offRoadSpeed;
    private readonly Phast _phast;
    private readonly Lazy<(Point[] Nodes, ArcLists Arriving)> _staged;

    // By customer, its exits with the sweep's slots for nodes.
    private readonly Arc[][] _exits;

    /// <param name="roads">The roads.</param>
    /// <param name="offRoadSpeed">In km/h, between a place and its road.</param>
    /// <param name="customers">Longitudes and latitudes.</param>
    internal Router(PreparedRoads roads, double offRoadSpeed, Point[] customers)
    {
        Roads = roads;
        _index = new SegmentIndex(roads.Network);
        _offRoadSpeed = offRoadSpeed;
        Stages = new TripStages(roads.Network);
        _staged = new(() =>
        {
            var network = Stages.Network();
            return (network.Nodes, network.Arcs(arriving: true));
        });
        Customers = Array.ConvertAll(customers, Join);
        var exits = Array.ConvertAll(Customers, start => start?.Exits(Stages) ?? []);
        _phast = new Phast(roads.Hierarchy, exits.SelectMany(own => own).Select(exit => exit.Node));
        _exits = Array.ConvertAll(exits, own =>
            Array.ConvertAll(own, exit => exit with { Node = _phast.SlotOf(exit.Node) })
        );
    }

    internal PreparedRoads Roads { get; }

    internal TripStages Stages { get; }

    /// <summary>Null for one that is too far from a road.</summary>
    internal TripEnd?[] Customers { get; }

    internal TripEnd? Join(Point place) =>
        _index.Join(place) is { } junction
            ? new TripEnd(
                junction,
                Roads.Network.Segments[junction.Segment],
                Ticks.Of(60 * junction.Kilometres / _offRoadSpeed)
            )
            : null;

    public bool Reaches(Point place) => Join(place) is not null;

    public double[][] MinutesTo(IReadOnlyList<Point> places) => MinutesTo([.. places.Select(Join)], Work.Quiet);

    /// <summary>A row for each customer, and a column for each destination.</summary>
    internal double[][] MinutesTo(TripEnd?[] destinations, Work work)
    {
        var rows = Array.ConvertAll(Customers, _ => new double[destinations.Length]);
        var batches = destinations.Chunk(Phast.Lanes).ToArray();
        work.ForEach(batches.Length, work.Workers(() => new Phast.Sweep(_phast)), chunk: 1, (sweep, batch) =>
        {
            work.Report("Finding travel times", (double)batch / batches.Length);
            var ends = batches[batch];
            var times = sweep.Run(Array.ConvertAll(ends, end => end?.Entries(Stages) ?? []));
            for (var customer = 0; customer < rows.Length; customer++)
            {
                Finish(customer, times, ends, rows[customer].AsSpan(batch * Phast.Lanes));
            }
        });
        return rows;
    }

    /// <summary>Points along the roads from which a place is reached within some minutes, each with its time.</summary>
    /// <param name="place">The destination.</param>
    /// <param name="minutes">The limit.</param>
    /// <param name="stepKm">The longest gap between two points on a road.</param>
    internal IEnumerable<(Point Place, double Minutes)> Around(Point place, double minutes, double stepKm)
    {
        var (nodes, arriving) = _staged.Value;
        var search = new Dijkstra(nodes.Length);
        search.Run(arriving, Join(place)?.Entries(Stages) ?? [], Ticks.Of(minutes));
        foreach (var node in search.Reached.Where(node => search[node] <= Ticks.Of(minutes)))
        {
            foreach (var arc in arriving[node].ToArray())
            {
                var (near, far) = (nodes[node], nodes[arc.Node]);
                var steps = 1 + (int)(StraightLine.Kilometres(near, far) / stepKm);
                for (var step = 0; step < steps; step++)
                {
                    var part = (double)step / steps;
                    var point = new Point(near.X + part * (far.X - near.X), near.Y + part * (far.Y - near.Y));
                    yield return (point, Ticks.Minutes(search[node] + (int)(part * arc.Time)));
                }
            }
        }
    }

    private void Finish(int customer, Vector256<int>[] times, TripEnd?[] ends, Span<double> minutes)
    {
        var best = Vector256.Create(Ticks.Never);
        foreach (var exit in _exits[customer])
        {
            best = Vector256.Min(best, times[exit.Node] + Vector256.Create(exit.Time));
        }

        var start = Customers[customer];
        for (var lane = 0; lane < ends.Length; lane++)
        {
            var direct = start is not null && ends[lane] is { } end ? start.Along(end) : Ticks.Never;
            minutes[lane] = Ticks.Minutes(Math.Min(best[lane], direct));
        }
    }
}
