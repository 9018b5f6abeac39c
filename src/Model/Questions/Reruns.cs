namespace Cohilp.Model.Questions;

/// <summary>Solves variants of one instance under the same limits, and keeps count of how that went.</summary>
internal sealed class Reruns(
    ISolver solver,
    Instance instance,
    SolveOptions options,
    Action<string>? announce,
    CancellationToken cancellation
)
{
    public Instance Instance => instance;

    public CancellationToken Cancellation => cancellation;

    public double Seconds { get; private set; }

    public bool RanOutOfMemory { get; private set; }

    /// <summary>Whether a run was left out.</summary>
    public bool WasCancelled { get; private set; }

    /// <summary>Whether a list of plans has ended without a proof that there are no more.</summary>
    public bool LeftOpen { get; set; }

    /// <summary>Null once the inquiry is cancelled.</summary>
    public SolveResult? Solve(string title, Instance variant, Plan? start = null)
    {
        if (cancellation.IsCancellationRequested)
        {
            WasCancelled = true;
            return null;
        }

        announce?.Invoke(title);
        var result = solver.Solve(
            variant,
            options with
            {
                Start = start,
                Progress = null,
                Certificate = null,
            },
            cancellation
        );
        Seconds += result.Seconds;
        RanOutOfMemory |= result.RanOutOfMemory;
        return result;
    }

    /// <summary>The same for the instance with more rules.</summary>
    public SolveResult? Solve(string title, params IEnumerable<StoreRule> more) =>
        Solve(
            title,
            new Instance(instance.Parts with { StoreRules = [.. instance.StoreRules, .. more], IsDerived = true })
        );
}
