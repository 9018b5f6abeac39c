using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Tables;

/// <summary>A plan's stores as tables, the same on the terminal and on a page.</summary>
/// <param name="details">The plan.</param>
/// <param name="money">Writes an amount of money; null for plain numbers with their cents.</param>
public sealed class StoreTables(PlanDetails details, Func<double, string>? money = null)
{
    /// <summary>Null where the forecast is untested.</summary>
    public ForecastRange? Range { get; init; }

    /// <summary>What a site is called, by its id.</summary>
    internal Func<string, string> NameOf { get; init; } = id => id;

    private Evaluation Plan => details.Plan;

    /// <summary>Null without sites that are open already.</summary>
    public TextTable? TodayBesidePlan()
    {
        if (details.Baseline is not { } today)
        {
            return null;
        }

        string[] Row(string item, Func<Evaluation, double> value) =>
            [item, Rounded(value(today)), Rounded(value(Plan)), Change(value(Plan) - value(today))];
        string[][] rows =
        [
            [
                "Stores",
                Invariant($"{today.Facilities.Length:N0}"),
                Invariant($"{Plan.Facilities.Length:N0}"),
                Invariant($"{Plan.Facilities.Length - today.Facilities.Length:+#,0;-#,0}"),
            ],
            Row("Revenue", plan => plan.Revenue),
            .. Plan.Margin < 1
                ? (string[][])[Row($"Margin of {TextTable.Share(Plan.Margin)}", plan => plan.Margin * plan.Revenue)]
                : [],
            Row("Costs", plan => plan.FixedCost + plan.AttractivenessCost + plan.ClosingCost + plan.InvestmentCost),
            Row("Profit", plan => plan.Profit),
            [
                "Share",
                TextTable.Share(today.MarketShare),
                TextTable.Share(Plan.MarketShare),
                Invariant($"{100 * (Plan.MarketShare - today.MarketShare):+0.0;-0.0} points"),
            ],
        ];
        return new TextTable("Today and the plan", ["item", "today", "plan", "change"], rows);
    }

    /// <summary>
    /// The stores at sites that are not open already. Columns that this market leaves empty are left out.
    /// </summary>
    public TextTable NewStores()
    {
        var hasToday = details.Baseline is not null;
        var hasOutside =
            details.Instance.Rules.HasFlag(ModelRules.OutsideOption)
            || (hasToday && details.Sources.Any(sources => sources?.Outside > 0));
        (bool IsShown, string Header, Func<int, double?> Value)[] amounts =
        [
            (true, "attractiveness", n => Plan.Facilities[n].Attractiveness),
            (true, "revenue", n => Plan.Facilities[n].Revenue),
            (Range is not null, "80% range from", n => Range?.Low * Plan.Facilities[n].Revenue),
            (Range is not null, "to", n => Range?.High * Plan.Facilities[n].Revenue),
            (hasToday, "from our stores", n => details.Sources[n]?.OwnStores),
            (hasToday || hasOutside, "from competitor", n => details.Sources[n]?.Competitor),
            (hasOutside, "from outside", n => details.Sources[n]?.Outside),
            (true, "cost", n => Plan.Facilities[n].Cost),
            (Plan.Investment > 0, "investment", n => Plan.Facilities[n].Investment),
            (true, "loss if closed", n => details.ClosingLoss[n]),
        ];
        var shown = Array.FindAll(amounts, column => column.IsShown);
        var stores = Stores(isNew: true)
            .OrderByDescending(n => Plan.Facilities[n].Level)
            .ThenByDescending(n => Plan.Facilities[n].Revenue);
        return new TextTable(
            Plan.Facilities.Any(store => store.Replaces is not null) ? "New stores and replacements"
                : hasToday ? "New stores"
                : "Stores",
            ["site", "level", .. shown.Select(column => column.Header)],
            [
                .. stores.Select(n =>
                    (string[])
                        [
                            .. Names(n),
                            .. shown.Select(column =>
                                column.Header == "attractiveness"
                                    ? TextTable.Amount(column.Value(n))
                                    : Amount(column.Value(n))
                            ),
                        ]
                ),
            ]
        )
        {
            WordColumns = 2,
        };
    }

    /// <summary>
    /// The plan beside the one that ignores the reply, each with and without its own worst reply. Null without the
    /// second.
    /// </summary>
    public TextTable? BesideIgnoringReply(Evaluation? naive)
    {
        string[] Row(string name, Evaluation plan) =>
            [
                name,
                Invariant($"{plan.Facilities.Length:N0}"),
                Amount(plan.Reply?.Before?.Profit),
                Amount(plan.Reply?.GuaranteedProfit),
            ];
        return naive is null
            ? null
            : new TextTable(
                "Planning for the reply",
                ["plan", "stores", "profit without a reply", "after its worst reply"],
                [Row("This plan", Plan), Row("The plan that ignores the reply", naive)]
            );
    }

