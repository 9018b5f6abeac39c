using System.Diagnostics;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;

namespace Cohilp.Benchmarks;

/// <summary>What a long table of distances costs to read.</summary>
internal static class Reading
{
    private const int Sites = 1000;

    /// <summary>Memory is the rise in the process's peak, so run this section alone.</summary>
    public static TextTable LongTables(Instance[]? _)
    {
        Measure(customers: 20);
        var before = Peak();
        string[] Row(int customers)
        {
            var seconds = Measure(customers);
            double cells = (long)customers * Sites;
            return
            [
                Invariant($"{cells:N0}"),
                TextTable.Seconds(seconds),
                Invariant($"{1e6 * seconds / cells:F2}"),
                Invariant($"{(Peak() - before) / cells:F1}"),
            ];
        }

        return new(
            "Reading a long table of distances",
            ["cells", "s", "µs for a cell", "bytes for a cell"],
            [Row(1000), Row(10_000), Row(25_000)]
        );
    }

    private static long Peak() => Process.GetCurrentProcess().PeakWorkingSet64;

    private static double Measure(int customers)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("levels.csv"), "fixed_cost,attractiveness_cost\n1,1\n");
        File.WriteAllLines(
            folder.File("customers.csv"),
            ["id,demand", .. Enumerable.Range(0, customers).Select(j => $"tract{j},10")]
        );
        File.WriteAllLines(folder.File("sites.csv"), ["id", .. Enumerable.Range(0, Sites).Select(i => $"store{i}")]);
        WriteDistances(folder.File("distances.csv"), customers);

        GC.Collect();
        var clock = Stopwatch.StartNew();
        InstanceFile.Read(folder.Path);
        return clock.Elapsed.TotalSeconds;
    }

    // Without a string for each row, so that writing does not set the peak.
    private static void WriteDistances(string path, int customers)
    {
        using var writer = new StreamWriter(path);
        var random = new Random(1);
        var line = new char[80];
        writer.WriteLine("from_id,to_id,travel_time_p50");
        for (var cell = 0; cell < customers * Sites; cell++)
        {
            line.AsSpan()
                .TryWrite(
                    CultureInfo.InvariantCulture,
                    $"tract{cell / Sites},store{cell % Sites},{90 * random.NextDouble():F6}\n",
                    out var length
                );
            writer.Write(line, 0, length);
        }
    }
}
