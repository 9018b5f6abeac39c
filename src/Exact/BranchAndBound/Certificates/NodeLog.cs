namespace Cohilp.Exact.BranchAndBound.Certificates;

/// <summary>
/// The steps that have been taken at one node, and are not yet written. A split that was only tried leaves its children's
/// logs behind, so a certificate has just the tree that counts. One thread has it at a time.
/// </summary>
/// <param name="number">A root's own number. Any other node gets one when its parent's split is written.</param>
internal sealed class NodeLog(long number = -1)
{
    private bool _lastIsOnlyABound;

    public long Number { get; set; } = number;

    public List<Step> Steps { get; } = [];

    /// <summary>Once it is split: the open child and the closed one, or the upper part and the lower.</summary>
    public NodeLog[] Children { get; set; } = [];

    /// <summary>A bound without fixings is of no use once a lower one follows.</summary>
    public void AddBound(Step step, bool isLowest, bool fixes)
    {
        if (_lastIsOnlyABound && isLowest && Steps.Count > 0)
        {
            Steps.RemoveAt(Steps.Count - 1);
        }

        Steps.Add(step);
        _lastIsOnlyABound = !fixes;
    }

    public void Add(Step step)
    {
        Steps.Add(step);
        _lastIsOnlyABound = false;
    }

    /// <summary>A child that holds no plan has no log, and the checker finds it empty by itself.</summary>
    public void Split(Step step, NodeLog? first, NodeLog? second)
    {
        Add(step);
        Children = [first ?? Closed(), second ?? Closed()];
    }

    public void Close() => Add(new Step(StepKind.Close));

    private static NodeLog Closed()
    {
        var log = new NodeLog();
        log.Close();
        return log;
    }
}
