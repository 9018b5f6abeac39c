using System.IO.Compression;
using Cohilp.Experiments.Studies;
using Cohilp.Formats.Files;

namespace Cohilp.Tests;

/// <summary>Whatever is done to a file, its reader either reads it or complains in a message that names it.</summary>
public sealed class MangledInputTests : TableWorkspace
{
    private static readonly string[] Splices =
    [
        "",
        "\"",
        ",",
        ";",
        "\n",
        "-",
        "null",
        "1e999",
        "NaN",
        "[]",
        "{}",
        "0",
        "99999999999",
        "\0",
        "é",
        "\\u",
        ".",
        "true",
        "\"\"",
        "1.5",
    ];

    [Theory]
    [InlineData("market/levels.csv")]
    [InlineData("market/customers.csv")]
    [InlineData("market/sites.csv")]
    [InlineData("market/competitors.csv")]
    [InlineData("market/distances.csv")]
    [InlineData("market/settings.csv")]
    public void MangledTablesGiveAResultOrAClearError(string file) =>
        Mangle(Folder(), file, path => InstanceFile.Read(path));

    [Fact]
    public void MangledWideTablesGiveAResultOrAClearError() =>
        Mangle(Put("wide", InstanceFile.Read(Folder())), "wide/distances.csv", path => InstanceFile.Read(path));

    [Fact]
    public void MangledInstanceJsonGivesAResultOrAClearError() =>
        Mangle(
            Put("a.json", InstanceFile.Read(Folder())),
            "a.json",
            path => new SearchSolver { Brief = true }.Solve(InstanceFile.Read(path)),
            1500
        );

    [Fact]
    public void MangledBenchmarksGiveAResultOrAClearError() =>
        Mangle(Put("b.txt", "2 1 1 50\n100 0 0 1 1\n300 6 0 1 1\n2 0\n4 0\n"), "b.txt", InstanceFile.ReadCflplcr);

    [Fact]
    public void MangledPlansGiveAResultOrAClearError()
    {
        var instance = InstanceFile.Read(Folder());
        ResultFile.Write(instance, new BranchAndBoundSolver().Solve(instance), At("plan.json"));
        Mangle(At("plan.json"), "plan.json", path =>
            ResultFile.ReadPlan(path) is var plan
                ? FileFaults.Within(path, () => new Evaluator(instance).Evaluate(plan))
                : plan
        );
    }

    [Fact]
    public void MangledStoredRunsGiveAResultOrAClearError()
    {
        var study = new Study(At("study"), [InstanceFile.Read(Folder())], [new BranchAndBoundSolver()]);
        study.Run();
        Mangle(At("study"), study.Planned[0].File, path =>
            new StudyResults(path) is var results
                ? StudyTables.Overview(results).Concat(StudyTables.Details(results)).ToArray()
                : []
        );
    }

    [Theory]
    [InlineData("customers.geojson")]
    [InlineData("customers.shp")]
    [InlineData("customers.dbf")]
    public void MangledGeodataGiveAResultOrAClearError(string file)
    {
        var folder = Folder((name, text) => name == "levels" ? text : null);
        if (Path.GetExtension(Put($"market/{file}", GeodataTests.GeoJson)) != ".geojson")
        {
            GeodataTests.WriteShapefile(At("market/customers.shp"));
            Put("market/customers.prj", "PROJCS[\"plane\"]");
        }

        Mangle(folder, $"market/{file}", path => InstanceFile.Read(path));
    }

    [Fact]
    public void MangledWorkbooksGiveAResultOrAClearError()
    {
        ZipFile.ExtractToDirectory(Put("a.xlsx", InstanceFile.Read(Folder())), At("parts"));
        Mangle(At("a.xlsx"), "a.xlsx", path => InstanceFile.Read(path), 60);
        Mangle(
            At("a.xlsx"),
            "parts/xl/worksheets/sheet2.xml",
            path =>
            {
                File.Delete(path);
                ZipFile.CreateFromDirectory(At("parts"), path);
                return InstanceFile.Read(path);
            },
            80
        );
    }

    private void Mangle(string path, string file, Func<string, object> read, int trials = 400)
    {
        var (original, random, refused) = (File.ReadAllBytes(At(file)), RandomInstances.Seeded(trials), 0);
        for (var trial = 0; trial < trials; trial++)
        {
            var (at, length) = (random.Next(original.Length), random.Next(4) * random.Next(4));
            byte[] splice =
                random.Next(4) == 0
                    ? [.. Enumerable.Range(0, length).Select(_ => (byte)random.Next(256))]
                    : System.Text.Encoding.UTF8.GetBytes(random.Pick(Splices));
            File.WriteAllBytes(
                At(file),
                [.. original[..at], .. splice, .. random.Next(10) == 0 ? [] : original.Skip(at + length)]
            );
            try
            {
                read(path);
            }
            catch (InputException error)
            {
                Assert.Contains(path, error.Message, StringComparison.Ordinal);
                refused++;
            }
        }

        Assert.InRange(refused, trials / 20, trials);
    }
}
