using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

namespace Cohilp.Tests;

/// <summary>How long the bound's method stays with one table.</summary>
public sealed class StepAllowanceTests
{
    private const int UsualSteps = 8;

    [Fact]
    public void ASlowBoundGetsOnlyItsUsualSteps() => Assert.Equal(UsualSteps, StepsTaken(step => 1000 - step));

    [Fact]
    public void ABoundNearTheCutoffGoesOnUntilItStalls() =>
        Assert.Equal(16, StepsTaken(step => Math.Max(13 - step, 1)));

    [Fact]
    public void ABoundThatNeverArrivesIsStoppedInTheEnd() =>
        Assert.Equal(4 * UsualSteps, StepsTaken(step => Math.Pow(0.5, step)));

    private static int StepsTaken(Func<int, double> gapAt)
    {
        var allowance = new StepAllowance(UsualSteps, 4 * UsualSteps);
        return Enumerable.Range(0, 1000).TakeWhile(step => allowance.Allows(step, gapAt(step))).Count();
    }
}
