using System.Diagnostics;
using Cohilp.Auto;
using Cohilp.Experiments.Tables;

namespace Cohilp.Benchmarks;

/// <summary>A chain under futures and years.</summary>
internal static class Outlooks
{
    private static readonly SolveOptions Limit = new() { TimeLimit = TimeSpan.FromSeconds(60) };

    /// <summary>Memory is the process's peak so far, so the markets come in the order of their size.</summary>
    public static TextTable Section(Instance[]? given) =>
        new(
            "auto under futures and years, for at most 60 s",
            ["instance", "gap", "s", "nodes", "peak MB"],
            [.. (given ?? [.. Markets()]).Select(Row)]
        );

    public static TextTable BesideScip(Instance[]? given) =>
        Sections.BesideScip(given ?? [WithFutures(Chain(50, 15, 5), 10), WithFutures(Chain(100, 30, 5), 10)]);

    private static IEnumerable<Instance> Markets()
    {
        Instance[] chains = [Chain(1000, 100, 10), Chain(2000, 300, 25)];
        yield return WithFutures(chains[0], 10);
        yield return Worst(WithFutures(chains[0], 10));
        yield return WithPhases(chains[0]);
        yield return Worst(WithFutures(chains[1], 10));
        yield return WithPhases(chains[1]);
        yield return WithFutures(chains[1], 10);
        yield return WithFutures(chains[0], 100);
    }

    private static string[] Row(Instance market)
    {
        var result = new AutoSolver().Solve(market, Limit);
        return
        [
            market.Name,
            Sections.Gap(result),
            TextTable.Seconds(result.Seconds),
            $"{result.Nodes}",
            $"{Process.GetCurrentProcess().PeakWorkingSet64 >> 20}",
        ];
    }

    private static Instance Chain(int customers, int sites, int maxNew) =>
        new(
            InstanceGenerator.Chain(new ChainDesign(customers, sites)).Parts with
            {
                MaxNew = maxNew,
                Name = $"{sites} sites",
            }
        );

    // Each future has a decay of its own, and half of every fourth rival.
    private static Instance WithFutures(Instance chain, int count)
    {
        var random = new Random(count);
        Future[] futures =
        [
            .. Enumerable
                .Range(1, count)
                .Select(number => new Future($"{number}") { DecayExponent = 1.7 + 0.6 * random.NextDouble() }),
        ];
        Competitor Doubtful(Competitor rival, int number) =>
            number % 4 > 0
                ? rival
                : rival with
                {
                    Futures = [.. futures.Where(_ => random.Next(2) == 0).Select(future => future.Name)],
                };
        return new Instance(
            chain.Parts with
            {
                Futures = [.. futures],
                Competitors = [.. chain.Competitors.Select(Doubtful)],
                Name = $"{chain.Name}, {count} futures",
            }
        );
    }

    private static Instance Worst(Instance market) =>
        new(market.Parts with { Objective = PlanObjective.Worst, Name = $"{market.Name}, the worst" });

    private static Instance WithPhases(Instance chain) =>
        new(
            chain.Parts with
            {
                Levels = [chain.Levels[0] with { Investment = 1500 }],
                Horizon = new Horizon(15)
                {
                    DiscountRate = 0.08,
                    Growth = 0.01,
                    Phases = [.. Enumerable.Repeat(new Phase { MaxNew = chain.MaxNew / 5 }, 5)],
                },
                Name = $"{chain.Name}, 5 phases",
            }
        );
}
