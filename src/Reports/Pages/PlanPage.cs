using Cohilp.Common;
using Cohilp.Experiments;
using Cohilp.Experiments.Tables;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Reports.Html;

namespace Cohilp.Reports.Pages;

/// <summary>The page of one plan: the verdict, the map, the money, the stores, and how the solver got there.</summary>
internal static class PlanPage
{
    public static Page Of(
        Instance instance,
        SolveResult result,
        IReadOnlyList<SolveProgress> progress,
        MapShapes shapes,
        TextTable? comparison = null
    )
    {
        var page = new Page(
            instance.Name,
            $"{PlanText.Size(instance)}. Plan from {result.Solver}, in {TextTable.Seconds(result.Seconds)} s."
        );
        var details = result.Best is { } best ? new PlanDetails(instance, best) : null;
        string?[] sentences =
        [
            PlanText.Verdict(instance, result),
            result.Best is null ? null : PlanText.Reply(result.Best),
            details is null ? null : PlanText.Gain(details, result),
            PlanText.BrokenRules(result),
            result.Note,
        ];
        page.Verdict(string.Join(' ', sentences.OfType<string>()), result.Gap <= Reference.HitWithin);
        page.Note(instance.DescribeChoice());
        if (details is not null)
        {
            AddFigures(page, details, result);
            AddMap(page, details, shapes);
            var tables = new StoreTables(details);
            TextTable?[] ofReply = [tables.BesideIgnoringReply(result.IgnoringReply), tables.HitByReply()];
            page.Group("pair", () => ofReply.OfType<TextTable>().ToList().ForEach(table => page.Table(table)));
            AddStores(page, details);
        }

        foreach (var answer in new AnswerTables(instance, result).All())
        {
            page.Table(answer);
        }

        if (comparison is not null)
        {
            page.Table(comparison);
        }

        page.Group("pair", () =>
        {
            if (details?.Plan.Attractiveness.Any(value => value is not null) == true)
            {
                page.Chart(PlanCharts.Attractiveness(details));
            }

            if (result.Profit is { } profit && progress.Count > 1)
            {
                page.Chart(PlanCharts.Progress(progress, profit, result.GapFloor));
            }
        });
        return page;
    }

    private static void AddFigures(Page page, PlanDetails details, SolveResult result)
    {
        var plan = details.Plan;
        var today = details.Baseline;
        var budget = details.Instance.Budget;
        var added = plan.Facilities.Length - (today?.Facilities.Length ?? 0) + plan.Closed.Length;
        var gapOfGain = result.Gap > Reference.HitWithin ? details.GapOfGain(result.Bound) : null;
        Figure?[] figures =
        [
            new(
                plan.Reply is null ? "Profit" : "Profit after the reply",
                Wording.Rounded(result.Profit ?? plan.Profit),
                today is null ? null : $"{Wording.Rounded(today.Profit)} today"
            ),
            new(
                "Market share",
                TextTable.Share(plan.MarketShare),
                today is null ? null : $"{TextTable.Share(today.MarketShare)} today"
            ),
            new(
                today is null ? "Stores" : "New stores",
                Invariant($"{added:N0}"),
                today is null ? null : Invariant($"beside {today.Facilities.Length:N0} today")
            ),
            details.Changes.IsEmpty
                ? null
                : new(
                    "Stores changed",
                    Invariant($"{details.Changes.Length:N0}"),
                    Invariant(
                        $"{plan.Closed.Length:N0} closed, {details.Changes.Length - plan.Closed.Length:N0} replaced"
                    )
                ),
            budget is null && plan.Investment == 0
                ? null
                : new(
                    "Investment",
                    Wording.Rounded(plan.Investment),
                    budget is { } most ? $"of a budget of {Wording.Rounded(most)}" : null
                ),
            new(
                "Proved gap",
                result.Gap is { } gap ? Wording.Percent(gap) : "none proved",
                gapOfGain is { } part ? $"{Wording.Percent(part)} of the possible gain" : null
            ),
        ];
        page.Figures(figures.OfType<Figure>());
    }

    private static void AddMap(Page page, PlanDetails details, MapShapes shapes)
    {
        var map = MapData.Of(details, shapes);
        TextTable[] tables =
        [
            new StoreTables(details).TodayBesidePlan() ?? Breakdown(details.Plan),
            Levels(details),
            Services(details),
        ];
        page.Group(map is null ? "pair" : "split", () =>
        {
            if (map is not null)
            {
                page.Map(map);
            }

            page.Group(map is null ? "contents" : "stack", () => Array.ForEach(tables, table => page.Table(table)));
        });
    }

    private static void AddStores(Page page, PlanDetails details)
    {
        const string Loss =
            "Loss if closed is the profit lost by closing that store alone, with every attractiveness as it is.";
        const string Sources = "The columns \"from\" say who has a new store's revenue today. ";
        var tables = new StoreTables(details);
        var added = tables.NewStores();
        var note =
            added.Rows.Length == 0 ? "This plan opens nothing." : (details.Baseline is null ? "" : Sources) + Loss;
        page.Table(added with { Notes = [note] });
        if (!details.Changes.IsEmpty)
        {
            page.Table(tables.ChangedStores());
        }

        if (details.Baseline is not null)
        {
            page.Table(tables.ExistingStores());
        }
    }

    private static TextTable Breakdown(Evaluation plan) =>
        new(
            "Profit breakdown",
            ["item", "amount"],
            [
                ["Revenue", Wording.Amount(plan.Revenue)],
                ["Fixed costs", Wording.Amount(0 - plan.FixedCost)],
                ["Attractiveness costs", Wording.Amount(0 - plan.AttractivenessCost)],
                ["Profit", Wording.Amount(plan.Profit)],
            ]
        );

    private static TextTable Levels(PlanDetails details) =>
        new(
            "By level",
            ["level", "stores", "attractiveness"],
            [
                .. details.Plan.Attractiveness.Select(
                    (value, h) =>
                        new[]
                        {
                            details.Instance.LevelName(h + 1),
                            Invariant($"{details.Plan.Count(h + 1):N0}"),
                            value is null ? SizesAt(details.Plan, h + 1) : TextTable.Amount(value),
                        }
                ),
            ]
        );

    private static string SizesAt(Evaluation plan, int level) =>
        plan
            .Facilities.Where(facility => facility.Level == level)
            .Select(facility => facility.Attractiveness)
            .Distinct()
            .Order()
            .ToArray() switch
        {
            [] => "-",
            [var only] => Wording.Amount(only),
            [var least, .., var most] => $"{Wording.Amount(least)} to {Wording.Amount(most)}",
        };

    private static TextTable Services(PlanDetails details) =>
        new(
            "By service",
            ["service", "demand", "share won"],
            [
                .. from k in Enumerable.Range(0, details.Instance.Levels.Length)
                let demand = details.Instance.Customers.Sum(customer => customer.Demand[k])
                let won = details
                    .Instance.Customers.Select((customer, j) => customer.Demand[k] * details[j, k].Share)
                    .Sum()
                select new[]
                {
                    $"{k + 1} ({details.Instance.LevelName(k + 1)})",
                    Wording.Amount(demand),
                    TextTable.Share(demand > 0 ? won / demand : null),
                },
            ]
        );
}
