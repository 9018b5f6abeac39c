using Cohilp.Cli.Serve.Scenarios;
using Cohilp.Experiments.Reports.Pages;
using Cohilp.Formats;

namespace Cohilp.Cli.Serve.Markets;

/// <summary>The page's market is no longer the server's, so it must be fetched again.</summary>
internal sealed class StaleMarketException() : InvalidOperationException("the market's files or settings have changed");

/// <summary>One successful reading of a market's files.</summary>
/// <param name="Reading">What was read.</param>
/// <param name="Revision">It changes with the files and the settings, and with nothing else.</param>
/// <param name="Proofs">What the solver has proved, on this reading or others.</param>
internal sealed record OpenMarket(InstanceReading Reading, string Revision, Proofs Proofs)
{
    public Catalogue Catalogue { get; } = new(Reading.Instance);

    public PlaceNames Names { get; } = new(Reading.Instance, Reading.Labels, []);
}
