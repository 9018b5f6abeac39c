using System.Diagnostics;
using Cohilp.Auto;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Solving;
using Cohilp.Model.Support;
using MathNet.Numerics.Statistics;

namespace Cohilp.Benchmarks;

/// <summary>
/// Each section measures solvers side by side, on the given instances or on generated ones, and gives a table.
/// </summary>
internal static class Sections
{
    private static readonly AutoSolver Auto = new();
    private static readonly BranchAndBoundSolver Exact = new();
    private static readonly SearchSolver Search = new();

    public static void WarmUp()
    {
        var small = InstanceGenerator.SmallSuite().First();
        var chain = new ChainDesign(300, 30);
        Auto.Solve(InstanceGenerator.Thesis(50, 1));
        Auto.Solve(InstanceGenerator.Chain(chain));
        Auto.Solve(InstanceGenerator.Chain(chain with { ChoosesSizes = true }));
        new ScipSolver().Solve(small, Within(0.2));
    }

    public static TextTable Thesis(Instance[]? given)
    {
        static string[] Row(IGrouping<int, Instance> size)
        {
            SolveResult[] proofs = [.. size.Select(instance => Exact.Solve(instance, Within(60)))];
            SolveResult[] searches = [.. size.Select(instance => Search.Solve(instance))];
            var shortfalls = proofs.Zip(searches, (proof, found) => proof.Scale.Between(proof.Profit, found.Profit));
            return
            [
                $"{size.Key}",
                $"{proofs.Count(proof => proof.Status == SolveStatus.Optimal)}/{proofs.Length}",
                TextTable.Seconds(proofs.Select(proof => proof.Seconds).Median()),
                TextTable.Seconds(proofs.Max(proof => proof.Seconds)),
                $"{shortfalls.Count(shortfall => shortfall <= 1e-6)}/{searches.Length}",
                TextTable.Seconds(searches.Select(found => found.Seconds).Median()),
                TextTable.Seconds(searches.Max(found => found.Seconds)),
            ];
        }

        var sizes = (given ?? InstanceGenerator.ThesisSuite()).GroupBy(instance => instance.Sites.Length);
        return new(
            "The thesis's problems",
            ["sites", "proved", "bnb median s", "bnb max s", "search optimal", "search median s", "search max s"],
            [.. sizes.Select(Row)]
        );
    }

    public static TextTable Markets(Instance[]? given) =>
        new(
            "Search for at most 10 s, and auto for at most 60 s",
            ["instance", "search below auto", "search s", "auto profit", "auto gap", "auto s", "nodes"],
            [
                .. from instance in given
                    ??
                    [
                        .. ((int[])[150, 200, 500, 1000]).Select(size =>
                            InstanceGenerator.Market(new MarketDesign(size))
                        ),
                    ]
                let found = Search.Solve(instance, Within(10))
                let proof = Auto.Solve(instance, Within(60))
                select new[]
                {
                    instance.Name,
                    Percent(proof.Scale.Between(proof.Profit, found.Profit)),
                    TextTable.Seconds(found.Seconds),
                    TextTable.Amount(proof.Profit),
                    Gap(proof),
                    TextTable.Seconds(proof.Seconds),
                    $"{proof.Nodes}",
                },
            ]
        );

    public static TextTable BesideScip(Instance[]? given) =>
        new(
            "bnb beside SCIP, for at most 120 s",
            ["instance", "bnb s", "scip gap", "scip s", "times as fast"],
            [
                .. from instance in given
                    ?? [.. ((int[])[1, 10, 19, 28]).Select(number => InstanceGenerator.Thesis(20, number))]
                let ours = Exact.Solve(instance, Within(120))
                let theirs = new ScipSolver().Solve(instance, Within(120))
                select new[]
                {
                    instance.Name,
                    Invariant($"{ours.Seconds:F4}"),
                    Gap(theirs),
                    TextTable.Seconds(theirs.Seconds),
                    Ratio(theirs.Seconds, ours.Seconds, theirs.Status == SolveStatus.Optimal),
                },
            ]
        );

    public static TextTable BesideHighs(Instance[]? given) =>
        new(
            "auto and bnb beside HiGHS, for at most 300 s",
            ["instance", "profit", "HiGHS profit", "HiGHS s", "auto s", "times as fast", "bnb s", "times as fast"],
            [
                .. from instance in given ?? [OneLevel(800, 100), OneLevel(1000, 400)]
                let auto = Auto.Solve(instance, Within(300))
                let exact = Exact.Solve(instance, Within(300))
                let highs = TextbookMilp.Solve(instance, TimeSpan.FromSeconds(300))
                select new[]
                {
                    instance.Name,
                    TextTable.Amount(auto.Profit),
                    TextTable.Amount(highs.Profit),
                    TextTable.Seconds(highs.Seconds),
                    TextTable.Seconds(auto.Seconds),
                    Ratio(highs.Seconds, auto.Seconds, highs.Proved),
                    TextTable.Seconds(exact.Seconds),
                    Ratio(highs.Seconds, exact.Seconds, highs.Proved),
                },
            ]
        );

