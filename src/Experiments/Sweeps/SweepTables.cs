using Cohilp.Experiments.Tables;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Writing;

namespace Cohilp.Experiments.Sweeps;

/// <summary>A sweep as tables, for the terminal, for pages and for files.</summary>
public static class SweepTables
{
    public static string Assumptions(Sweep sweep) =>
        $"Only {sweep.Key} is varied. As given: {sweep.Instance.DescribeChoice()}";

    public static TextTable Profits(Sweep sweep)
    {
        var today = sweep.Instance.Sites.Where(site => site.Open is not null).Select(site => site.Id).ToHashSet();
        var open = today.Count;
        (bool IsShown, string Header, Func<SweepPoint, string> Cell)[] columns =
        [
            (true, sweep.Key, point => point.Value),
            (true, "status", point => Spelling.Of(point.Result.Status)),
            (true, "profit", point => TextTable.Amount(point.Result.Profit)),
            (true, "gap", point => TextTable.Gap(point.Result.Gap)),
            (true, "market share", point => TextTable.Share(point.Result.Best?.MarketShare)),
            (true, "stores by level", point => PlanCells.Counts(point.Result.Best)),
            (open > 0, "new stores", point =>
                point.Result.Best is { } plan
                    ? Invariant(
                        $"{plan.Facilities.Count(store => store.Replaces is null && !today.Contains(store.Site))}"
                    )
                    : "-"
            ),
            (sweep.Points.Any(point => point.Result.Best?.Investment > 0), "investment", point =>
                TextTable.Amount(point.Result.Best?.Investment)
            ),
            (
                sweep.Points.Any(point => point.Result.Best?.Attractiveness.Any(value => value is not null) != false)
                    || open == 0,
                "attractiveness",
                point => PlanCells.Attractiveness(point.Result.Best)
            ),
        ];
        var shown = Array.FindAll(columns, column => column.IsShown);
        string[] Row(SweepPoint point) => Array.ConvertAll(shown, column => column.Cell(point));
        return new TextTable(
            "Profit for each value",
            Array.ConvertAll(shown, column => column.Header),
            [.. sweep.Points.Select(Row)]
        )
        {
            WordColumns = 2,
        };
    }

    public static TextTable Sites(Sweep sweep)
    {
        string Cell(SweepPoint point, string site) =>
            LevelOf(point, site) is { } level ? sweep.Instance.LevelName(level) : "-";
        string[] Row(string site) => [site, .. sweep.Points.Select(point => Cell(point, site))];

        // A store of today says nothing unless some plan does without it.
        string[] open = [.. sweep.Instance.Sites.Where(site => site.Open is not null).Select(site => site.Id)];
        string[] common = [.. sweep.SitesInEveryPlan.Except(open)];
        var shown = sweep
            .UsedSites.Except(open)
            .Concat(sweep.UsedSites.IsEmpty ? [] : open.Except(sweep.SitesInEveryPlan));
        return new TextTable(
            "Plans side by side",
            ["site", .. sweep.Points.Select(point => point.Value)],
            [.. shown.Select(Row)]
        )
        {
            WordColumns = sweep.Points.Length + 1,
            Notes =
            [
                common.Length == 0
                    ? $"No {(open.Length > 0 ? "new " : "")}site is in every plan."
                    : $"In every plan: {string.Join(", ", common)}.",
            ],
        };
    }

    /// <summary>Null with fewer than two plans to choose between.</summary>
    public static TextTable? Regrets(Sweep sweep)
    {
        static string Cell(double? regret) => regret is { } share ? Invariant($"{100 * Math.Max(0, share):F2}%") : "-";
        static string[] Row(SweptPlan plan) => [plan.Value, .. plan.Regrets.Select(Cell), Cell(plan.WorstRegret)];

        var verdict = sweep.LeastRegret is { } safest
            ? $"The plan for {safest.Value} has the least regret: it is within {Cell(safest.WorstRegret)} of the best throughout."
            : "None of these plans is allowed under every value.";
        return sweep.Plans.Length < 2
            ? null
            : new TextTable(
                "Regret of each plan under each value",
                ["regret of the plan for", .. sweep.Points.Select(point => point.Value), "worst"],
                [.. sweep.Plans.Select(Row)]
            )
            {
                Notes =
                [
                    "Regret is the share of the best profit that a plan misses; - marks a plan that is not allowed.",
                    verdict,
                ],
            };
    }

    internal static Sheet Sheet(Sweep sweep)
    {
        object?[] Row(SweepPoint point) =>
            [
                point.Value,
                Spelling.Of(point.Result.Status),
                point.Result.Profit,
                point.Result.Bound,
                point.Result.Gap,
                point.Result.Best?.MarketShare,
                .. sweep.UsedSites.Select(site => (object?)LevelOf(point, site)),
                sweep.Plans.FirstOrDefault(plan => plan.Value == point.Value)?.WorstRegret,
            ];

        return new Sheet(
            "sweep",
            [sweep.Key, "status", "profit", "bound", "gap", "market_share", .. sweep.UsedSites, "worst_regret"],
            sweep.Points.Select(Row)
        );
    }

    private static int? LevelOf(SweepPoint point, string site) =>
        point.Result.Best?.Facilities.FirstOrDefault(facility => facility.Site == site)?.Level;
}
