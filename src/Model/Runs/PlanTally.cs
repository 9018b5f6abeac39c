using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Cohilp.Model.Runs;

/// <summary>Counts the plans that a run scores. Each worker has a counter of its own, so that none waits for another.</summary>
public sealed class PlanTally
{
    private readonly ConcurrentQueue<StrongBox<long>> _counters = new();

    /// <summary>To be read once the workers have ended.</summary>
    public long Total => _counters.Sum(counter => counter.Value);

    public StrongBox<long> NewCounter()
    {
        var counter = new StrongBox<long>();
        _counters.Enqueue(counter);
        return counter;
    }
}
