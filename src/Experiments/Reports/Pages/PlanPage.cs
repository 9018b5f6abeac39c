using Cohilp.Experiments.Reports.Html;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The page of one plan: the verdict, the map, the money, the stores, and how the solver got there.</summary>
internal static class PlanPage
{
    public static Page Of(
        Instance instance,
        SolveResult result,
        IReadOnlyList<SolveProgress> progress,
        InstanceReading? reading,
        TextTable? comparison = null,
        ScenarioStory? story = null
    )
    {
        var origin = story is null
            ? $"Plan from {result.Solver}, in {TextTable.Seconds(result.Seconds)} s."
            : Invariant($"A scenario of {instance.Name}, as of {story.Date:d MMMM yyyy}.");
        var page = new Page(story?.Name ?? instance.Name, $"{PlanText.Size(instance)}. {origin}");
        var details = result.Best is { } best ? new PlanDetails(instance, best) : null;
        var labels = reading?.Labels ?? MarketLabels.None;
        var money = new Money(labels.Currency);
        var decision = details is null
            ? null
            : new Decision(details, result, labels, PlaceNames.Of(details, labels), story);
        if (decision is not null)
        {
            page.Lead("The decision", decision.InThreeSentences());
        }

        string?[] sentences =
        [
            decision?.Verdict ?? PlanText.Verdict(instance, result),
            result.Best is null || decision is null ? null : PlanText.Reply(result.Best, decision.Names.Site),
            decision?.BrokenRules is [_, ..] broken
                ? $"It breaks {Wording.Count(broken.Length, "rule")}: {string.Join("; ", broken)}."
                : null,
            result.Note,
        ];
        page.Verdict(string.Join(' ', sentences.OfType<string>()), result.Gap <= Reference.HitWithin);
        if (decision?.Trust is { } trust)
        {
            page.Note(trust);
        }

        if (details is null || decision is null)
        {
            page.Note(instance.DescribeChoice());
        }
        else
        {
            if (OutlookText.Basis(instance, details.Plan) is { } basis)
            {
                page.Note(basis);
            }

            AddFigures(page, details, result, money, decision.Payback);
            AddMap(page, details, reading, money, decision.Names);
            foreach (var (heading, items) in decision.Changes().Where(list => list.Items.Length > 0))
            {
                page.List(heading, items);
            }
            AddOutlook(page, details.Outlook, money, decision.Names);
            page.List("Assumptions", decision.Assumptions());
            var tables = new StoreTables(details, money.Of) { NameOf = decision.Names.Site, Range = labels.Range };
            TextTable?[] ofReply = [tables.BesideIgnoringReply(result.IgnoringReply), tables.HitByReply()];
            page.Group("pair", () => ofReply.OfType<TextTable>().ToList().ForEach(table => page.Table(table)));
            AddStores(page, details, tables);
            page.Group("pair", () =>
                Array.ForEach([Levels(details), Services(details, money)], table => page.Table(table))
            );
        }

        foreach (var answer in new AnswerTables(instance, result).All())
        {
            page.Table(decision is null ? answer : decision.Names.InTable(answer));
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

    private static void AddFigures(Page page, PlanDetails details, SolveResult result, Money money, string? payback)
    {
        var plan = details.Plan;
        var today = details.Baseline;
        var budget = details.Instance.Budget;
        var added = plan.Facilities.Length - (today?.Facilities.Length ?? 0) + plan.Closed.Length;
        var gapOfGain = result.Gap > Reference.HitWithin ? details.GapOfGain(result.Bound) : null;
        Figure?[] figures =
        [
            new(
                details.Instance.Horizon is not null ? "Net present value"
                    : plan.Reply is null ? "Profit"
                    : "Profit after the reply",
                money.Of(result.Profit ?? plan.Profit),
                today is null ? null : $"{money.Of(today.Profit)} today"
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
                    money.Of(plan.Investment),
                    budget is { } most ? $"of a budget of {money.Of(most)}" : null
                ),
            payback is null
                ? null
                : new("Payback", payback, details.Instance.Horizon is null ? "of the investment" : "after discounting"),
            new(
                "Proved gap",
                result.Gap is { } gap ? Wording.Percent(gap) : "none proved",
                gapOfGain is { } part ? $"{Wording.Percent(part)} of the possible gain" : null
            ),
        ];
        page.Figures(figures.OfType<Figure>());
    }

    private static void AddMap(Page page, PlanDetails details, InstanceReading? reading, Money money, PlaceNames names)
    {
        var map = new MapData(details, reading?.Shapes ?? MapShapes.None, names).ToJson();
        var shares = new ShareTables(details, reading?.Labels ?? MarketLabels.None);
        TextTable?[] beside =
        [
            new StoreTables(details, money.Of).TodayBesidePlan() ?? Breakdown(details.Plan, money),
            shares.ByBrand(),
            shares.ByDistrict(),
        ];
        TextTable[] tables = [.. beside.OfType<TextTable>()];
        page.Group(map is null ? "pair" : "split", () =>
        {
            if (map is not null)
            {
                page.Map(map);
            }

            page.Group(map is null ? "contents" : "stack", () => Array.ForEach(tables, table => page.Table(table)));
        });
    }

    private static void AddOutlook(Page page, Outlook? outlook, Money money, PlaceNames names)
    {
        if (outlook is null)
        {
            return;
        }

        foreach (var pair in OutlookCharts.Of(outlook).Chunk(2))
        {
            page.Group("pair", () => Array.ForEach(pair, chart => page.Chart(chart)));
        }

        OutlookText.Tables(outlook, money.Of, names.Site).ToList().ForEach(table => page.Table(table));
    }

    private static void AddStores(Page page, PlanDetails details, StoreTables tables)
    {
        const string Loss =
            "Loss if closed is the profit lost by closing that store alone, with every attractiveness as it is.";
        const string Sources = "The columns \"from\" say who would have a new store's revenue without the new stores. ";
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

    private static TextTable Breakdown(Evaluation plan, Money money) =>
        new(
            "Profit breakdown",
            ["item", "amount"],
            [
                ["Revenue", money.Of(plan.Revenue)],
                .. plan.Margin < 1
                    ? (string[][])
                        [
                            ["Not kept of it", money.Of((plan.Margin - 1) * plan.Revenue)],
                        ]
                    : [],
                ["Fixed costs", money.Of(0 - plan.FixedCost)],
                ["Attractiveness costs", money.Of(0 - plan.AttractivenessCost)],
                .. plan.InvestmentCost > 0
                    ? (string[][])
                        [
                            ["Investment", money.Of(-plan.InvestmentCost)],
                        ]
                    : [],
                ["Profit", money.Of(plan.Profit)],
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

    private static TextTable Services(PlanDetails details, Money money) =>
        new(
            "By service",
            ["service", "demand", "share won"],
            [
                .. from k in Enumerable.Range(0, details.Instance.Levels.Length)
                let demand = details.Spending.Demand.Sum(own => own[k])
                let won = details.Spending.Demand.Select((own, j) => own[k] * details[j, k].Share).Sum()
                select new[]
                {
                    $"{k + 1} ({details.Instance.LevelName(k + 1)})",
                    money.Of(demand),
                    TextTable.Share(demand > 0 ? won / demand : null),
                },
            ]
        );
}
