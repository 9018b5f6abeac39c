using Cohilp.Serve.Markets;
using Cohilp.Serve.Scenarios;
using Cohilp.Serve.Views;

namespace Cohilp.Serve.Jobs;

/// <summary>The page's market is no longer the server's, so it must be fetched again.</summary>
internal sealed class StaleMarketException() : InvalidOperationException("the market's files or settings have changed");

/// <summary>Scores scenarios on one reading of a market.</summary>
internal sealed class Scoring
{
    // For a competitor's worst reply, and the best sizes. The result says what a stop has left undone.
    private static readonly SolveOptions Limits = new() { TimeLimit = TimeSpan.FromSeconds(10) };

    private readonly Market _market;
    private readonly string _revision;
    private readonly CancellationToken _cancellation;

    /// <exception cref="StaleMarketException">The page has seen another revision.</exception>
    public Scoring(Market market, string revision, CancellationToken cancellation)
    {
        _market = market;
        _revision = revision;
        _cancellation = cancellation;
        Reading =
            market.State(cancellation) is { Reading: { } reading } state && state.Revision == revision
                ? reading
                : throw new StaleMarketException();
    }

    public InstanceReading Reading { get; }

    /// <summary>On the whole market, with every candidate.</summary>
    public (PlanDetails Details, SolveResult Result) InFull(Scenario scenario) =>
        Solved(scenario) ?? Score(scenario.On(Reading.Instance));

    /// <summary>The same figures, without the candidates that take no part.</summary>
    public ScenarioView Quickly(Scenario scenario)
    {
        var (details, result) = Solved(scenario) ?? Score(scenario.On(Reading.Instance).WithoutUnusedSites());
        return new ScenarioView(Reading, details, result);
    }

    public void KeepSolved(Scenario scenario, Scored result) => _market.Solved.Keep(_revision, scenario, result);

    private (PlanDetails, SolveResult)? Solved(Scenario scenario) =>
        _market.Solved.Find(_revision, scenario) is (var instance, { Best: { } best } result)
            ? (new PlanDetails(instance, best), result)
            : null;

    private (PlanDetails, SolveResult) Score(WhatIf changes)
    {
        var scored = changes.Explain(Limits, _cancellation);
        _cancellation.ThrowIfCancellationRequested();
        return scored;
    }
}
