using Cohilp.Exact.BranchAndBound.Enumeration;
using Cohilp.Model.Markets;

namespace Cohilp.Tests;

public sealed class EnumerationTests
{
    [Fact]
    public void VisitsAndCountsEachAllowedPlanOnce()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (instance, most, allowed, seen) = (RandomInstances.Tiny(seed), 2 + seed % 8, 0, new HashSet<string>());
            var market = new Market(instance);
            PlainModel.BruteForce(instance, levels =>
                (allowed += levels.Count(level => level > 0) <= most ? 1 : 0) < 0
            );
            if (allowed > 0)
            {
                Assert.True(
                    new PlanSpace(market, most).Visit(layout =>
                        market.Rules.Allows(layout) && seen.Add(string.Join(',', layout))
                    )
                );
                Assert.Equal(
                    (allowed, allowed),
                    (seen.Count, (int)Math.Round(Math.Pow(10, PlanCount.Log10(market, most).Log10)))
                );
            }
        }
    }

    [Fact]
    public void ARestrictedOptimumSaysSoAndClaimsNoBound()
    {
        var instance = InstanceGenerator.SmallSuite().First();
        var result = new EnumerationSolver { MaxFacilities = 2 }.Solve(instance);
        Check.Close(PlainModel.BruteForce(instance, levels => levels.Count(level => level > 0) <= 2), result.Profit);
        Assert.Equal((SolveStatus.Feasible, null), (result.Status, result.Bound));
        Check.Mentions(result.Note!, "at most 2 facilities");
    }

    [Fact]
    public void ATooLargeSpaceIsRefusedWithItsSize() =>
        Check.Mentions(
            Assert
                .Throws<SolverException>(() => new EnumerationSolver().Solve(InstanceGenerator.Thesis(20, 1)))
                .Message,
            "3,486,784,401",
            "bnb",
            "--max-facilities"
        );
}
