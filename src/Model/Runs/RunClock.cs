using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Cohilp.Model.Support;

namespace Cohilp.Model.Runs;

/// <summary>One run's time limit, cancellation, threads and progress.</summary>
public class RunClock(SolveOptions? options, CancellationToken cancellation)
{
    // A run ends within 10% or half a second of its limit. A step that cannot be interrupted may use this much of that.
    private const double OverrunShare = 0.05;
    private const double OverrunSeconds = 0.2;

    private const int RowsPerLook = 256;

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _reporting = new();
    private SolveProgress _reported = new(0, null, null);
    private ExceptionDispatchInfo? _failure;
    private bool _isClosed;
    private volatile bool _ranOutOfMemory;
    private double _cancelledAt = double.PositiveInfinity;

    public SolveOptions Options { get; } = options ?? new SolveOptions();

    public PlanTally PlansScored { get; } = new();

    public CancellationToken Cancellation => cancellation;

    public GapScale Scale { get; protected init; } = GapScale.Ordinary;

    public double Seconds => Stopwatch.GetElapsedTime(_started).TotalSeconds;

    public double SecondsLeft => Math.Max(0, Limit - Seconds);

    /// <summary>How long a step that ignores the limit may still be waited for.</summary>
    internal double SecondsUntilOverdue =>
        Math.Max(0, Limit + Math.Max(OverrunSeconds, OverrunShare * Limit) - Seconds);

    public bool ShouldStop =>
        cancellation.IsCancellationRequested || _failure is not null || _ranOutOfMemory || SecondsLeft <= 0;

    /// <summary>Whether even the short work that finishes a stopped run's plan must end.</summary>
    public bool IsOverdue
    {
        get
        {
            if (cancellation.IsCancellationRequested)
            {
                _cancelledAt = Math.Min(_cancelledAt, Seconds);
            }

            return SecondsUntilOverdue <= 0 || (Reserved > 0 && ShouldStop) || Seconds > _cancelledAt + OverrunSeconds;
        }
    }

    internal bool RanOutOfMemory => _ranOutOfMemory;

    /// <summary>The time limit for a run within this one.</summary>
    public TimeSpan? TimeLeft => Options.TimeLimit is null ? null : TimeSpan.FromSeconds(SecondsLeft);

    /// <summary>The least bound that was reported.</summary>
    internal double? ReportedBound => _reported.Bound;

    /// <summary>The time that is kept back for scoring the final plan.</summary>
    protected double Reserved { get; set; }

    private double Limit => (Options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity) - Reserved;

    /// <summary>For work that is worth nothing unless it is finished, such as building a model.</summary>
    public void ThrowIfStopped()
    {
        if (ShouldStop)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>
    /// The same within a loop over the rows or blocks of a market, where the clock is read only now and then.
    /// </summary>
    public void ThrowIfStopped(int row)
    {
        if (row % RowsPerLook == RowsPerLook - 1)
        {
            ThrowIfStopped();
        }
    }

    /// <summary>For work that a stopped run would still like to finish, if that is quick.</summary>
    internal void ThrowIfOverdue()
    {
        if (IsOverdue)
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>Stops the run, and frees what memory it can for the result.</summary>
    public void StopForLackOfMemory()
    {
        _ranOutOfMemory = true;
        Memory.Release();
    }

    public int Workers(int tasks) => Math.Min(Options.Threads, tasks);

    /// <summary>
    /// Runs tasks in parallel. Each is told its worker's number, below <see cref="Workers"/>, to find a workspace by.
    /// If one throws, the others are asked to stop, and its exception comes out once they have.
    /// </summary>
    public void ForEach(int tasks, Action<int, int> runTaskOnWorker)
    {
        var started = 0;
        void Work(int worker)
        {
            try
            {
                while (_failure is null)
                {
                    var task = Interlocked.Increment(ref started) - 1;
                    if (task >= tasks)
                    {
                        return;
                    }

                    runTaskOnWorker(task, worker);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        // A busy host may never find a thread for a helper, so only those that have begun are waited for.
        // The others lose their work, which would keep its tables in memory for as long as they are queued.
        var unclaimed = new Action<int>?[Math.Max(0, Workers(tasks) - 1)];
        Array.Fill(unclaimed, Work);
        var helpers = StartHelpers(unclaimed);

        Work(0);
        Task.WaitAll(
            helpers.Where((_, helper) => Interlocked.Exchange(ref unclaimed[helper], null) is null),
            CancellationToken.None
        );
        _failure?.Throw();
    }

    /// <summary>Passes on whatever improves on what was reported before.</summary>
    public void Report(double? profit, double? bound = null, string? worker = null, Func<Plan?>? plan = null)
    {
        lock (_reporting)
        {
            var isBetter = profit > (_reported.Profit ?? double.NegativeInfinity);
            var isTighter = bound > double.NegativeInfinity && bound < (_reported.Bound ?? double.PositiveInfinity);
            if (_isClosed || !(isBetter || isTighter))
            {
                return;
            }

            var best = isBetter ? profit : _reported.Profit;
            var least = isTighter ? bound : _reported.Bound;
            _reported = new SolveProgress(Seconds, best, least)
            {
                Scale = Scale,
                Worker = worker,
                Plan = isBetter && Options.Progress is not null ? plan?.Invoke() : _reported.Plan,
            };

            // Rounding can leave a bound just below the profit. The result is where that is checked.
            Options.Progress?.Invoke(least < best ? _reported with { Bound = best } : _reported);
        }
    }

    /// <summary>Ends the reports, so that work which was left behind cannot speak after the result.</summary>
    protected void Close()
    {
        lock (_reporting)
        {
            _isClosed = true;
        }
    }

    private static Task[] StartHelpers(Action<int>?[] unclaimed)
    {
        void Help(int helper) => Interlocked.Exchange(ref unclaimed[helper], null)?.Invoke(helper + 1);
        return [.. Enumerable.Range(0, unclaimed.Length).Select(helper => Task.Run(() => Help(helper)))];
    }
}
