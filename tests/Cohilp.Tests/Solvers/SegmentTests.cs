using Cohilp.Auto;
using Cohilp.Model.Markets;

namespace Cohilp.Tests;

/// <summary>The solvers see demands and columns, and do not take a customer to have one demand for each level.</summary>
public sealed class SegmentTests
{
    [Fact]
    public void DemandsThatAreSplitAndShuffledHaveTheSameOptimum() => Check.Seeds(3 * Check.Cases, seed =>
        {
            var run = new DrawnRun(seed);
            var options = new SolveOptions { Threads = 1, Prepared = Split(run.Market, seed) };
            ISolver[] exact =
            [
                new BranchAndBoundSolver { Parameters = run.Parameters },
                new BranchAndBoundSolver { Parameters = Trees.MatrixFreeFirst },
                new AutoSolver(),
            ];
            foreach (var result in exact.Select(solver => solver.Solve(run.Market, options)))
            {
                Assert.Equal(run.Ranked.Length == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
                if (run.Ranked is [var best, ..])
                {
                    Check.Claims(result, best.Profit, options.Gap);
                    Check.AtMost(best.Profit + Check.Slack(result, best.Profit, 1e-8), result.Profit, result);
                }
            }
        });

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(ChoiceRule.All)]
    public void MovesArePricedAlikeWhereDemandsAreSplit(int weighed)
    {
        var instance = new Instance(InstanceGenerator.Thesis(20, 7).Parts with { Choice = new ChoiceRule(weighed, 1) });
        var whole = new SearchSolver().Solve(instance);
        var split = new SearchSolver().Solve(instance, new SolveOptions { Prepared = Split(instance, seed: 3) });
        Check.Close(whole.Profit, split.Profit);
    }

    // Each segment is cut into one to three parts, which add up exactly.
    private static Market Split(Instance instance, int seed)
    {
        var random = new Random(seed);
        double[][] cuts =
        [
            [1],
            [0.25, 0.75],
            [0.5, 0.125, 0.375],
        ];
        Segment[] segments =
        [
            .. Segment
                .AllOf(instance)
                .SelectMany(whole =>
                    cuts[random.Next(cuts.Length)].Select(weight => whole with { Weight = weight * whole.Weight })
                ),
        ];
        random.Shuffle(segments);
        return new Market(instance, threads: 1, segments: segments);
    }
}
