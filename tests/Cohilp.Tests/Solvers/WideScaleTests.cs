using Cohilp.Model.Sizes;

namespace Cohilp.Tests;

/// <summary>Markets whose numbers span ten orders of magnitude, where a tolerance on the wrong scale hides a plan.</summary>
public sealed class WideScaleTests
{
    [Fact]
    public void NoSizesEarnMoreThanTheCeilingWhichIsWithinTheGap()
    {
        var sized = 0;
        for (var seed = 0; seed < 2 * Check.Cases; seed++)
        {
            var instance = MixedInstances.Tiny(seed).Widened(seed);
            var random = RandomInstances.Seeded(seed);
            if (RandomInstances.AllowedPlan(instance, random) is not { } plan)
            {
                continue;
            }

            var evaluator = new Evaluator(instance);
            var layout = evaluator.Plans.Layout(plan);
            var scored = evaluator.Score(layout);
            var result = SolveResult.Evaluate(instance, plan);
            Assert.InRange(scored.UpperBound - scored.Profit, 0, Check.Slack(result, scored.Profit, 1e-8));

            // Another start ends at other last digits, or shows that the first search stalled.
            var again = evaluator.Score(layout, start: [.. layout.Select(_ => Math.Pow(10, random.Next(-5, 6)))]);
            Check.AtMost(scored.UpperBound + Check.Slack(result, scored.Profit, 1e-12), again.Profit, instance.Name);
            sized += scored.Sizes is null ? 0 : 1;
        }

        Check.AtLeast(Check.Cases, sized);
    }

    [Fact]
    public void ARoughSearchForSizesStillHasAValidCeiling()
    {
        var instances = Enumerable.Range(0, Check.Cases).Select(seed => MixedInstances.Tiny(seed));
        var rough = 0;
        foreach (var (seed, instance) in instances.Index())
        {
            if (RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed)) is { } plan)
            {
                var evaluator = new Evaluator(instance);
                var best = evaluator.Evaluate(plan).Profit;
                var problem = new SizeProblem(evaluator.Market);
                problem.Load(evaluator.Plans.Layout(plan), given: null);
                rough += problem.Solve(new double[instance.Sites.Length], precision: 10).Profit < best - 1e-6 ? 1 : 0;
                Check.AtLeast(best - 1e-10, problem.UpperBound(), instance.Name);
            }
        }

        Check.AtLeast(10, rough);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("enumerate")]
    [InlineData("search")]
    [InlineData("sbb")]
    [InlineData("scip")]
    public void NoSolverClaimsMoreThanIsTrue(string name)
    {
        ISolver solver = name switch
        {
            "auto" => new Auto.AutoSolver(),
            "enumerate" => new EnumerationSolver(),
            "search" => new SearchSolver(),
            "sbb" => new SbbSolver(),
            _ => new ScipSolver(),
        };
        var isGeneral = solver is ModelSolver;
        var options = new SolveOptions
        {
            Gap = isGeneral ? 1e-4 : 1e-6,
            TimeLimit = TimeSpan.FromSeconds(isGeneral ? 1 : 60),
        };
        for (var seed = 0; seed < Check.Cases / (isGeneral ? 8 : 2); seed++)
        {
            var instance = MixedInstances.Tiny(seed, sites: isGeneral ? 3 : null, mostCustomers: 5).Widened(seed);
            var result = solver.Solve(instance, options);
            Check.Honest(instance, PlainModel.BruteForce(instance), result, options.Gap, isGeneral ? 1e-6 : 1e-10);
        }
    }
}
