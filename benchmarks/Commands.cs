using System.Diagnostics;
using Cohilp.Auto;
using Cohilp.Checker;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;
using Cohilp.Reports;

namespace Cohilp.Benchmarks;

/// <summary>
/// Times each command as a whole process. Its baseline is the library, which does the same work warm and on a market that is
/// already read. The difference is what a command spends on starting, reading and printing.
/// </summary>
internal static class Commands
{
    private const double Gap = 0.01;

    private static readonly SolveOptions Options = new() { Gap = Gap };

    /// <param name="program">The installed tool, since a plain build is not compiled ahead of time.</param>
    public static TextTable Section(string program)
    {
        var small = Measure(program, new ChainDesign(500, 50) { MaxNew = 5 });
        var large = Measure(program, new ChainDesign(10_000, 200) { MaxNew = 10 });
        return new TextTable(
            "Seconds on 500 customers and 50 sites, and on 10,000 and 200",
            ["command", "small", "small, library", "large", "large, library"],
            [.. small.Zip(large, (one, other) => (string[])[.. one, .. other[1..]])]
        );
    }

    private static string[][] Measure(string program, ChainDesign design)
    {
        using var folder = new TemporaryFolder();
        string[] Row(Work work)
        {
            var seconds = Run(program, work.Arguments, folder.Path);
            return
            [
                work.Name,
                seconds is { } taken ? TextTable.Seconds(taken) : "refused",
                work.Library is null ? "-" : TextTable.Seconds(Warm(work.Library)),
            ];
        }

        return [.. Works(design, folder).Select(Row)];
    }

    // Later commands read the files of earlier ones.
    private static Work[] Works(ChainDesign design, TemporaryFolder folder)
    {
        var market = InstanceGenerator.Chain(design, seed: 101);
        var solver = new AutoSolver();
        var result = solver.Solve(market, Options);
        var today = new Evaluator(market).Evaluate(
            new Plan(
                market
                    .Sites.Where(site => site.Open is not null)
                    .Select(site => new Facility(site.Id, site.Open.GetValueOrDefault()))
            )
        );
        File.WriteAllLines(
            folder.File("sales.csv"),
            ["store,revenue", .. today.Facilities.Select(store => Invariant($"{store.Site},{store.Revenue}"))]
        );

        void Verify()
        {
            using var certificate = File.OpenRead(folder.File("market.cert"));
            CertificateChecker.Verify(market, certificate);
        }

        var size = Invariant($"--customers {design.Customers} --sites {design.Sites} --max-new {design.MaxNew}");
        var near = Invariant($"market.json --gap {Gap}");
        return
        [
            new("--version", "--version"),
            new("generate", $"generate --chain fixed {size} --seed 101 -o market.json", () =>
                InstanceGenerator.Chain(design, seed: 101)
            ),
            new("check", "check market.json", () => InstanceFile.Read(folder.File("market.json"))),
            new("convert to a workbook", "convert market.json market.xlsx", () =>
                InstanceFile.Write(market, folder.File("copy.xlsx"))
            ),
            new("check the workbook", "check market.xlsx", () => InstanceFile.Read(folder.File("market.xlsx"))),
            new("convert to tables", "convert market.json tables"),
            new("init", "init tables"),
            new("solve", $"solve {near} -o plan.json", () => solver.Solve(market, Options)),
            new("solve --certificate", $"solve {near} --certificate market.cert", () =>
                solver.Solve(market, Options with { Certificate = new MemoryStream() })
            ),
            new("verify", $"verify market.json market.cert --gap {Invariant($"{Gap}")}", Verify),
            new("solve --regret", $"solve {near} --regret-sites 0", () =>
                new Inquiry { Regret = 0 }.Solve(solver, market, Options)
            ),
            new("evaluate", "evaluate market.json plan.json", () => new Evaluator(market).Evaluate(result.Best!.Plan)),
            new("evaluate --report", "evaluate market.json plan.json --report plan.html", () =>
                HtmlReport.Write(market, result, folder.File("copy.html"))
            ),
            new("sweep", $"sweep {near} --vary maxNew=2,4,6", () =>
                Sweep.Run(market, "maxNew", ["2", "4", "6"], solver, Options)
            ),
            new("compare", $"compare {near} --solvers search --runs 1"),
            new("study run", $"study run study --instances {near} --solvers bnb,search --runs 1"),
            new("study report", "study report study"),
            new("calibrate", "calibrate market.json sales.csv --fit decay.exponent"),
            new("distances", "distances market.json -o distances.csv"),
            new("export", "export market.json market.lp"),
        ];
    }

    // It is null where the command refuses, as export does past its limit. The reason goes to the console.
    private static double? Run(string program, string arguments, string folder)
    {
        var clock = Stopwatch.StartNew();
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start) ?? throw new InputException($"{program}: it cannot be started");

        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? clock.Elapsed.TotalSeconds : null;
    }

    private static double Warm(Action work)
    {
        work();
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private sealed record Work(string Name, string Arguments, Action? Library = null);
}
