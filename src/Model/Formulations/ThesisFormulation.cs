using Cohilp.Model.Algebra;
using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>
/// Equations (3.14) to (3.23) of Yege (2008), corrected, and widened to every rule of the model. Not convex.
/// </summary>
internal sealed class ThesisFormulation : FormulationBuilder
{
    public ThesisFormulation(FormulationData data)
        : base(data)
    {
        AddLocationRules(oneLevelFamily: "3.17", orderFamily: "3.20");
        Variable[][] siteAttractiveness =
        [
            .. Sites.Select(i => Levels.Select(k => SiteAttractiveness(i, k)).ToArray()),
        ];
        Model.Objective =
            Sum(data.Contests, contest => contest.Demand * Share(contest, siteAttractiveness))
            - Sum(Sites, i => Sum(Levels, h => Market.FixedCost(i, h) * X[i][h]))
            - Sum(Sites, i => Sum(Levels, h => Market.UnitCost(i, h) * (A[h] * X[i][h])));
    }

    private IEnumerable<int> Offering(int k) => Levels.Where(h => Market.Offers(h, k));

    private Variable SiteAttractiveness(int i, int k)
    {
        var aik = Define($"As[{i + 1},{k + 1}]", 0, Offering(k).Max(h => A[h].Upper), (layout, a) =>
            Offering(k).Contains(layout[i]) ? a[layout[i]] : 0
        );
        Model.Add("3.19", Sum(Offering(k), h => X[i][h] * A[h]) == aik, i + 1, k + 1);
        return aik;
    }

    // The fraction of (3.14), divided through by the competitor's utility. A site with r = 0 wins everything.
    private Expression Share(Contest contest, Variable[][] siteAttractiveness)
    {
        Offer[] sites = [.. contest.Offers.DistinctBy(offer => offer.Site)];
        var y = Assignments(contest, sites);
        var utility = Sum(sites.Where(site => !Data.IsCertain(site)), site =>
            siteAttractiveness[site.Site][contest.Segment] * y[site.Site] / Math.Min(site.BreakEven, 1e300)
        );
        return Sum(sites.Where(Data.IsCertain), site => y[site.Site]) + utility / (utility + 1);
    }

    private Dictionary<int, Variable> Assignments(Contest contest, Offer[] sites)
    {
        var j = contest.Customer + 1;
        var k = contest.Segment + 1;
        var y = sites.ToDictionary(
            site => site.Site,
            site =>
                Define(
                    $"y[{site.Site + 1},{j},{k}]",
                    0,
                    1,
                    plan => plan.Weighed(contest).Any(winner => winner.Site == site.Site) ? 1 : 0,
                    VariableKind.Binary
                )
        );

        // These two sums stand in a row for every site, so each is written once and named.
        var assigned = Define($"assigned[{j},{k}]", 0, 1, plan => plan.Weighed(contest).Length);
        var travelled = Define($"travelled[{j},{k}]", 0, sites.LastOrDefault().Distance, plan =>
            plan.Weighed(contest).Sum(winner => winner.Distance)
        );
        Model.Add("3.16", Sum(sites, site => y[site.Site]) == assigned, j, k);
        Model.Add("3.18", Sum(sites, site => site.Distance * y[site.Site]) == travelled, j, k);
        foreach (var (t, _, distance, _) in sites)
        {
            var offers = Sum(Offering(contest.Segment), h => X[t][h]);
            var bigM = sites[^1].Distance - distance;
            Model.Add("3.15", offers >= y[t], t + 1, j, k);
            Model.Add("3.16", assigned >= offers, t + 1, j, k);
            Model.Add("3.18", travelled <= distance + bigM * (1 - offers), t + 1, j, k);
        }

        // (3.18) cannot tell sites at one distance apart. An offer loses to any open one that the tie rule puts first.
        foreach (var tied in contest.Offers.GroupBy(offer => offer.Distance).Select(group => group.ToArray()))
        {
            for (var n = 1; n < tied.Length; n++)
            {
                var (i, h, _, _) = tied[n];
                foreach (var ahead in tied.Take(n).Where(offer => offer.Site != i).GroupBy(offer => offer.Site))
                {
                    Model.Add(
                        "3.18_tie",
                        y[i] + X[i][h] + Sum(ahead, offer => X[offer.Site][offer.Level]) <= 2,
                        i + 1,
                        h + 1,
                        ahead.Key + 1,
                        j,
                        k
                    );
                }
            }
        }

        return y;
    }
}
