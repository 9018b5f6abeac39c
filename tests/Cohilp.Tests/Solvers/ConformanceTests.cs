using Cohilp.Auto;
using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>What every solver must do.</summary>
public sealed class ConformanceTests
{
    private static readonly Dictionary<string, (ISolver Solver, bool Proves)> All = new()
    {
        ["auto"] = (new AutoSolver(), true),
        ["bnb"] = (new BranchAndBoundSolver(), true),
        ["enumerate"] = (new EnumerationSolver(), true),
        ["search"] = (new SearchSolver(), false),
        ["sascad"] = (Annealer.Sascad(), false),
        ["sarad"] = (Annealer.Sarad(), false),
        ["sbb"] = (new SbbSolver(), true),
        ["sbb:thesis"] = (new SbbSolver { Formulation = FormulationKind.Thesis }, false),
        ["scip"] = (new ScipSolver(), true),
        ["gurobi"] = (new GurobiSolver(), true),
    };

    private static readonly Instance Small = InstanceGenerator.Market(new MarketDesign(9) { Sites = 5 }, seed: 4);

    public static TheoryData<string> Solvers =>
        [.. All.Keys.Where(name => name != "gurobi" || GurobiSolver.Find() is not null)];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void IsHonestUnderEveryRule(string name)
    {
        var (solver, proves) = All[name];
        var gap = solver is ModelSolver ? 1e-4 : 1e-6;
        for (var seed = 0; seed < (solver is ModelSolver ? 20 : 120); seed++)
        {
            var instance =
                solver is ModelSolver
                    ? RandomInstances.Tiny(seed, 3, sites: 4, mostCustomers: 5)
                    : RandomInstances.Tiny(seed, solver is Annealer ? 2 : 4);
            var (optimum, result) = (
                PlainModel.BruteForce(instance),
                solver.Solve(instance, new SolveOptions { Gap = gap })
            );
            Check.Honest(instance, optimum, result, gap, solver is ModelSolver ? 1e-6 : 1e-10);
            Assert.True(
                optimum is null
                    || (proves ? result.Status == SolveStatus.Optimal : result.Bound is null || solver is SbbSolver),
                $"{result}"
            );
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void IsHonestUnderEveryMixOfTheRulesThatItTakes(string name)
    {
        var (solver, proves) = All[name];
        var isGeneral = solver is ModelSolver;
        var gap = isGeneral ? 1e-4 : 1e-6;
        for (
            var seed = 0;
            seed
                < (
                    isGeneral ? 30
                    : solver is Annealer ? 40
                    : 150
                );
            seed++
        )
        {
            var instance = isGeneral
                ? MixedInstances.Tiny(seed, solver.Takes, sites: 3, mostCustomers: 5)
                : MixedInstances.Tiny(seed, solver.Takes);
            var optimum = PlainModel.BruteForce(instance);
            var result = solver.Solve(instance, new SolveOptions { Gap = gap });
            Check.Honest(instance, optimum, result, gap, isGeneral ? 1e-6 : 1e-10);
            // Beside a profit of nearly nothing, a general solver's own tolerance is a large gap.
            var isProved = result.Status == SolveStatus.Optimal || (isGeneral && result.Bound - result.Profit < 1e-3);
            Assert.True(optimum is null || !proves || isProved, $"{result}");
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void RefusesByNameWhatItDoesNotTake(string name)
    {
        var solver = All[name].Solver;
        foreach (
            var instance in Enumerable
                .Range(0, 40)
                .Select(seed => MixedInstances.Tiny(seed, sites: 1, mostCustomers: 2))
        )
        {
            var refused = instance.Rules & ~solver.Takes;
            var error = Record.Exception(() => solver.Solve(instance));
            if (refused == ModelRules.None)
            {
                Assert.Null(error);
            }
            else
            {
                Check.Mentions(Assert.IsType<SolverException>(error).Message, ModelRuleBook.Describe(refused));
            }
        }
    }

    [Theory]
    [InlineData("search", 2)]
    [InlineData("search", ChoiceRule.All)]
    [InlineData("auto", 2)]
    [InlineData("auto", ChoiceRule.All)]
    public void GivesAChainOneResultOnAnyNumberOfThreads(string name, int ours)
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(200, 30) { ChoosesSizes = true, MaxNew = 4 }).Parts;
        var instance = new Instance(chain with { Choice = chain.Choice with { Ours = ours } });
        var results = Enumerable
            .Range(1, 3)
            .Select(threads => All[name].Solver.Solve(instance, new SolveOptions { Threads = threads }));
        Assert.Single(results.Select(Check.Fingerprint).Distinct());
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void GivesOneResultOnAnyNumberOfThreads(string name)
    {
        var instance = All[name].Solver is ModelSolver or EnumerationSolver
            ? Small
            : InstanceGenerator.Market(new MarketDesign(70), seed: 3);
        Assert.Single(
            Enumerable
                .Range(1, 3)
                .Select(threads =>
                    Check.Fingerprint(
                        All[name].Solver.Solve(instance, new SolveOptions { Threads = threads, Seed = 5 })
                    )
                )
                .Distinct()
        );
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void StoppedAtOnceItKeepsItsStartAndStaysHonest(string name)
    {
        var best = new EnumerationSolver().Solve(Small).Best!;
        var options = new SolveOptions { Start = best.Plan };
        foreach (
            var result in new[]
            {
                All[name].Solver.Solve(Small, options with { TimeLimit = TimeSpan.Zero }),
                All[name].Solver.Solve(Small, options, new CancellationToken(true)),
            }
        )
        {
            Check.Honest(Small, best.Profit, result);
            Check.Close(best.Profit, result.Profit, 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void ReportsProgressThatOnlyImprovesAndRefusesABadStart(string name)
    {
        var steps = new List<SolveProgress>();
        var result = All[name].Solver.Solve(Small, new SolveOptions { Progress = steps.Add });
        Check.Close(result.Profit, steps[^1].Profit, 1e-6);
        double[] profits = [.. steps.Select(step => step.Profit).OfType<double>()];
        double[] bounds = [.. steps.Select(step => step.Bound).OfType<double>()];
        Assert.Equal(profits.Order(), profits);
        Assert.Equal(bounds.OrderDescending(), bounds, (expected, actual) => Math.Abs(expected - actual) <= 1e-6);
        Assert.Equal(All[name].Proves, bounds.Length > 0);
        Check.Refused(
            () => All[name].Solver.Solve(Small, new SolveOptions { Start = new Plan([new("nowhere", 1)]) }),
            "nowhere"
        );
    }

    [Fact]
    public void SbbProvesTheOptimumOfFiveSites()
    {
        foreach (
            var (seed, selection) in new[]
            {
                (1, NodeSelection.BestBound),
                (2, NodeSelection.DepthFirst),
                (3, NodeSelection.BestBound),
            }
        )
        {
            var instance = InstanceGenerator.Market(new MarketDesign(10) { Sites = 5 }, seed);
            var result = new SbbSolver { NodeSelection = selection }.Solve(instance);
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Check.Close(new EnumerationSolver().Solve(instance).Profit, result.Profit, 1e-6);
        }
    }

    [Fact]
    public void SbbCutShortByNodesHasAValidBoundAndALog()
    {
        var log = new List<string>();
        var result = new SbbSolver { NodeLimit = 2, NodeLog = log.Add }.Solve(Small);
        Check.Honest(Small, PlainModel.BruteForce(Small), result);
        Assert.Equal((2, 3, true), (result.Nodes, log.Count, result.Bound is not null));
    }
}
