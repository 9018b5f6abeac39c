using Cohilp.Exact.BranchAndBound.Bounds.Nearest;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;
using Cohilp.Exact.BranchAndBound.Lagrangian;

namespace Cohilp.Tests;

/// <summary>The nearest rule where it matters most: weak stores must be opened, and distance counts for little.</summary>
public sealed class ClosestAssignmentTests
{
    private static readonly Decay WeakDecay = new(Exponent: 0.3);

    [Fact]
    public void FittedCutsNeverTakeTheBoundBelowTheOptimum()
    {
        var withCuts = 0;
        for (var seed = 0; seed < 150 + Check.Cases; seed++)
        {
            var instance = Forced(RandomInstances.Tiny(seed, mostLevels: 3, sites: 8), storesPerLevel: 2);
            if (new EnumerationSolver().Solve(instance).Profit is not { } optimum)
            {
                continue;
            }

            var (bound, cuts) = FitRoots(instance, optimum);
            Assert.True(bound >= optimum, $"seed {seed}: the bound {bound} is below {optimum}");
            withCuts += cuts > 0 ? 1 : 0;
        }

        Assert.True(withCuts > 20, $"only {withCuts} cases had a cut");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void WeakStoresCannotBeHiddenUnderStrongOnes(int seed)
    {
        var instance = Forced(InstanceGenerator.Market(new MarketDesign(24), seed), storesPerLevel: 6);
        var optimum = new SearchSolver().Solve(instance).Profit!.Value;
        var (bound, _) = FitRoots(instance, optimum);
        Assert.InRange(bound, optimum, 1.01 * optimum);
    }

    // Sizes are fixed, so that no gap is due to the width of a box.
    private static Instance Forced(Instance instance, int storesPerLevel)
    {
        Level ForcedLevel(int index) =>
            new(FixedCost: 1, AttractivenessCost: 0)
            {
                MinAttractiveness = Math.Pow(8, index),
                MaxAttractiveness = Math.Pow(8, index),
                MinOpen = storesPerLevel,
                MaxOpen = storesPerLevel,
            };

        var levels = Enumerable.Range(0, instance.Levels.Length).Select(ForcedLevel);
        return new Instance(instance.Parts with { Levels = [.. levels], Decay = WeakDecay });
    }

    // The cutoff is out of reach, so the method goes on where a solver would stop.
    private static (double Bound, int Cuts) FitRoots(Instance instance, double optimum)
    {
        var run = Trees.Run(instance);
        var relaxation = new NearestBound(run, new() { Nearest = new() { StepsPerRound = 40 } }).CreateRelaxation();
        var cutoff = optimum - 0.01 * run.Market.TotalDemand;
        var highest = double.NegativeInfinity;
        var cuts = 0;
        foreach (var root in RootBoxes.Wide(run.Market))
        {
            relaxation.Begin(root, Trees.Earning(cutoff));
            for (var round = 0; round < 10; round++)
            {
                root.Tighten(relaxation.Improve(root, cutoff).Bound);
                cuts += ((TableStart)((PrimalDualStart)relaxation.Save()).Customers).Cuts.Length;
            }

            highest = Math.Max(highest, root.Bound);
        }

        return (highest, cuts);
    }
}
