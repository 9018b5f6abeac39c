using Cohilp.Experiments.Studies;

namespace Cohilp.Tests;

/// <summary>Each test and interval against the value that R prints, on the data of R's own examples where it has some.</summary>
public sealed class StatisticsTests
{
    // Hollander and Wolfe's depression scores: wilcox.test(x, y, paired = TRUE) has V = 40 of 45.
    [Fact]
    public void WilcoxonIsExactForFewPairs()
    {
        double[] first = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30];
        double[] second = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29];
        var (p, effect) = RankTests.Wilcoxon([.. first.Zip(second, (x, y) => x - y), 0]);
        Check.Close(0.03906, p, 1e-5);
        Check.Close((40 - 5) / 45.0, effect);
    }

    // Of the 16 ways to sign the ranks 1.5, 1.5, 3 and 4, three have a negative sum of at most 1.5.
    [Fact]
    public void WilcoxonSharesTiedRanks() => Check.Close(2 * 3 / 16.0, RankTests.Wilcoxon([1, -1, 2, 3]).P);

    // wilcox.test((0:79 * 7) %% 11 - 4, exact = FALSE)
    [Fact]
    public void WilcoxonIsNormalForManyPairs() =>
        Check.Close(
            0.012287040,
            RankTests.Wilcoxon([.. Enumerable.Range(0, 80).Select(n => n * 7 % 11 - 4.0)]).P,
            1e-7
        );

    // Hollander and Wolfe's times to round first base: friedman.test(RoundingTimes).
    [Fact]
    public void FriedmanCorrectsForTies()
    {
        const string Times =
            "540 550 555 585 570 575 520 560 550 555 550 540 590 585 570 545 555 560 540 540 535 545 550 535 "
            + "525 515 500 585 580 570 525 520 510 565 555 545 560 535 545 505 500 495 550 550 540 545 555 550 "
            + "555 555 535 545 550 555 550 545 525 565 560 540 570 565 555 630 630 625";
        var times = Times.Split(' ').Select(time => double.Parse(time, CultureInfo.InvariantCulture));
        var (statistic, p, _) = RankTests.Friedman([.. times.Chunk(3)]);
        Check.Close(11.143, statistic, 1e-4);
        Check.Close(0.003805, p, 1e-6);
    }

    [Fact]
    public void HolmNeverReversesAnOrder() =>
        Assert.Equal([0.03, 0.06, 0.06, 0.02], Inference.Holm([0.01, 0.04, 0.03, 0.005]).Select(p => Math.Round(p, 9)));

    // The examples of Newcombe, Statistics in Medicine 17, 1998.
    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void WilsonStaysInRange(int successes, int trials, double low, double high)
    {
        var interval = Inference.Wilson(successes, trials);
        Assert.Equal((low, high), (Math.Round(interval.Low, 4), Math.Round(interval.High, 4)));
    }

    [Fact]
    public void TheBootstrapStaysInRangeAndNearsTheNormalInterval()
    {
        Assert.Equal((0, 1), Inference.Bootstrap([0, 1]));
        var (low, high) = Inference.Bootstrap([.. Enumerable.Range(0, 400).Select(n => n % 2.0)])!.Value;
        Check.Close(0.5 - 1.96 * 0.025, low, 0.004);
        Check.Close(0.5 + 1.96 * 0.025, high, 0.004);
    }

    [Fact]
    public void ThePrimalIntegralIsTheAreaUnderTheGap()
    {
        var run = new RunOutcome("a", 1, null, null, [new(1, -50, null), new(2, 50, null), new(4, 99, null)]);
        var reference = new Reference(100, ReferenceKind.Optimum);
        Check.Close(2 * 1 + 2 * 0.5 + 6 * 0.01, StudyCurves.PrimalIntegral(reference, run, horizon: 10));
        Assert.Equal(
            [2, 4, double.PositiveInfinity],
            ((double[])[0.5, 0.02, 0]).Select(gap => StudyCurves.TimeToTarget(reference, run, gap))
        );
    }
}
