using Cohilp.Model;

namespace Cohilp.Cli.Serve.Scenarios;

/// <summary>What became of one step.</summary>
/// <param name="Step">The step.</param>
/// <param name="Key">What it is about; null where the market has no such thing.</param>
/// <param name="Fault">Why it was passed over; null for one that fits.</param>
internal sealed record PlayedStep(Step Step, string? Key, string? Fault);

/// <summary>A scenario on the market as it is now. A step that no longer fits is passed over, and the rest still count.</summary>
internal sealed class Replay
{
    private readonly List<Estate> _estates;

    private Replay(Catalogue catalogue, Step[] steps, Dictionary<int, string> faults)
    {
        _estates = [new Estate(catalogue)];
        foreach (var (n, step) in steps.Index())
        {
            Steps.Add(Play(step, faults.GetValueOrDefault(n)));
        }
    }

    public List<PlayedStep> Steps { get; } = [];

    public Estate Estate => _estates[^1];

    /// <summary>Also gives what some work on the changed market comes to, since only that shows whether the market is valid.</summary>
    /// <exception cref="InputException">The work fails even without a step.</exception>
    public static (Replay Replay, T Result) Of<T>(Catalogue catalogue, Scenario scenario, Func<ChangedMarket, T> work)
    {
        var faults = new Dictionary<int, string>();
        while (true)
        {
            var replay = new Replay(catalogue, scenario.Checked().Steps, faults);
            try
            {
                return (replay, work(new ChangedMarket(replay.Estate)));
            }
            catch (InputException) when (replay.FirstInvalid() is var (step, fault))
            {
                faults.Add(step, fault);
            }
        }
    }

    public static Replay Of(Catalogue catalogue, Scenario scenario) => Of(catalogue, scenario, Validate).Replay;

    /// <summary>The user's own steps, with those of a solver on which they build. Those are then the user's too.</summary>
    public Scenario Held()
    {
        var touched = new HashSet<string>();
        var held = new List<Step>();
        foreach (var (step, key, fault) in Enumerable.Reverse(Steps))
        {
            var family = key is null || step.Kind >= StepKind.AddRival ? null : Estate.FamilyOf(key);
            if (!step.BySolver || (fault is null && touched.Contains(family ?? "")))
            {
                held.Add(step with { BySolver = false });
            }

            if (!step.BySolver && fault is null && family is not null)
            {
                touched.Add(family);
            }
        }

        return new Scenario([.. Enumerable.Reverse(held)]);
    }

    private static Instance Validate(ChangedMarket market) => market.WhatIf.WithoutUnusedSites().ToInstance();

    private static string? FaultOf(Estate estate)
    {
        try
        {
            Validate(new ChangedMarket(estate));
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }

    private PlayedStep Play(Step step, string? fault)
    {
        string? key = null;
        var estate = Estate;
        try
        {
            key = estate.KeyOf(step);
            estate = fault is null ? estate.After(step) : estate;
        }
        catch (InputException error)
        {
            fault = error.Message;
        }

        _estates.Add(estate);
        return new PlayedStep(step, key, fault);
    }

    // By bisection, a step that makes a valid market invalid. Null if there is none.
    private (int Step, string Fault)? FirstInvalid()
    {
        var (valid, invalid) = (0, Steps.Count);
        if (FaultOf(_estates[invalid]) is not { } fault || FaultOf(_estates[valid]) is not null)
        {
            return null;
        }

        while (invalid - valid > 1)
        {
            var middle = (valid + invalid) / 2;
            if (FaultOf(_estates[middle]) is { } earlier)
            {
                (invalid, fault) = (middle, earlier);
            }
            else
            {
                valid = middle;
            }
        }

        return (valid, fault);
    }
}
