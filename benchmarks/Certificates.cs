using System.Diagnostics;
using Cohilp.Auto;
using Cohilp.Checker;
using Cohilp.Experiments.Tables;

namespace Cohilp.Benchmarks;

/// <summary>What it takes to write certificates, and to check them.</summary>
internal static class Certificates
{
    private const string Folder = "artifacts/certificates";
    private static readonly string[] OpenLimited = ["800-300-3", "800-400-3", "1000-200-3", "1000-300-3", "1000-400-3"];
    private static readonly (string File, int Ours, int Theirs)[] OpenLeader =
    [
        ("1000_1000", 2, 5),
        ("1000_1000", 10, 2),
        ("1000_1000", 50, 2),
        ("800_800", 10, 2),
        ("1000_800", 10, 2),
        ("800_1000", 10, 2),
        ("800_1000", 2, 5),
    ];

    /// <summary>The whole suite in one row, beside runs without a certificate.</summary>
    public static TextTable Suite(Instance[]? given)
    {
        Instance[] covered =
        [
            .. (given ?? InstanceGenerator.ThesisSuite()).Where(instance =>
                CertificateChecker.FindUncovered(instance) is null
            ),
        ];
        var runs = Array.ConvertAll(covered, Certify);
        var plain = Array.ConvertAll(covered, instance => Solve(instance, certificate: null).Seconds);
        return new TextTable(
            "auto with a certificate, and the checker",
            [
                "covered",
                "verified",
                "plain s in all",
                "solving s in all",
                "verifying s in all",
                "longest verifying s",
                "largest MB",
            ],
            [
                [
                    $"{covered.Length}",
                    $"{runs.Count(run => run.Found.IsOptimal() || run.Found.IsInfeasible)}",
                    TextTable.Seconds(plain.Sum()),
                    TextTable.Seconds(runs.Sum(run => run.Solving)),
                    TextTable.Seconds(runs.Sum(run => run.Verifying)),
                    TextTable.Seconds(runs.Max(run => run.Verifying)),
                    Invariant($"{runs.Max(run => run.Megabytes):F2}"),
                ],
            ]
        );
    }

    /// <summary>Keeps each instance and its certificate, so that anyone can check them again.</summary>
    /// <param name="data">A folder that has the published files somewhere below it.</param>
    public static TextTable OfOpenInstances(string data)
    {
        string[] Row(Instance instance)
        {
            InstanceFile.Write(instance, $"{Folder}/{instance.Name}.json");
            var run = Certify(instance);
            return
            [
                instance.Name,
                Invariant($"{run.Found.Profit:N4}"),
                run.Found.IsOptimal() ? "optimal" : TextTable.Gap(run.Found.Gap),
                TextTable.Seconds(run.Solving),
                TextTable.Seconds(run.Verifying),
                Invariant($"{run.Megabytes:F1}"),
            ];
        }

        return new TextTable(
            $"The instances that were open, kept in {Folder}",
            ["instance", "verified profit", "verified", "solving s", "verifying s", "MB"],
            [.. OpenInstances(data).Select(Row)]
        );
    }

    private static Instance[] OpenInstances(string data)
    {
        string Find(string name) =>
            (
                Directory.Exists(data) ? Directory.EnumerateFiles(data, name, SearchOption.AllDirectories) : []
            ).FirstOrDefault() ?? throw new InputException($"{data}: there is no {name} in this folder or below it");

        Instance WithStores((string File, int Ours, int Theirs) open)
        {
            var leader = InstanceFile.ReadLeader(Find($"instance_{open.File}.csv")).Parts;
            return new(
                leader with
                {
                    MaxNew = open.Ours,
                    Reaction = new Reaction(open.Theirs, 1, 1),
                    Name = $"{leader.Name}-{open.Ours}-{open.Theirs}",
                }
            );
        }

        return
        [
            .. OpenLimited.Select(name => InstanceFile.ReadCflplcr(Find($"{name}.txt"))),
            .. OpenLeader.Select(WithStores),
            .. Directory
                .GetFiles(Path.GetDirectoryName(Find("200-50-7.txt")) ?? data, "*.txt")
                .Order(StringComparer.Ordinal)
                .Select(InstanceFile.ReadCflpjlcr),
        ];
    }

    private static SolveResult Solve(Instance instance, Stream? certificate) =>
        new AutoSolver().Solve(
            instance,
            new SolveOptions { TimeLimit = TimeSpan.FromHours(1), Certificate = certificate }
        );

    private static (Verification Found, double Solving, double Verifying, double Megabytes) Certify(Instance instance)
    {
        Directory.CreateDirectory(Folder);
        using var file = File.Create($"{Folder}/{Path.GetFileName(instance.Name)}.cert");
        var result = Solve(instance, file);
        var clock = Stopwatch.StartNew();
        var found = CertificateChecker.Verify(instance, file);
        return (found, result.Seconds, clock.Elapsed.TotalSeconds, file.Length / 1e6);
    }
}
