using Cohilp.Experiments.Reports.Pages;
using Cohilp.Experiments.Tables;
using Cohilp.Model;

namespace Cohilp.Cli.Serve.Views;

/// <summary>What the page shows of a scenario's futures and years.</summary>
internal sealed class OutlookView(ScoredScenario scenario)
{
    /// <param name="shown">Where the demand goes on the map.</param>
    /// <param name="future">The future that it is for, or null for the plan's own basis.</param>
    /// <param name="year">The year, or null for all.</param>
    public object Of(Spending shown, string? future, int? year)
    {
        var details = scenario.Details;
        var revenues = shown.OurRevenues();
        var inFuture = future ?? details.Plan.WorstFuture;
        bool IsAbsent(Competitor rival) =>
            rival.Opens > year || (inFuture is not null && rival.Futures?.Contains(inFuture) == false);
        return new
        {
            Basis = OutlookText.Basis(details.Instance, details.Plan),
            Tables = OutlookText.Tables(
                details.Outlook,
                new Money(scenario.Market.Reading.Labels.Currency).Of,
                scenario.Decision.Names.Site
            ),
            Stores = details.Plan.Facilities.Zip(details.Sites, (store, site) =>
                new { Revenue = revenues[site], Stands = !(store.Opens > year) }
            ),
            AbsentRivals = details.Instance.Competitors.Where(IsAbsent).Select(rival => rival.Id),
        };
    }
}
