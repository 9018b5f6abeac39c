using Cohilp.Auto;
using Cohilp.Experiments.Tables;
using Cohilp.Model.Support;

namespace Cohilp.Benchmarks;

/// <summary>Proofs where customers weigh several stores.</summary>
internal static class Proofs
{
    public static TextTable Chains(Instance[]? given) =>
        Timed(
            "auto for at most 60 s",
            60,
            given ?? [.. Chain(1000, 100, 10), .. Chain(2000, 300, 25), .. Chain(10_000, 1000, 50)]
        );

    public static TextTable Rules(Instance[]? given) =>
        Timed(
            "auto for at most 60 s",
            60,
            given ?? [.. RuledChains.Of(Chain(1000, 100, 10)[0]), .. RuledChains.Of(Chain(2000, 300, 25)[0])]
        );

    public static TextTable Limited(Instance[]? given) =>
        Timed("auto for at most 600 s", 600, given ?? [Few(800, 100, 2), Few(800, 200, 3)]);

    /// <summary>A failed audit ends the program, with the step that cut the plan off.</summary>
    public static TextTable Audits(Instance[]? given)
    {
        var options = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(30) };
        string[] Row(Instance instance)
        {
            var best = new AutoSolver().Solve(instance, options);
            var audited = new BranchAndBoundSolver { Audit = best.Best?.Plan }.Solve(instance, options);
            return [instance.Name, TextTable.Amount(best.Profit), TextTable.Gap(audited.Gap), $"{audited.Nodes}"];
        }

        var instances = given ?? [.. InstanceGenerator.ThesisSuite(), .. Chain(1000, 100, 10), Few(800, 100, 2)];
        return new TextTable(
            "bnb for at most 30 s, with the plan of auto audited",
            ["instance", "audited profit", "gap", "nodes"],
            [.. instances.Select(Row)]
        );
    }

    private static TextTable Timed(string title, double seconds, Instance[] instances)
    {
        string[] Row(Instance instance)
        {
            var result = new AutoSolver().Solve(
                instance,
                new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }
            );
            var gap = result.Status == SolveStatus.Optimal ? "proved" : TextTable.Gap(result.Gap);
            return
            [
                instance.Name,
                TextTable.Amount(result.Profit),
                gap,
                TextTable.Seconds(result.Seconds),
                $"{result.Nodes}",
            ];
        }

        return new TextTable(title, ["instance", "profit", "gap", "seconds", "nodes"], [.. instances.Select(Row)]);
    }

    private static Instance[] Chain(int customers, int sites, int maxNew)
    {
        var design = new ChainDesign(customers, sites) { MaxNew = maxNew };
        return [InstanceGenerator.Chain(design), InstanceGenerator.Chain(design with { ChoosesSizes = true })];
    }

    private static Instance Few(int customers, int sites, int weighed)
    {
        var market = InstanceGenerator.Market(new MarketDesign(customers) { Sites = sites, Levels = 1 }).Parts;
        var level = market.Levels[0] with { MinAttractiveness = 10, MaxAttractiveness = 10 };
        return new Instance(
            market with
            {
                Levels = [level],
                Choice = new ChoiceRule(weighed, weighed),
                Name = $"{market.Name}, {Wording.Count(weighed, "store")} weighed",
            }
        );
    }
}
