using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats.Results;

/// <summary>A result as tables: the facilities, the customers, and the totals.</summary>
internal sealed class ResultSheets(Instance instance, SolveResult result, PlanDetails? details)
{
    private readonly string[] _coordinates = instance.Distances.IsGeographic ? ["longitude", "latitude"] : ["x", "y"];

    public Sheet Facilities =>
        new(
            "facilities",
            [
                "site",
                .. _coordinates,
                "level",
                "level_name",
                "attractiveness",
                "revenue",
                "cost",
                "closing_loss",
                "investment",
                "revenue_before",
                "from_own_stores",
                "from_competitor",
                "from_outside",
                "revenue_before_reply",
                "replaces",
                "gain_over_replaced",
                "design",
                "opens",
            ],
            details is null
                ? []
                : details.Plan.Facilities.Select(
                    (facility, n) =>
                        Place(
                            facility.Site,
                            instance.Sites[details.Sites[n]].Location,
                            [
                                facility.Level,
                                instance.LevelName(facility.Level),
                                facility.Attractiveness,
                                facility.Revenue,
                                facility.Cost,
                                details.ClosingLoss[n],
                                facility.Investment,
                                details.RevenueBefore[n],
                                details.Sources[n]?.OwnStores,
                                details.Sources[n]?.Competitor,
                                details.Sources[n]?.Outside,
                                details.Plan.Reply?.Before?.Facilities[n].Revenue,
                                facility.Replaces,
                                details.GainOverReplaced[n],
                                facility.Design,
                                facility.Opens,
                            ]
                        )
                )
        );

    public Sheet Customers =>
        new(
            "customers",
            [
                "customer",
                .. _coordinates,
                .. Services.SelectMany(k =>
                    new[] { $"demand{k + 1}", $"store{k + 1}", $"competitor{k + 1}", $"share{k + 1}" }
                ),
            ],
            details is null
                ? []
                : instance.Customers.Select(
                    (customer, j) =>
                        Place(
                            customer.Id,
                            customer.Location,
                            Services.SelectMany(k =>
                                new object?[]
                                {
                                    details.Spending.Demand[j][k],
                                    details[j, k].Site is { } site ? instance.Sites[site].Id : null,
                                    details[j, k].Competitor is { } rival ? details.Competitors[rival].Id : null,
                                    details[j, k].Share,
                                }
                            )
                        )
                )
        );

    public Sheet Competitors =>
        new(
            "competitors",
            ["competitor", .. _coordinates, "level", "attractiveness"],
            instance.Competitors.Select(rival => Place(rival.Id, rival.Location, [rival.Level, rival.Attractiveness]))
        );

    /// <summary>The stores of the competitor's reply.</summary>
    public Sheet Reply =>
        Competitors with
        {
            Name = "reply",
            Rows = (details?.Competitors ?? [])
                .Skip(instance.Competitors.Length)
                .Select(rival => Place(rival.Id, rival.Location, [rival.Level, rival.Attractiveness])),
        };

    /// <summary>Today's stores that close or are replaced.</summary>
    public Sheet Changes => AnswerSheets.Changes(instance, details);

    public IEnumerable<Sheet> Answers => AnswerSheets.Of(instance, result, details);

    public Sheet Summary =>
        new(
            "summary",
            ["key", "value"],
            [
                ["instance", result.Instance],
                ["solver", result.Solver],
                ["seed", result.Seed],
                ["status", Spelling.Of(result.Status)],
                ["profit", result.Profit],
                ["bound", result.Bound],
                ["gap", result.Gap],
                ["revenue", result.Best?.Revenue],
                ["fixed_cost", result.Best?.FixedCost],
                ["attractiveness_cost", result.Best?.AttractivenessCost],
                ["market_share", result.Best?.MarketShare],
                ["seconds", result.Seconds],
                ["note", result.Note],
                ["investment", result.Best?.Investment],
                ["budget", instance.Budget],
                ["baseline_profit", details?.Baseline?.Profit],
                ["baseline_revenue", details?.Baseline?.Revenue],
                ["baseline_market_share", details?.Baseline?.MarketShare],
                ["gap_of_gain", details?.GapOfGain(result.Bound)],
                ["reply", result.Best?.Reply is { } reply ? string.Join("; ", reply.Sites) : null],
                ["profit_before_reply", result.Best?.Reply?.Before?.Profit],
                ["choice", instance.DescribeChoice()],
                ["baseline_note", details?.BaselineCaveat],
                ["closed", result.Best is { Closed: [_, ..] closed } ? string.Join("; ", closed) : null],
                ["closing_cost", result.Best?.ClosingCost],
                ["broken_rules", result.BrokenRules.IsEmpty ? null : string.Join("; ", result.BrokenRules)],
                ["margin", instance.Margin],
                ["investment_cost", result.Best?.InvestmentCost],
                ["worst_future", result.Best?.WorstFuture],
                ["payback_year", details?.Outlook?.PaybackYear],
                ["gain_over_likeliest", result.Futures?.GainOverLikeliest],
            ]
        );

    /// <summary>Refuses a workbook that some plan of this instance would not fit into.</summary>
    public static void CheckWorkbookFits(Instance instance, string path)
    {
        var empty = new ResultSheets(instance, SolveResult.FromPlan(instance, "", null, TimeSpan.Zero), null);
        var cells =
            (instance.Customers.Length + 1L) * empty.Customers.Header.Length
            + (instance.Sites.Length + 1L) * empty.Facilities.Header.Length
            + (empty.Summary.Rows.Count() + 1L) * empty.Summary.Header.Length;
        var texts = instance
            .Customers.Select(customer => customer.Id)
            .Concat(instance.Sites.Select(site => site.Id))
            .Concat(instance.Competitors.Select(rival => rival.Id))
            .Concat(instance.Levels.Select(level => level.Name ?? ""))
            .Append(instance.Name);
        Sheet.CheckFits(path, cells, empty.Customers.Header.Length, texts.Max(text => text.Length));
    }

    private IEnumerable<int> Services => Enumerable.Range(0, instance.Levels.Length);

    private static object?[] Place(string id, Point? location, IEnumerable<object?> rest) =>
        [id, location?.X, location?.Y, .. rest];
}
