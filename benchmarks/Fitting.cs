using System.Diagnostics;
using System.Text;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;
using MathNet.Numerics.Distributions;

namespace Cohilp.Benchmarks;

/// <summary>Time and memory of a large calibration, from reading the visits to the error on those left out.</summary>
internal static class Fitting
{
    private const int VisitsEach = 10;

    public static TextTable LargeSurvey(Instance[]? given)
    {
        var instance = given?[0]
            ?? InstanceGenerator.Chain(new ChainDesign(100_000, 1) { Existing = 200, Competitors = 800 });
        using var folder = new TemporaryFolder();
        var path = folder.File("visits.csv");
        File.WriteAllLines(path, Visits(instance).Prepend("customer,store,visits"), Encoding.UTF8);
        GC.Collect();

        var clock = Stopwatch.StartNew();
        var observed = ObservationFile.Read(path, instance);
        var reading = clock.Elapsed.TotalSeconds;
        var fit = Calibration.Fit(instance, observed);
        string[] row =
        [
            Invariant($"{observed.Visits.Length:N0}"),
            TextTable.Seconds(reading),
            TextTable.Seconds(clock.Elapsed.TotalSeconds),
            PeakMemory(),
            string.Join(", ", fit.Parameters.Select(estimate => Invariant($"{estimate.Value:F3}"))),
        ];
        return new TextTable(
            "A calibration",
            ["observations", "reading s", "in all s", "peak memory", "estimates of 2 and 1"],
            [row]
        );
    }

    /// <summary>Anchors and back-tests 1,000 stores of ours, whose true appeals scatter by about a quarter.</summary>
    public static TextTable LargeChain(Instance[]? given)
    {
        var instance = given?[0]
            ?? InstanceGenerator.Chain(new ChainDesign(100_000, 1) { Existing = 1000, Competitors = 500 });
        var random = new Random(1);
        var scattered = instance.Sites.Select(site => site with { Appeal = LogNormal.Sample(random, 0, 0.25) });
        var truth = new WhatIf(new Instance(instance.Parts with { Sites = [.. scattered] })).Evaluate().Result.Best!;
        var numbers = instance.Sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        var sales = new Observations(
            truth.Facilities.Select(store => new Sales(new StoreKey(true, numbers[store.Site]), store.Revenue))
        );

        string[] Row(string name, CalibrationOptions options)
        {
            var clock = Stopwatch.StartNew();
            var test = Calibration.Fit(instance, sales, options).BackTest;
            return
            [
                name,
                TextTable.Seconds(clock.Elapsed.TotalSeconds),
                PeakMemory(),
                TextTable.Share(test?.Error),
                TextTable.Share(test?.NaiveError),
            ];
        }

        var anchored = new CalibrationOptions { Anchor = true };
        return new TextTable(
            "Anchoring and a back-test",
            ["fitted", "s", "peak memory", "error", "naive error"],
            [Row("only appeals", anchored with { Keys = [] }), Row("both exponents too", anchored)]
        );
    }

    private static string PeakMemory() => Invariant($"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");

    private static IEnumerable<string> Visits(Instance instance)
    {
        var open = instance
            .Sites.Where(site => site.Open is not null)
            .Select(site => (site.Id, site.Location, Size: site.Attractiveness ?? 1));
        var stores = open.Concat(
                instance.Competitors.Select(rival => (rival.Id, rival.Location, Size: rival.Attractiveness))
            )
            .ToArray();
        var random = new Random(1);
        var cumulative = new double[stores.Length];
        foreach (var customer in instance.Customers)
        {
            var (x, y) = customer.Location.GetValueOrDefault();
            var total = 0.0;
            for (var n = 0; n < stores.Length; n++)
            {
                var (east, north) = stores[n].Location.GetValueOrDefault();
                var span = 1 + Math.Sqrt((east - x) * (east - x) + (north - y) * (north - y));
                total += stores[n].Size / (span * span);
                cumulative[n] = total;
            }

            for (var visit = 0; visit < VisitsEach; visit++)
            {
                var drawn = Array.BinarySearch(cumulative, total * random.NextDouble());
                yield return $"{customer.Id},{stores[drawn < 0 ? ~drawn : drawn].Id},1";
            }
        }
    }
}
