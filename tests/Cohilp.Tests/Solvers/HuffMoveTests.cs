using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;

namespace Cohilp.Tests;

/// <summary>The search's prices where customers weigh several stores, against scoring each layout afresh.</summary>
public sealed class HuffMoveTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(ChoiceRule.All)]
    public void AddsDropsAndSwapsGainWhatTheyArePricedAt(int ours)
    {
        var chain = InstanceGenerator.Chain(new ChainDesign(300, 25) { MaxNew = 25 }).Parts;
        var market = new Market(new Instance(chain with { Choice = chain.Choice with { Ours = ours } }));
        var evaluator = new Evaluator(market);
        var state = PricedLayouts.For(market);
        var random = RandomInstances.Seeded(ours);
        state.MoveTo(market.Rules.Today());
        for (var step = 0; step < 200; step++)
        {
            var site = random.Pick([.. Enumerable.Range(0, market.SiteCount).Where(market.Rules.IsFree)]);
            var move = Priced(market, state, site, random);
            var before = state.Profit;
            state.Apply(move);
            Check.Close(evaluator.BestProfit(state.Layout), state.Profit, 1e-10);
            Check.Close(before + move.Gain, state.Profit, 1e-10, move);
        }
    }

    [Fact]
    public void TheSearchFindsNearlyEveryOptimumOfTinyMixedMarkets()
    {
        var instances = Enumerable.Range(1000, 200).Select(seed => MixedInstances.Tiny(seed));
        var missed = instances
            .Where(instance =>
                PlainModel.BruteForce(instance) is { } best
                && !(new SearchSolver().Solve(instance).Profit >= best - 1e-6)
            )
            .ToArray();
        Assert.True(missed.Length <= 4, string.Join(' ', missed.Select(instance => instance.Name)));
    }

    private static Move Priced(Market market, PricedLayout state, int site, Random random)
    {
        if (state.Layout[site] != Layouts.Closed)
        {
            return new Move(-1, Layouts.Closed, site, state.DropGain(site));
        }

        state.Price(site);
        var partner = random.Pick([-1, .. state.Neighbours.Where(market.Rules.IsFree)]);
        return new Move(site, 0, partner, partner < 0 ? state.AddGain(0) : state.SwapGain(0, partner));
    }
}
