using Cohilp.Cli.Serve.Markets;
using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Cli.Serve.Views;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Jobs;

/// <summary>Scores scenarios on one reading of a market.</summary>
internal sealed class Scoring(OpenMarket market, CancellationToken cancellation)
{
    // For a competitor's worst reply, and the best sizes. The result says what a stop has left undone.
    private static readonly SolveOptions Limits = new() { TimeLimit = TimeSpan.FromSeconds(10) };

    /// <summary>On the whole market, with every candidate.</summary>
    public ScoredScenario InFull(Scenario scenario) => Score(scenario, changes => changes);

    /// <summary>The same figures, without the candidates that take no part.</summary>
    public ScenarioView Quickly(Scenario scenario) => new(Score(scenario, changes => changes.WithoutUnusedSites()));

    private ScoredScenario Score(Scenario scenario, Func<WhatIf, WhatIf> trim)
    {
        var (replay, (ids, scored)) = Replay.Of(market.Catalogue, scenario, changed =>
            (changed.Ids, trim(changed.WhatIf).Explain(Limits, cancellation))
        );
        cancellation.ThrowIfCancellationRequested();
        return new ScoredScenario(
            market,
            replay,
            ids,
            scored,
            market.Proofs.Find(Proofs.KeyOf(market.Revision, scenario))
        );
    }
}
