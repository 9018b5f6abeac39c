using Cohilp.Experiments.Reports.Html;
using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The charts of a plan's years and futures.</summary>
internal static class OutlookCharts
{
    /// <summary>Those that the market has.</summary>
    public static IEnumerable<Chart> Of(Outlook outlook)
    {
        Series ByYear(string name, int colour, Func<YearOutcome, double> amount) =>
            new(
                name,
                SeriesStyle.MarkedLine,
                colour,
                outlook.Years.Select(year => (double)year.Year),
                outlook.Years.Select(amount)
            );
        if (!outlook.Years.IsEmpty)
        {
            yield return new Chart(
                "Cash flow",
                "Each point is one year of the whole chain, before discounting.",
                "year",
                "amount in that year",
                [ByYear("cash flow", 0, year => year.CashFlow), ByYear("outlay", 1, year => year.Outlay)]
            );
            var even = new Series("today's stores alone", SeriesStyle.Line, 1, [1, outlook.Years.Length], [0, 0]);
            yield return new Chart(
                "Payback",
                "Each point is all years up to then, discounted. The plan has paid back once it stays above today's stores.",
                "year",
                "gain so far",
                [ByYear("the plan", 0, year => year.GainSoFar), even]
            );
        }

        if (outlook.Futures.Length > 1)
        {
            yield return Risk(
                [.. outlook.Futures.OrderBy(future => future.Profit - future.ProfitToday)],
                hasYears: !outlook.Years.IsEmpty
            );
        }
    }

    private static Chart Risk(FutureOutcome[] rising, bool hasYears)
    {
        double[] gains = [.. rising.Select(future => future.Profit - future.ProfitToday)];
        var chances = Enumerable
            .Range(0, rising.Length + 1)
            .Select(count => 100 * rising.Take(count).Sum(future => future.Probability));
        return new Chart(
            "Risk",
            "Each step is one future. The line shows how likely it is that the plan gains no more than so much.",
            hasYears ? "gain over today, in all years" : "gain over today, in one period",
            "probability, in %",
            [new Series("the plan", SeriesStyle.Steps, 0, [gains[0], .. gains], chances) { InLegend = false }]
        );
    }
}
