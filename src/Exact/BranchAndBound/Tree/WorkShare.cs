namespace Cohilp.Exact.BranchAndBound.Tree;

/// <summary>
/// The work that one way of finding plans gets beside the tree. Its share doubles while it closes more of the gap for
/// its work than the tree does, and else halves. So the time goes to whichever of plan and bound is behind.
/// </summary>
/// <param name="share">At first, of the tree's own work.</param>
/// <param name="leastShare">It never falls below this.</param>
/// <param name="workPerTask">What a task is taken to cost until one has been done.</param>
internal sealed class WorkShare(double share, double leastShare, double workPerTask)
{
    /// <summary>A fixed number, so that the result is the same on any number of threads.</summary>
    public const int MostAtOnce = 4;

    private const double MostShare = 1;

    private double _credit;

    /// <summary>The tasks that it can pay for.</summary>
    public int Due => (int)Math.Clamp(_credit / workPerTask, 0, MostAtOnce);

    public void Credit(long treeWork, double mostPerTask)
    {
        workPerTask = Math.Min(workPerTask, mostPerTask);
        _credit = Math.Min(_credit + share * treeWork, MostAtOnce * workPerTask);
    }

    /// <param name="tasks">How many were done.</param>
    /// <param name="work">What they took.</param>
    /// <param name="gain">What they added to the best profit.</param>
    /// <param name="treeRate">What the tree took off the gap for each unit of its work.</param>
    public void Settle(int tasks, double work, double gain, double treeRate)
    {
        if (tasks > 0)
        {
            _credit -= work;
            workPerTask = 1 + work / tasks;
            share = Math.Clamp(gain > treeRate * work ? 2 * share : share / 2, leastShare, MostShare);
        }
    }
}
