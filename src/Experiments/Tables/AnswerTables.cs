using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Tables;

/// <summary>The answers to an <see cref="Inquiry"/> as tables, the same on the terminal and on a page.</summary>
public sealed class AnswerTables(Instance instance, SolveResult best)
{
    private const int MostNamed = 2;

    private static string[] RerunHeader => ["status", "drops", "adds", "profit", "gap", "loss", "proved range"];

    public IEnumerable<TextTable> All()
    {
        if (best is { Alternatives: { } plans, Best: not null })
        {
            yield return Alternatives(plans);
        }

        if (best.RuleCosts is { } costs)
        {
            yield return RuleCosts(costs);
        }

        if (best is { Regrets: { } regrets, Best: not null })
        {
            yield return Regrets(regrets);
        }

        if (best.Futures is { } compared)
        {
            yield return Futures(compared);
        }
    }

    private string Range(ProfitLoss? loss, SolveResult? run) =>
        loss switch
        {
            null => "-",
            _ when run?.Gap <= Reference.HitWithin && best.Gap <= Reference.HitWithin => "exact",
            { AtMost: { } most, AtLeast: var least } => $"{Wording.Amount(least)} to {Wording.Amount(most)}",
            _ => "none",
        };

    private TextTable Alternatives(ImmutableArray<SolveResult> plans)
    {
        string[] Row(SolveResult plan, int index) =>
            [Invariant($"{index + 1}"), .. Run(plan), TextTable.Amount(best.Profit - plan.Profit)];

        return new TextTable(
            "The best plans",
            ["rank", .. RerunHeader[..^2], "behind"],
            [.. plans.Prepend(best).Select(Row)]
        )
        {
            WordColumns = 4,
            Notes = [plans.IsEmpty ? "No other plan was found." : "A plan is optimal when no other can take its rank."],
        };
    }

    private TextTable RuleCosts(ImmutableArray<RuleCost> costs) =>
        new(
            "What each rule costs",
            ["without", .. RerunHeader],
            [
                .. costs
                    .OrderByDescending(cost => cost.Loss?.Amount ?? cost.Without?.Profit)
                    .Select(cost => Rerun(cost.Rule, cost.Without, cost.Loss)),
            ]
        )
        {
            WordColumns = 4,
            Notes =
            [
                costs.IsEmpty
                    ? "The market has no rules."
                    : "Each row is the best plan without that one rule, so the losses do not add up.",
            ],
        };

    private TextTable Regrets(ImmutableArray<SiteRegret> regrets) =>
        new(
            "If one site were decided the other way",
            ["best plan", .. RerunHeader],
            [
                .. regrets
                    .OrderByDescending(regret => regret.IsInPlan)
                    .ThenBy(regret => regret.Loss?.Amount ?? double.PositiveInfinity)
                    .Select(regret =>
                        Rerun($"{(regret.IsInPlan ? "without" : "with")} {regret.Site}", regret.Result, regret.Loss)
                    ),
            ]
        )
        {
            WordColumns = 4,
        };

    private TextTable Futures(FutureComparison compared) =>
        new(
            "If one future were certain",
            ["future", .. RerunHeader],
            [.. compared.Regrets.Select(regret => Rerun(regret.Future, regret.Best, regret.Loss))]
        )
        {
            WordColumns = 4,
            Notes =
            [
                "Each row is that future's own best plan. The loss is what our plan earns less there.",
                .. OutlookText.Lessons(compared),
            ],
        };

    private string[] Rerun(string name, SolveResult? run, ProfitLoss? loss) =>
        [name, .. Run(run), TextTable.Amount(loss?.Amount), Range(loss, run)];

    private string[] Run(SolveResult? run) =>
        [
            run is null ? "no optimum" : Spelling.Of(run.Status),
            run?.Best is null ? "-" : OnlyIn(best.Best, run.Best),
            OnlyIn(run?.Best, best.Best),
            TextTable.Amount(run?.Profit),
            TextTable.Gap(run?.Gap),
        ];

    // The stores that one plan has and the other does not.
    private string OnlyIn(Evaluation? plan, Evaluation? other)
    {
        var others = (other?.Facilities ?? []).ToDictionary(store => store.Site, store => store.ToFacility());
        string[] own =
        [
            .. from store in plan?.Facilities ?? []
            where others.GetValueOrDefault(store.Site) != store.ToFacility()
            select others.ContainsKey(store.Site) ? $"{store.Site} as {PlanText.Kind(instance, store)}" : store.Site,
        ];
        return own.Length == 0 ? "-" : Account.Some(own, MostNamed);
    }
}
