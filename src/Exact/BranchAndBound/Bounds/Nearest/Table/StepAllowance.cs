namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// Says how long a round goes on. It gets its usual steps, and more while its bound is about to reach the cutoff:
/// a few steps on the table at hand cost less than a new table, and far less than a split.
/// </summary>
internal sealed class StepAllowance(int usualSteps, int mostSteps)
{
    // The pace is measured over a stretch of steps, since a single step often gains nothing.
    private const int StepsPerStretch = 4;

    // The pace slows, so a gap that is more stretches away than this is seldom closed.
    private const int StretchesInReach = 3;

    private double _gapBeforeStretch = double.PositiveInfinity;

    /// <summary>Whether to take this step. Ask once for each, in order, with the least gap met so far.</summary>
    public bool Allows(int step, double gap)
    {
        var isUsual = step < usualSteps;
        var stretchEnds = (step - usualSteps) % StepsPerStretch == 0;
        if (!stretchEnds)
        {
            return true;
        }

        var isInReach = gap <= StretchesInReach * (_gapBeforeStretch - gap);
        _gapBeforeStretch = gap;
        return isUsual || (isInReach && step + StepsPerStretch <= mostSteps);
    }
}