    public static TextTable Cores(Instance[]? given) =>
        new(
            "One thread beside two",
            ["instance", "solver", "one thread s", "two threads s", "gain", "same result"],
            [
                .. from instance in given ?? [InstanceGenerator.Market(new MarketDesign(500))]
                from solver in new ISolver[] { Search, Exact }
                let one = solver.Solve(instance, Within(120) with { Threads = 1 })
                let two = solver.Solve(instance, Within(120) with { Threads = 2 })
                select new[]
                {
                    instance.Name,
                    solver.Name,
                    TextTable.Seconds(one.Seconds),
                    TextTable.Seconds(two.Seconds),
                    Invariant($"{one.Seconds / two.Seconds:F2}"),
                    (one.Profit, one.Bound, one.Nodes) == (two.Profit, two.Bound, two.Nodes) ? "yes" : "no",
                },
            ]
        )
        {
            WordColumns = 2,
        };

    /// <summary>
    /// Memory is the process's peak so far, so run this section alone, with the smallest instance first.
    /// </summary>
    public static TextTable Scale(Instance[]? given) =>
        new(
            "auto as the market grows, for at most 120 s",
            ["instance", "stores", "gap", "s", "peak MB"],
            [
                .. from instance in given
                    ?? new MarketDesign[]
                    {
                        new(1000) { Sites = 50 },
                        new(10_000) { Sites = 500 },
                        new(100_000) { Sites = 5000 },
                        new(100_000) { Sites = 5000, Layout = MarketLayout.Clustered },
                    }.Select(design => InstanceGenerator.Market(design))
                let result = Auto.Solve(instance, Within(120))
                select new[]
                {
                    instance.Name,
                    PlanCells.Counts(result.Best),
                    Gap(result),
                    TextTable.Seconds(result.Seconds),
                    $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20}",
                },
            ]
        );

    public static TextTable TimeLimits(Instance[]? given)
    {
        Instance[] large = given ?? [InstanceGenerator.Market(new MarketDesign(250_000) { Sites = 20_000 })];
        Instance[] algebraic = given is null ? [InstanceGenerator.Market(new MarketDesign(140))] : [];
        ISolver[] own = [Auto, Exact, Search, Annealer.Sascad(), Annealer.Sarad()];
        ISolver[] general = [new ScipSolver(), new SbbSolver()];
        var runs = large
            .SelectMany(_ => own, (instance, solver) => (instance, solver))
            .Concat(algebraic.SelectMany(_ => general, (instance, solver) => (instance, solver)));
        double[] limits = [1, 3, 10];
        return new(
            "Seconds taken under a time limit",
            ["instance", "solver", .. limits.Select(limit => Invariant($"limit {limit} s"))],
            [
                .. runs.Select(run =>
                    (string[])
                        [
                            run.instance.Name,
                            run.solver.Name,
                            .. limits.Select(limit => TimeUnder(limit, run.solver, run.instance)),
                        ]
                ),
            ]
        )
        {
            WordColumns = 2,
        };
    }

    private static string TimeUnder(double limit, ISolver solver, Instance instance)
    {
        AbandonedWork.Await(CancellationToken.None);
        return TextTable.Seconds(solver.Solve(instance, Within(limit)).Seconds);
    }

    private static SolveOptions Within(double seconds) => new() { TimeLimit = TimeSpan.FromSeconds(seconds) };

    private static string Percent(double? fraction) =>
        fraction is { } value
            ? (value < -1e-9 ? "-" : "") + Wording.Percent(Math.Abs(value) < 1e-9 ? 0 : Math.Abs(value))
            : "-";

    public static string Gap(SolveResult result) =>
        result.Status == SolveStatus.Optimal ? "proved" : Percent(result.Gap);

    private static string Ratio(double theirs, double ours, bool finished) =>
        Invariant($"{(finished ? "" : "over ")}{theirs / ours:N0}");

    // The shape of the CFLPLCR benchmark.
    private static Instance OneLevel(int customers, int sites) =>
        new(
            InstanceGenerator.Market(new MarketDesign(customers) { Sites = sites, Levels = 1 }).Parts with
            {
                Levels = [new Level(100, 0) { MinAttractiveness = 10, MaxAttractiveness = 10 }],
                Decay = new Decay(Offset: 0),
            }
        );
}
