using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Tables;

/// <summary>Futures and years in words and tables, the same on the terminal, on a page and on the map.</summary>
public static class OutlookText
{
    private const int MostNamed = 6;

    /// <summary>What the amounts of a plan are of. It is null for one period of a certain market.</summary>
    public static string? Basis(Instance instance, Evaluation plan)
    {
        var years = instance.Horizon is { } horizon
            ? Invariant(
                $"the present value of all {Wording.Count(horizon.Years, "year")} at {100 * horizon.DiscountRate:0.##}% a year"
            )
            : null;
        var futures =
            plan.WorstFuture is { } worst
                ? $"in the worst of {Wording.Count(instance.Futures.Length, "future")}, {Wording.Quote(worst)}"
            : instance.Futures.IsEmpty ? null
            : $"on average over {Wording.Count(instance.Futures.Length, "future")}";
        return (years, futures) switch
        {
            (null, null) => null,
            (null, _) => $"Each amount is for one period, {futures}.",
            _ =>
                $"Each amount is {years}{(futures is null ? "" : $", {futures}")}, but for investments and for the table of years.",
        };
    }

    /// <summary>The discounted payback, to follow "pays back". It is null where nothing is laid out.</summary>
    public static string? Payback(Outlook outlook) =>
        outlook.PaybackYear is { } year ? $"in year {year}"
        : outlook.Years.Any(year => year.Outlay > 0) ? $"not within {Wording.Count(outlook.Years.Length, "year")}"
        : null;

    /// <summary>Those that the market has.</summary>
    /// <param name="outlook">The plan's figures.</param>
    /// <param name="amount">Writes money.</param>
    /// <param name="nameOf">What to call a site.</param>
    public static IEnumerable<TextTable> Tables(
        Outlook? outlook,
        Func<double, string> amount,
        Func<string, string> nameOf
    )
    {
        if (outlook is { Years.IsEmpty: false })
        {
            yield return Years(outlook, amount, nameOf);
        }

        if (outlook is { Futures.IsEmpty: false })
        {
            yield return Futures(outlook, amount);
        }
    }

    /// <summary>What solving for each future alone has shown.</summary>
    internal static IEnumerable<string> Lessons(FutureComparison compared)
    {
        if (compared.GainOverLikeliest is { } gain)
        {
            yield return $"Planning for all futures gains {Wording.Amount(gain)} over planning for the likeliest, {Wording.Quote(compared.Likeliest)}.";
        }

        yield return compared.SitesInEveryFuture.IsEmpty
            ? "No candidate is chosen in every future."
            : $"Chosen in every future: {Account.Some(compared.SitesInEveryFuture, 2 * MostNamed)}.";
    }

    private static TextTable Years(Outlook outlook, Func<double, string> amount, Func<string, string> nameOf)
    {
        string[] Row(YearOutcome year) =>
            [
                Invariant($"{year.Year}"),
                year.Opens.IsEmpty ? "-" : Account.Some(year.Opens.Select(nameOf), MostNamed),
                .. new[]
                {
                    year.Revenue,
                    year.RunningCost,
                    year.Outlay,
                    year.CashFlow,
                    year.PresentValue,
                    year.GainSoFar,
                }.Select(amount),
            ];
        return new TextTable(
            "Year by year",
            ["year", "opens", "revenue", "running costs", "outlay", "cash flow", "present value", "gain so far"],
            [.. outlook.Years.Select(Row)]
        )
        {
            WordColumns = 2,
            Notes =
            [
                "Each row is one year. The outlay is the investment and any closing costs. The gain so far is the present value over today's stores."
                    + (Payback(outlook) is { } payback ? $" After discounting, the plan pays back {payback}." : ""),
            ],
        };
    }

    private static TextTable Futures(Outlook outlook, Func<double, string> amount)
    {
        string[] Row(FutureOutcome future) =>
            [
                future.Name,
                TextTable.Share(future.Probability),
                amount(future.Revenue),
                amount(future.Profit),
                amount(future.Profit - future.ProfitToday),
            ];
        return new TextTable(
            "In each future",
            ["future", "probability", "revenue", "profit", "gain over today"],
            [.. outlook.Futures.Select(Row)]
        )
        {
            Notes = outlook.Years.IsEmpty ? [] : ["These are present values of all years."],
        };
    }
}
