using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Scoring;

namespace Cohilp.Tests;

/// <summary>A constraint that no solver has heard of is one class, and all of them keep it.</summary>
public sealed class ConstraintTests
{
    public static TheoryData<string> Solvers => ["bnb", "matrix-free", "enumerate", "search", "sascad", "scip"];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void EverySolverKeepsANewConstraint(string name)
    {
        var solver = Create(name);
        var binding = 0;
        for (var seed = 0; seed < (name is "scip" or "sascad" ? 20 : Check.Cases); seed++)
        {
            var instance =
                seed % 2 == 0 || name is "sascad" or "scip"
                    ? RandomInstances.Tiny(seed, 2, 5, 8)
                    : MixedInstances.Tiny(seed, sites: 5);
            var best = PlainModel.BruteForce(instance, levels => IsBalanced([.. levels.Select(level => level - 1)]));
            var market = Balanced(instance);

            var result = solver.Solve(
                instance,
                new SolveOptions
                {
                    Prepared = market,
                    Threads = 1,
                    Gap = 1e-4,
                }
            );

            Assert.Equal(best is null, result.Status == SolveStatus.Infeasible);
            if (result.Best is { } plan)
            {
                Assert.True(IsBalanced(new PlanReader(new Market(instance)).Layout(plan.Plan)), instance.Name);
                Check.Claims(result, best!.Value, 1e-4, name == "scip" ? 1e-5 : 1e-10);
                Assert.True(solver.IsSeeded || name == "scip" || result.Status == SolveStatus.Optimal, $"{result}");
                binding += best < PlainModel.BruteForce(instance) ? 1 : 0;
            }
        }

        Check.AtLeast(3, binding);
    }

    [Fact]
    public void AConstraintSaysWhyAPlanBreaksIt()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(5));
        var plan = new Plan([new Facility(instance.Sites[0].Id, 1)]);

        Check.Refused(() => new PlanReader(Balanced(instance)).Layout(plan), "facilities: the sides differ by 1");
    }

    [Fact]
    public void AFullLevelClosesItsOtherColumns()
    {
        var rules = Rules(new Level(1, 1) { MaxOpen = 1 });
        var domain = rules.RootDomain();

        domain.Decide(0, Decision.Open);

        Assert.True(rules.Propagate(domain));
        Assert.Equal([Decision.Open, Decision.Closed, Decision.Closed], domain.Columns.ToArray());
    }

    [Fact]
    public void ACountThatCannotBeReachedEmptiesTheDomain()
    {
        var rules = Rules(new Level(1, 1) { MinOpen = 3 });
        var domain = rules.RootDomain();

        domain.Decide(0, Decision.Closed);

        Assert.False(rules.Propagate(domain));
    }

    private static PlanRules Rules(Level level) =>
        new(new Instance([level], Enumerable.Range(0, 3).Select(n => new Customer($"{n}", new(n, 0), [1]))));

    private static Market Balanced(Instance instance) =>
        new(instance, 1, new PlanRules(instance, sites => [new EvenSides(sites)]));

    private static bool IsBalanced(int[] layout) =>
        Layouts.OpenColumns(layout).Sum(store => store.Site % 2 == 0 ? 1 : -1) == 0;

    private static ISolver Create(string name) =>
        name switch
        {
            "bnb" => new BranchAndBoundSolver { Parameters = Trees.Usual with { MostEnumerationWork = 0 } },
            "matrix-free" => new BranchAndBoundSolver { Parameters = Trees.MatrixFreeFirst },
            "enumerate" => new EnumerationSolver(),
            "search" => new SearchSolver(),
            "sascad" => Annealer.Sascad(),
            _ => new ScipSolver(),
        };

    // As many stores at even sites as at odd ones. Its row has both signs and both limits.
    private sealed class EvenSides : PlanConstraint
    {
        public EvenSides(SiteOptions sites)
        {
            Column[] columns = [.. sites.AllowedColumns];
            Rows =
            [
                new LinearRow(
                    "sides",
                    columns,
                    Array.ConvertAll(columns, column => column.Site % 2 == 0 ? 1.0 : -1),
                    0,
                    0
                ),
            ];
        }

        public override IReadOnlyList<LinearRow> Rows { get; }

        public override string Description => "both sides have as many stores";

        public override string Explain(int[] layout) =>
            Invariant($"the sides differ by {Math.Abs(Rows[0].Activity(layout))}");
    }
}
