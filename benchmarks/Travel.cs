using System.Diagnostics;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Roads.Networks;
using Cohilp.Formats.Roads.Trips;
using Cohilp.Model.Processes;
using Cohilp.Model.Support;

namespace Cohilp.Benchmarks;

/// <summary>What travel times cost on a million junctions, beside one Dijkstra search for each store.</summary>
internal static class Travel
{
    private const int Side = 1000;
    private const int Customers = 20_000;
    private const int Stores = 2000;
    private const int SampledStores = 10;

    /// <summary>Memory is the process's peak so far, so run this section alone.</summary>
    public static TextTable Section(Instance[]? _)
    {
        using var folder = new TemporaryFolder();
        RoadMaps.WriteRoads(folder.File("roads.osm.pbf"), Side);
        RoadMaps.WriteMarket(folder.Path, Side, Customers, Stores / 2, Stores / 2);
        List<string[]> rows =
        [
            Read("from the file", folder.Path),
            Read("from the cache", folder.Path),
            Dijkstra(folder.Path),
        ];
        RoadMaps.WriteMarket(folder.Path, Side, 10 * Customers, Stores / 2, Stores / 2);
        rows.Add(Read("from the cache, ten times the customers", folder.Path));
        rows.AddRange(Routino(folder.Path));
        return new TextTable("Travel times from 20,000 customers to 2,000 stores", ["way", "s", "peak MB"], [.. rows]);
    }

    private static Instance Open(string folder) =>
        InstanceFile.Read(folder, new Dictionary<string, string> { ["roads.cache"] = Path.Combine(folder, ".cache") });

    private static string[] Read(string name, string folder)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        Open(folder);
        return
        [
            name,
            TextTable.Seconds(clock.Elapsed.TotalSeconds),
            Invariant($"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20:N0}"),
        ];
    }

    // A few searches are timed, and must agree with the table.
    private static string[] Dijkstra(string folder)
    {
        var instance = Open(folder);
        var router =
            instance.Distances.Router as Router ?? throw new InvalidOperationException("The market has no roads.");
        var arcs = router.Stages.Network().Arcs(arriving: true);
        var search = new Dijkstra(arcs.Nodes);
        var clock = Stopwatch.StartNew();
        foreach (var (number, site) in instance.Sites.Take(SampledStores).Index())
        {
            search.Run(arcs, router.Join(site.Location.GetValueOrDefault())?.Entries(router.Stages) ?? []);
            var first = router.Customers[0]?.Exits(router.Stages).Min(exit => Ticks.Sum(exit.Time, search[exit.Node]))
                ?? Ticks.Never;
            if (Ticks.Minutes(first) != instance.Distances.ToSites[0][number])
            {
                throw new InvalidOperationException("The two algorithms disagree.");
            }
        }

        var seconds = clock.Elapsed.TotalSeconds * Stores / SampledStores / Environment.ProcessorCount;
        return [$"plain Dijkstra on all cores, scaled up from {SampledStores} stores", TextTable.Seconds(seconds), "-"];
    }

    // Routino finds one route at a time, so a few are timed. Each process takes a chain of them, to spread its start.
    private static string[][] Routino(string folder)
    {
        if (ChildProcess.Find("planetsplitter") is null || ChildProcess.Find("osmium") is null)
        {
            return [];
        }

        double Seconds(string program, IEnumerable<string> arguments)
        {
            var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder };
            var outcome = new ChildProcess(start).Run(CancellationToken.None);
            return outcome.ExitCode == 0
                ? outcome.Elapsed.TotalSeconds
                : throw new SolverException($"{program}: {outcome.Errors}");
        }

        var stops = Open(folder).Sites.Take(SampledStores + 1).Select(site => site.Location.GetValueOrDefault());
        var waypoints = stops.SelectMany(
            (stop, n) => (string[])[Invariant($"--lon{n + 1}={stop.X}"), Invariant($"--lat{n + 1}={stop.Y}")]
        );

        // Routino crashes on the file as OsmSharp writes it.
        Seconds("osmium", ["cat", "roads.osm.pbf", "--output=copy.osm.pbf"]);
        var preparing = Seconds("planetsplitter", ["copy.osm.pbf"]);
        var routing = Seconds(
            "routino-router",
            ["--profile=motorcar", "--quickest", "--quiet", "--output-none", .. waypoints]
        );
        return
        [
            ["Routino, to prepare the file", TextTable.Seconds(preparing), "-"],
            [$"Routino, for one pair, as the mean of {SampledStores}", TextTable.Seconds(routing / SampledStores), "-"],
        ];
    }
}
