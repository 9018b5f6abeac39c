using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats.Results;

/// <summary>The tables that a result has only where they were asked for, or have something to say.</summary>
internal static class AnswerSheets
{
    private static string[] RunHeader => ["status", "profit", "bound", "gap", "opens", "closes"];

    private static string[] LossHeader => ["loss", "loss_at_least", "loss_at_most", .. RunHeader];

    public static IEnumerable<Sheet> Of(Instance instance, SolveResult result, PlanDetails? details)
    {
        var today = instance.Sites.Where(site => site.Open is not null).Select(site => site.Id).ToHashSet();
        object?[] Run(SolveResult? run) =>
            [
                run is null ? null : Spelling.Of(run.Status),
                run?.Profit,
                run?.Bound,
                run?.Gap,
                Listed((run?.Best?.Facilities ?? []).Select(store => store.Site).Where(site => !today.Contains(site))),
                Listed(run?.Best?.Closed ?? []),
            ];
        object?[] Rerun(ProfitLoss? loss, SolveResult? run) => [loss?.Amount, loss?.AtLeast, loss?.AtMost, .. Run(run)];

        if (details is { Changes.IsEmpty: false })
        {
            yield return Changes(instance, details);
        }

        if (details?.Outlook is { Futures: [_, ..] futures })
        {
            var rows = futures.Select(future =>
                (object?[])[future.Name, future.Probability, future.Revenue, future.Profit, future.ProfitToday]
            );
            yield return new Sheet("futures", ["future", "probability", "revenue", "profit", "profit_today"], rows);
        }

        if (details?.Outlook is { Years: [_, ..] years })
        {
            var rows = years.Select(year =>
                (object?[])
                    [
                        year.Year,
                        Listed(year.Opens),
                        year.Revenue,
                        year.RunningCost,
                        year.Outlay,
                        year.CashFlow,
                        year.PresentValue,
                        year.GainSoFar,
                    ]
            );
            yield return new Sheet(
                "years",
                ["year", "opens", "revenue", "running_cost", "outlay", "cash_flow", "present_value", "gain_so_far"],
                rows
            );
        }

        if (result.Futures is { } compared)
        {
            var rows = compared.Regrets.Select(regret =>
                (object?[])[regret.Future, .. Rerun(regret.Loss, regret.Best)]
            );
            yield return new Sheet("future_regrets", ["future", .. LossHeader], rows);
        }

        if (result.Alternatives is { } others)
        {
            var rows = others.Prepend(result).Select((plan, rank) => (object?[])[rank + 1, .. Run(plan)]);
            yield return new Sheet("alternatives", ["rank", .. RunHeader], rows);
        }

        if (result.RuleCosts is { } costs)
        {
            var rows = costs.Select(cost => (object?[])[cost.Rule, .. Rerun(cost.Loss, cost.Without)]);
            yield return new Sheet("rule_costs", ["rule", .. LossHeader], rows);
        }

        if (result.Regrets is { } regrets)
        {
            var rows = regrets.Select(regret =>
                (object?[])[regret.Site, regret.IsInPlan ? "without" : "with", .. Rerun(regret.Loss, regret.Result)]
            );
            yield return new Sheet("regrets", ["site", "forced", .. LossHeader], rows);
        }
    }

    /// <summary>It begins with each store's id and coordinates, as every sheet of places does.</summary>
    public static Sheet Changes(Instance instance, PlanDetails? details)
    {
        var places = instance.Sites.ToDictionary(site => site.Id, site => site.Location, StringComparer.Ordinal);
        object?[] Row(StoreChange change) =>
            [
                change.Before.Site,
                places[change.Before.Site]?.X,
                places[change.Before.Site]?.Y,
                Spelling.Of(change.Kind),
                change.After?.Site,
                change.Distance,
                change.Before.Level,
                change.After?.Level,
                change.Before.Attractiveness,
                change.After?.Attractiveness,
                change.Before.Revenue,
                change.After?.Revenue,
            ];

        return new Sheet(
            "changes",
            [
                "site",
                .. instance.Distances.IsGeographic ? (string[])["longitude", "latitude"] : ["x", "y"],
                "change",
                "replacement",
                "distance",
                "level_before",
                "level_after",
                "attractiveness_before",
                "attractiveness_after",
                "revenue_before",
                "revenue_after",
            ],
            (details?.Changes ?? []).Select(Row)
        );
    }

    private static string Listed(IEnumerable<string> ids) => string.Join("; ", ids);
}
