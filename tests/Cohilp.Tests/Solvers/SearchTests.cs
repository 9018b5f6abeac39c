using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;

namespace Cohilp.Tests;

public sealed class SearchTests
{
    [Fact]
    public void IncrementalMovesAgreeWithFullEvaluation()
    {
        var kinds = new HashSet<(bool, bool, bool)>();
        for (var seed = 0; seed < 150; seed++)
        {
            var (market, random) = (
                new Market(RandomInstances.Tiny(seed, sites: 25, mostCustomers: 70)),
                RandomInstances.Seeded(seed)
            );
            if (Feasibility.Brief(market.Rules).Smallest() is not { } layout)
            {
                continue;
            }

            var state = PricedLayouts.For(market);
            var evaluator = new Evaluator(market);
            var finder = new MoveFinder(market, state, new TabuList(), new());
            state.MoveTo(layout);
            state.SetAttractiveness([.. Enumerable.Range(1, market.Levels).Select(level => 4.0 * level)]);
            for (var step = 0; step < 60; step++)
            {
                if (
                    finder.Best(random.Next(market.SiteCount), 0) is { Exists: true } move
                    && state.Profit is var before
                )
                {
                    state.Apply(move);
                    kinds.Add((move.Open >= 0, move.Close >= 0, move.Open == move.Close));
                    Assert.True(market.Rules.Allows(state.Layout));
                    Check.Close(
                        evaluator
                            .Evaluate(state.Layout, market.Sizes.BySite(state.Layout, state.Attractiveness))
                            .Profit,
                        state.Profit,
                        1e-7,
                        seed
                    );
                    Check.Close(before + move.Gain, state.Profit, 1e-7, seed);
                }
            }
        }

        Assert.Equal(4, kinds.Count);
    }

    [Fact]
    public void FindsTheOptimumOfSmallMarketsAndStopsByItself()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var instance = RandomInstances.Tiny(seed);
            var result = new SearchSolver().Solve(instance);
            if (PlainModel.BruteForce(instance) is { } optimum)
            {
                Check.Close(optimum, result.Profit, 1e-7, seed);
            }
            else
            {
                Assert.Equal(SolveStatus.Infeasible, result.Status);
            }
        }
    }

    [Fact]
    public void ALargeMarketIsSampledWithAllOfItsDemand()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(7000) { Sites = 7 });
        var sample = SmallerMarkets.Sample(new Market(instance), 3000).Instance;
        Assert.Equal(
            (3500, new Market(instance).TotalDemand),
            (sample.Customers.Length, new Market(sample).TotalDemand)
        );
        Check.Close(new BranchAndBoundSolver().Solve(instance).Profit, new SearchSolver().Solve(instance).Profit, 1e-6);
    }
}
