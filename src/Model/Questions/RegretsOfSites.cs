using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Moves;
using Cohilp.Model.Runs;
using Cohilp.Model.Scoring;

namespace Cohilp.Model.Questions;

/// <summary>Solves again with one site decided the other way: each that the plan changes, and the most promising others.</summary>
internal static class RegretsOfSites
{
    public static IEnumerable<SiteRegret> Of(SolveResult best, Reruns again, int others)
    {
        if (best.Best is not { } plan)
        {
            yield break;
        }

        var instance = again.Instance;
        var market = new Market(instance);
        var layout = new PlanReader(market).Layout(plan.Plan);
        var added = Layouts.OpenColumns(layout).Select(store => store.Site).Where(market.Rules.IsNew);
        var closed = market
            .Rules.Sites.Successions.Where(store => store.IsClosedIn(layout))
            .Select(store => store.Store);
        var used = plan.Facilities.Select(store => store.Site).ToHashSet(StringComparer.Ordinal);
        string IdOf(int site) => market.Instance.Sites[site].Id;
        var promising = Promising(market, layout, again.Cancellation).Select(IdOf).Except(used).Take(others);
        foreach (var id in added.Concat(closed).Select(IdOf).Concat(promising))
        {
            var isInPlan = used.Contains(id);
            var title = $"{(isInPlan ? "without" : "with")} {id}";
            var rule = new StoreRule(title)
            {
                Sites = [id],
                Min = isInPlan ? null : 1,
                Max = isInPlan ? 0 : null,
            };
            if (again.Solve(title, rule) is { } result)
            {
                yield return new SiteRegret(id, isInPlan, result, ProfitLoss.Between(best, result));
            }
        }
    }

    // By the best single move that opens them, before any reply. Those that no one move can open come last.
    private static IEnumerable<int> Promising(Market market, int[] layout, CancellationToken cancellation)
    {
        var plain = !market.HasReply ? market : market.Game.Unanswered;
        var run = new MarketRun(plain.Instance, new SolveOptions { Prepared = plain }, cancellation);
        var opened = Neighbours.BestMoves(run, layout).Where(move => move.Open >= 0).Select(move => move.Open);
        return opened
            .Union(Enumerable.Range(0, layout.Length))
            .Where(site =>
                layout[site] == Layouts.Closed && market.Rules.IsNew(site) && market.Rules.Sites.LevelsOf(site) != 0
            );
    }
}
