using Cohilp.Model.Runs;

namespace Cohilp.Model.Solving;

/// <summary>
/// Native solvers have steps that ignore every limit. A run does not wait for those, but leaves them behind.
/// </summary>
public static class AbandonedWork
{
    private static readonly Lock Listing = new();
    private static Task _unfinished = Task.CompletedTask;

    /// <summary>Runs work on a thread of its own. Null if it is overdue; it is then left to end by itself.</summary>
    public static T? RunUntilOverdue<T>(RunClock clock, Func<T> work)
        where T : class
    {
        var running = Task.Factory.StartNew(
            work,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        var milliseconds = 1000 * clock.SecondsUntilOverdue;
        if (Task.WaitAny([running], milliseconds < int.MaxValue ? (int)milliseconds : Timeout.Infinite) == 0)
        {
            return running.GetAwaiter().GetResult();
        }

        LeaveBehind(running);
        return null;
    }

    public static void LeaveBehind(Task work)
    {
        lock (Listing)
        {
            _unfinished = Task.WhenAll(_unfinished, work);
        }
    }

    /// <summary>Waits for what was left behind, so that it does not slow a run that is timed.</summary>
    public static void Await(CancellationToken cancellation) =>
        Task.WaitAny([_unfinished.WaitAsync(cancellation)], CancellationToken.None);
}
