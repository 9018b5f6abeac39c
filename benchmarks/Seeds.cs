using Cohilp.Auto;
using Cohilp.Experiments.Tables;

namespace Cohilp.Benchmarks;

/// <summary>Each kind of market on five seeds, since the time of a proof varies tenfold from one to the next.</summary>
internal static class Seeds
{
    // Nothing was tuned on these.
    private static readonly int[] Fresh = [101, 102, 103, 104, 105];

    public static TextTable Section(Instance[]? _) =>
        new(
            "auto on five seeds, for at most 15 s",
            ["market", "proved", "least s", "median s", "most s", "widest gap"],
            [
                Row("The nearest rule, 300 sites", seed => InstanceGenerator.Market(new MarketDesign(300), seed)),
                Row("The nearest rule, 1,000 sites", seed => InstanceGenerator.Market(new MarketDesign(1000), seed)),
                Row("Huff choice, 300 sites of fixed sizes", seed => Chain(2000, 300, 25, choosesSizes: false, seed)),
                Row("Huff choice, 300 sites with sizes to choose", seed =>
                    Chain(2000, 300, 25, choosesSizes: true, seed)
                ),
                Row("The centroid, 100 points and 5 stores a side", seed => Centroid(5, seed)),
            ]
        );

    private static string[] Row(string name, Func<int, Instance> market)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(15) };
        SolveResult[] results =
        [
            .. Fresh.Select(seed => new AutoSolver().Solve(market(seed), options)).OrderBy(result => result.Seconds),
        ];
        var unproved = Array.FindAll(results, result => result.Status != SolveStatus.Optimal);
        return
        [
            name,
            $"{results.Length - unproved.Length}/{results.Length}",
            TextTable.Seconds(results[0].Seconds),
            TextTable.Seconds(results[results.Length / 2].Seconds),
            TextTable.Seconds(results[^1].Seconds),
            TextTable.Gap(unproved.Max(result => result.Gap)),
        ];
    }

    private static Instance Chain(int customers, int sites, int maxNew, bool choosesSizes, int seed) =>
        InstanceGenerator.Chain(
            new ChainDesign(customers, sites) { MaxNew = maxNew, ChoosesSizes = choosesSizes },
            seed
        );

    private static Instance Centroid(int stores, int seed) =>
        new(
            Points.Scattered(100, seed) with
            {
                Choice = new ChoiceRule { Together = 1 },
                MaxNew = stores,
                Reaction = new Reaction(stores, Level: 1, Attractiveness: 1),
            }
        );
}
