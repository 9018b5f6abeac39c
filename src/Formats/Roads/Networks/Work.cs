namespace Cohilp.Formats.Roads.Networks;

/// <summary>How a long step tells of its progress, learns that it should stop, and uses the cores.</summary>
/// <param name="Progress">Told what is being done, and how far it has come.</param>
/// <param name="Cancellation">Stops it.</param>
internal sealed record Work(Action<string>? Progress, CancellationToken Cancellation)
{
    public static Work Quiet { get; } = new(null, CancellationToken.None);

    public int Threads { get; init; } = Environment.ProcessorCount;

    public void Report(string step, double part)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(Invariant($"{step}, {100 * part:F0}%"));
    }

    /// <summary>Does something for each number below a count. Each thread has a worker of its own.</summary>
    /// <param name="count">The count.</param>
    /// <param name="workers">At most so many threads run.</param>
    /// <param name="chunk">How many numbers a thread takes at once.</param>
    /// <param name="action">What to do.</param>
    public void ForEach<T>(int count, Lazy<T>[] workers, int chunk, Action<T, int> action)
    {
        var taken = 0;
        Parallel.ForEach(workers, new ParallelOptions { CancellationToken = Cancellation }, worker =>
        {
            while (Interlocked.Add(ref taken, chunk) - chunk is var first && first < count)
            {
                Cancellation.ThrowIfCancellationRequested();
                for (var n = first; n < Math.Min(count, first + chunk); n++)
                {
                    action(worker.Value, n);
                }
            }
        });
    }

    /// <summary>One for each thread, made only if that thread gets any work.</summary>
    public Lazy<T>[] Workers<T>(Func<T> make) => [.. Enumerable.Range(0, Threads).Select(_ => new Lazy<T>(make))];
}
