using Cohilp.Heuristics.Annealing;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>Cooling, patience, acceptance and the swap's steps, each by itself.</summary>
public sealed class AnnealingPartTests
{
    private const int Closed = -1;
    private static readonly Candidate Discarded = Earning(double.NegativeInfinity);

    [Fact]
    public void CoolingMultipliesTheTemperatureAfterEveryLoop()
    {
        var schedule = new Schedule(new AnnealingSettings { Cooling = 0.5 }, 400);
        schedule.EndLoop(Earning(1), Earning(9));
        schedule.EndLoop(Earning(9), Earning(9));
        Assert.Equal(100, schedule.Temperature);
    }

    [Fact]
    public void PatienceCountsLoopsInARowThatGainTooLittle()
    {
        var schedule = new Schedule(new AnnealingSettings { Patience = 2 }, 1);
        schedule.EndLoop(Earning(100), Earning(104));
        schedule.EndLoop(Earning(104), Earning(110));
        schedule.EndLoop(Earning(110), Earning(110));
        Assert.False(schedule.IsOver);

        schedule.EndLoop(Earning(110), Earning(115));
        Assert.True(schedule.IsOver);
    }

    [Theory]
    [InlineData(-100, -90)]
    [InlineData(double.NegativeInfinity, -90)]
    public void ASmallerLossOrAFirstPlanIsAnImprovement(double before, double after)
    {
        var schedule = new Schedule(new AnnealingSettings { Patience = 1 }, 1);
        schedule.EndLoop(Earning(before), Earning(after));
        Assert.False(schedule.IsOver);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-50, 0.3679)]
    [InlineData(-150, 0.0498)]
    [InlineData(double.NegativeInfinity, 0)]
    public void AMoveIsAcceptedWithTheMetropolisProbability(double change, double probability)
    {
        var schedule = new Schedule(new AnnealingSettings(), 50);
        var random = RandomInstances.Seeded(1);
        var accepted = Enumerable
            .Range(0, 20_000)
            .Count(_ => schedule.Accepts(Earning(7), Earning(7 + change), random));
        Check.Close(probability, accepted / 20_000.0, 0.01);
    }

    [Fact]
    public void AfterADiscardedStartAnyMoveIsAccepted() =>
        Assert.True(
            new Schedule(new AnnealingSettings(), 1e-9).Accepts(Discarded, Discarded, RandomInstances.Seeded(1))
        );

    [Fact]
    public void TheFirstSwapStepMovesALowerFacilityToAFreeSite() =>
        Assert.Equal([Closed, 1, 0], After(SwapMove.MoveLower));

    [Fact]
    public void TheSecondSwapStepMovesAnUpperFacilityToAFreeSite() =>
        Assert.Equal([0, Closed, 1], After(SwapMove.MoveUpper));

    [Fact]
    public void TheThirdSwapStepExchangesTheLevels() => Assert.Equal([1, 0, Closed], After(SwapMove.ExchangeLevels));

    [Fact]
    public void ASwapTakesItsStepsInTurn() => Assert.Equal([0, Closed, 1], Swap().Apply([0, 1, Closed])!);

    [Fact]
    public void ASwapNeedsTwoSitesInDifferentStates() => Assert.Null(Swap().Apply([0, 0, 0]));

    private static Candidate Earning(double profit) => new([], [], profit);

    private static SwapMove Swap()
    {
        var run = new SolverRun("test", InstanceGenerator.Market(new MarketDesign(3)), null, default);
        return new SwapMove(new AnnealingContext(run, new AnnealingSettings(), RandomInstances.Seeded(1)));
    }

    private static int[] After((int, int) step)
    {
        int[] layout = [0, 1, Closed];
        Assert.True(Swap().Take(step, layout));
        return layout;
    }
}
