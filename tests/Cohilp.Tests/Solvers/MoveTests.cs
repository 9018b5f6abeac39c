using Cohilp.Heuristics.Search;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;

namespace Cohilp.Tests;

/// <summary>
/// Each move of the search by itself, on a street with a customer at either end and a rival in the middle.
/// </summary>
public sealed class MoveTests
{
    private const int Closed = -1;
    private const int West = 0;
    private const int East = 1;
    private const int Far = 2;

    private readonly TabuList _tabu = new();

    [Fact]
    public void AnAddOpensASiteThatPays() => Assert.Equal([1, 1, Closed], After(East, [1, Closed, Closed]));

    [Fact]
    public void ADropClosesASiteThatNobodyVisits() => Assert.Equal([1, 1, Closed], After(Far, [1, 1, 1]));

    [Fact]
    public void ASwapMovesAStoreWhereTheCountIsFull() =>
        Assert.Equal([1, Closed, Closed], After(West, [Closed, Closed, 1], maxOpen: 1));

    [Fact]
    public void AChangeOfLevelWinsTheSecondService() => Assert.Equal([1, 1, Closed], After(West, [0, 1, Closed]));

    [Fact]
    public void TheLastStoreThatACountNeedsIsNotDropped()
    {
        var (market, state) = Street([Closed, Closed, 1], minOpen: 1);
        Assert.False(new MoveFinder(market, state, _tabu, new()).Best(Far, 0).Exists);
    }

    [Fact]
    public void ATabuMoveIsTakenOnlyAboveTheAspiration()
    {
        var (market, state) = Street([1, Closed, Closed]);
        var finder = new MoveFinder(market, state, _tabu, new());
        var move = finder.Best(East, 0);
        _tabu.Add(move);

        Assert.False(finder.Best(East, move.Gain + 1).Exists);
        Assert.Equal(move, finder.Best(East, move.Gain - 1));
    }

    [Fact]
    public void AForcedMoveBecomesTabuAndKeepsTheCounts()
    {
        var (market, state) = Street([1, Closed, Closed], maxOpen: 1);
        var perturbation = new Perturbation(market, state, _tabu, RandomInstances.Seeded(1));

        Assert.False(perturbation.TryForce(Far, 1, -1));
        Assert.True(perturbation.TryForce(Far, 1, West));
        Assert.False(perturbation.TryForce(West, 1, Far));
        Assert.Equal([Closed, Closed, 1], state.Layout);
    }

    [Fact]
    public void AnExchangeTradesTwoStoresLevels()
    {
        var (market, state) = Street([0, 1, Closed]);
        Assert.True(new Perturbation(market, state, _tabu, RandomInstances.Seeded(1)).TryExchangeLevels(West, East));
        Assert.Equal([1, 0, Closed], state.Layout);
    }

    [Fact]
    public void ASiteWakesOnceUntilItIsTaken()
    {
        var active = new ActiveSites(3, 400, RandomInstances.Seeded(1));
        active.Activate(2);
        active.Activate(2);
        Assert.Equal((1, 2, 0), (active.Count, active.TakeAny(), active.Count));
    }

    private static (Market, PricedLayout) Street(int[] layout, int minOpen = 0, int? maxOpen = null)
    {
        var market = new Market(
            new Instance(
                [new Level(5, 0.1), new Level(8, 0.1) { MinOpen = minOpen, MaxOpen = maxOpen }],
                [new("w", new(0, 0), [100, 100]), new("e", new(10, 0), [100, 100])],
                [new("west", new(0, 0)), new("east", new(10, 0)), new("far", new(5, 90)) { Levels = [2] }],
                [new("r", new(5, 0), 2, 10)]
            )
        );
        var state = PricedLayouts.For(market);
        state.MoveTo(layout);
        state.SetAttractiveness([10, 10]);
        return (market, state);
    }

    private int[] After(int site, int[] layout, int? maxOpen = null)
    {
        var (market, state) = Street(layout, maxOpen: maxOpen);
        var move = new MoveFinder(market, state, _tabu, new()).Best(site, 0);
        var before = state.Profit;
        state.Apply(move);
        Assert.True(move.Gain > 0);
        Check.Close(before + move.Gain, state.Profit);
        return state.Layout;
    }
}
