using Cohilp.Formats.Fields;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Markets;

/// <summary>
/// Reads the tables of futures and phases, and the columns that say when a place exists. Lists of stores often have a column such as
/// "opens" for another purpose, so each is read only in a market that has futures or a horizon.
/// </summary>
internal sealed class OutlookRows(TableSet tables, MarketPlaces places)
{
    private enum ClosingCosts
    {
        Recur,
    }

    public InstanceParts AddTo(InstanceParts parts, Setting[] settings)
    {
        if (tables.Optional("futures") is { } futures)
        {
            parts = WithFutures(parts, futures);
        }

        if (tables.Optional("phases") is { } phases)
        {
            parts = parts with
            {
                Horizon = InstanceFields.HorizonOf(parts) with
                {
                    Phases = [.. phases.Rows.Select((row, index) => ReadPhase(phases, row, index + 1))],
                },
            };
        }

        return parts.Horizon is not null || Array.Exists(settings, EntrySettings.IsOfHorizon)
            ? WithYears(parts)
            : parts;
    }

    /// <summary>Without a horizon, a closing cost is set against one period's profit. That is wrong for one that is paid once.</summary>
    public void AskAboutClosingCosts(Instance instance, string? period)
    {
        var recurs = tables.Settings[ReadingSettings.ClosingCostsKey]?.OneOf<ClosingCosts>() is not null;
        if (
            period is null
            || recurs
            || !instance.Sites.Any(site => site.ClosingCost > 0)
            || instance.Horizon is not null
        )
        {
            return;
        }

        tables.Account.Ask(
            $"{tables.Path}: closing a store has a cost, which would be set against the profit of one {period}. "
                + "A cost that is paid once needs the years and the discount rate by which to judge it.",
            new Remedy(
                "it is paid once, give your own years and horizon.discountRate; for ten years",
                "horizon.years",
                "10"
            ),
            new Remedy($"it is due in every {period}", ReadingSettings.ClosingCostsKey, "recur")
        );
    }

    /// <summary>A rate of 0 is the model's default, but is seldom what a planner who leaves it out means.</summary>
    public void AskAboutRate(Instance instance)
    {
        if (instance.Horizon is not null && tables.Settings["horizon.discountRate"] is null)
        {
            tables.Account.Ask(
                $"{tables.Path}: the horizon has no discount rate.",
                new Remedy("money loses 8% of its worth in a year", "horizon.discountRate", "0.08"),
                new Remedy("later years count as much as the first", "horizon.discountRate", "0")
            );
        }
    }

    private static Phase ReadPhase(Table table, GridRow row, int year) =>
        table["year"].OptionalCount(row) is { } stated && stated != year
            ? throw table["year"]
                .Fault(
                    row,
                    $"the phases are the years 1, 2 and so on, in order and without a gap, so this must be {year}"
                )
            : InstanceFields.Phases.Read(table, row, new Phase());

    private static ImmutableArray<int>? YearsIn(Field field, GridRow row)
    {
        int Year(string text) =>
            NumberText.Readings(text) is ({ } year and >= 1 and <= Limits.Years, _) && double.IsInteger(year)
                ? (int)year
                : throw field.Fault(
                    row,
                    $"{Wording.Quote(text)} is no year of the plan; list those that the site allows, as in 2;3"
                );
        return field.OptionalList(row)?.Select(Year).ToImmutableArray();
    }

    private InstanceParts WithFutures(InstanceParts parts, Table table)
    {
        ImmutableArray<Future> futures =
        [
            .. table.Rows.Select(row =>
                InstanceFields.Futures.Read(table, row, new Future(table.Require("name").Text(row)))
            ),
        ];
        string Known(string name) => Spelling.Find(name, futures.Select(future => future.Name)) ?? name;
        bool MeansAll(ImmutableArray<string> names) =>
            names is [var only] && Spelling.Key(only) == "all" && !futures.Any(future => future.Name == Known(only));
        ImmutableArray<string>? Listed(Table own, GridRow row) =>
            own["futures"].OptionalList(row) is { } names && !MeansAll(names) ? [.. names.Select(Known)] : null;
        RefuseForOurs(parts, "futures", (own, row) => Listed(own, row) is not null);
        return Changed(
            parts with
            {
                Futures = futures,
            },
            (customer, own, row) => customer with { Futures = Listed(own, row) },
            (rival, own, row) => rival with { Futures = Listed(own, row) }
        );
    }

    private InstanceParts WithYears(InstanceParts parts)
    {
        static int Opens(Table own, GridRow row) => own["opens"].OptionalCount(row) ?? 1;
        RefuseForOurs(parts, "opens", (own, row) => Opens(own, row) != 1);
        Site Limited(Site site, int index) =>
            places.Stores.Origin("sites", index) is ({ Table: { Name: "sites" } table }, var row)
                ? site with
                {
                    Years = YearsIn(table["years"], row),
                }
                : site;
        return Changed(
            parts with
            {
                Sites = parts.Sites?.Select(Limited).ToImmutableArray(),
            },
            (customer, own, row) =>
                customer with
                {
                    Opens = Opens(own, row),
                    Growth = own["growth"].OptionalNumber(row),
                },
            (rival, own, row) => rival with { Opens = Opens(own, row) }
        );
    }

    private InstanceParts Changed(
        InstanceParts parts,
        Func<Customer, Table, GridRow, Customer> customer,
        Func<Competitor, Table, GridRow, Competitor> rival
    )
    {
        var table = places.Customers.Table;
        return parts with
        {
            Customers = [.. parts.Customers.Zip(table.Rows, (own, row) => customer(own, table, row))],
            Competitors =
            [
                .. parts.Competitors.Select(
                    (own, index) =>
                        places.Stores.Origin("competitors", index) is var (origin, row)
                            ? rival(own, origin.Table, row)
                            : own
                ),
            ],
        };
    }

    // A table of both chains' stores has these columns for the competitors alone.
    private void RefuseForOurs(InstanceParts parts, string column, Func<Table, GridRow, bool> isStated)
    {
        for (var site = 0; site < parts.Sites?.Length; site++)
        {
            if (
                places.Stores.Origin("sites", site) is ({ Table: { Name: "stores" } table }, var row)
                && isStated(table, row)
            )
            {
                throw table[column]
                    .Fault(
                        row,
                        "our stores of today stand from the start and in every future, so this cell must be blank"
                    );
            }
        }
    }
}