    /// <summary>The stores that the reply takes from, the worst hit first. Null without a reply.</summary>
    public TextTable? HitByReply()
    {
        if (Plan.Reply?.Before is not { } before)
        {
            return null;
        }

        double Lost(int n) => before.Facilities[n].Revenue - Plan.Facilities[n].Revenue;
        string[] Row(int n) =>
            [
                .. Names(n),
                Amount(before.Facilities[n].Revenue),
                Amount(Plan.Facilities[n].Revenue),
                Invariant($"-{100 * Lost(n) / before.Facilities[n].Revenue:F1}%"),
            ];
        var hit = Enumerable.Range(0, Plan.Facilities.Length).Where(n => Lost(n) > 0).OrderByDescending(Lost);
        return new TextTable(
            "Stores that suffer from the reply",
            ["site", "level", "revenue before", "after", "change"],
            [.. hit.Select(Row)]
        )
        {
            WordColumns = 2,
        };
    }

    /// <summary>The stores of today that stay, those that lose the most first.</summary>
    public TextTable ExistingStores()
    {
        double Before(int n) => details.RevenueBefore[n] ?? 0;
        double After(int n) => Plan.Facilities[n].Revenue;
        string[] Row(int n) =>
            [
                .. Names(n),
                Wording.Amount(Plan.Facilities[n].Attractiveness),
                Amount(Before(n)),
                Amount(After(n)),
                Before(n) > 0 ? Invariant($"{100 * (After(n) / Before(n) - 1):+0.0;-0.0;0.0}%") : "-",
                Amount(Plan.Facilities[n].Cost),
                Amount(details.ClosingLoss[n]),
            ];
        string[] header =
        [
            "site",
            "level",
            "attractiveness",
            "revenue today",
            "revenue",
            "change",
            "cost",
            "loss if closed",
        ];
        return new TextTable(
            "Existing stores",
            header,
            [.. Stores(isNew: false).OrderBy(n => After(n) - Before(n)).Select(Row)]
        )
        {
            WordColumns = 2,
        };
    }

    /// <summary>Today's stores that close or are replaced, before and after.</summary>
    public TextTable ChangedStores()
    {
        string What(StoreChange change) =>
            change switch
            {
                { Kind: ChangeKind.Moves, Distance: { } far } =>
                    $"moves {Wording.Amount(far)}{(details.Instance.Distances.IsGeographic ? " km" : "")}",
                { After.Level: var level } when level != change.Before.Level =>
                    $"becomes {details.Instance.LevelName(level)}",
                _ => change.Kind.ToString().ToLowerInvariant(),
            };

        string[] Row(StoreChange change) =>
            [
                NameOf(change.Before.Site),
                What(change),
                change.After is { } after && NameOf(after.Site) != NameOf(change.Before.Site)
                    ? NameOf(after.Site)
                    : "-",
                Wording.Amount(change.Before.Attractiveness),
                TextTable.Amount(change.After?.Attractiveness),
                Amount(change.Before.Revenue),
                Amount(change.After?.Revenue),
                Amount(change.Before.Cost),
                Amount(
                    change.After?.Cost
                        ?? details.Instance.Sites.First(site => site.Id == change.Before.Site).ClosingCost
                ),
            ];

        return new TextTable(
            "Stores that close or are replaced",
            [
                "site",
                "change",
                "replacement",
                "attractiveness today",
                "after",
                "revenue today",
                "after",
                "cost today",
                "after",
            ],
            [.. details.Changes.OrderBy(change => change.Kind).Select(Row)]
        )
        {
            WordColumns = 3,
        };
    }

    private string Amount(double? amount) =>
        amount is { } known && money is not null ? money(known) : TextTable.Amount(amount);

    private string Rounded(double amount) => (money ?? Wording.Rounded)(amount);

    private string Change(double amount) => (amount > 0 ? "+" : "") + Rounded(amount);

    private IEnumerable<int> Stores(bool isNew) =>
        Enumerable.Range(0, Plan.Facilities.Length).Where(n => details.RevenueBefore[n] is null == isNew);

    private string[] Names(int n) =>
        [NameOf(Plan.Facilities[n].Site), PlanText.Kind(details.Instance, Plan.Facilities[n])];
}
