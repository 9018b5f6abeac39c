using Cohilp.Model.Markets;

namespace Cohilp.Model.Plans;

/// <summary>
/// What each facility of a sized layout takes from each customer, summed up in the ways that planners ask for.
/// </summary>
internal sealed class PlanTakings(Evaluator evaluator, int[] layout, double[] sizes)
{
    private readonly Market _market = evaluator.Market;

    /// <summary>By site. Only new stores have any.</summary>
    public RevenueSources[] Sources(PlanTakings today)
    {
        var before = today.Shares();
        var partsBefore = today.CompetitorParts();
        var parts = CompetitorParts();
        bool[] isNew = [.. Enumerable.Range(0, layout.Length).Select(_market.Rules.IsNew)];

        // For each site: its revenue, what we gain of that, and the competitor's part of the gain.
        const int Parts = 3;
        var sums = evaluator.Scorer.SumTakings(layout, sizes, Parts * layout.Length, bySite => (row, sites, shares) =>
            {
                var all = Lanes.Zero;
                var ofNew = Lanes.Zero;
                for (var n = 0; n < sites.Length; n++)
                {
                    all += shares[n];
                    ofNew += isNew[sites[n]] ? shares[n] : Lanes.Zero;
                }

                var demand = _market.Sales[row];
                var gained = demand * (all - before[row]);
                var fromCompetitor =
                    gained * parts[row] + demand * (Lanes.One - before[row]) * (partsBefore[row] - parts[row]);
                for (var n = 0; n < sites.Length; n++)
                {
                    if (isNew[sites[n]])
                    {
                        var own = Vector512.GreaterThan(shares[n], Lanes.Zero) & (shares[n] / ofNew);
                        bySite[Parts * sites[n]] += demand * shares[n];
                        bySite[Parts * sites[n] + 1] += own * gained;
                        bySite[Parts * sites[n] + 2] += own * fromCompetitor;
                    }
                }
            });
        return [.. sums.Chunk(Parts).Select(site => new RevenueSources(site[0] - site[1], site[2], site[1] - site[2]))];
    }

    private Lanes[] CompetitorParts() => evaluator.Scorer.CompetitorParts(layout);

    /// <summary>By row, the share that all our stores win.</summary>
    public Lanes[] Shares()
    {
        var totals = new Lanes[_market.Demand.Length];
        evaluator.Scorer.SumTakings(layout, sizes, 0, _ => (row, _, shares) =>
            {
                foreach (var share in shares)
                {
                    totals[row] += share;
                }
            });
        return totals;
    }
}
