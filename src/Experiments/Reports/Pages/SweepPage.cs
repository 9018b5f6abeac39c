using Cohilp.Experiments.Reports.Html;
using Cohilp.Experiments.Sweeps;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The page of a sweep.</summary>
internal static class SweepPage
{
    public static Page Of(Sweep sweep)
    {
        var page = new Page(sweep.Instance.Name, $"What if {sweep.Key} were different?");
        page.Note(SweepTables.Assumptions(sweep));
        page.Table(SweepTables.Profits(sweep));
        SweepPoint[] points = [.. sweep.Points.Where(point => double.IsFinite(NumberOf(point))).OrderBy(NumberOf)];
        Chart Curve(string title, string caption, string unit, int colour, Func<SweepPoint, double?> value)
        {
            var values = points.Select(point => value(point) ?? double.NaN);
            return new Chart(
                title,
                caption,
                sweep.Key,
                unit,
                [new Series(unit, SeriesStyle.MarkedLine, colour, points.Select(NumberOf), values) { InLegend = false }]
            );
        }

        if (points.Length > 0)
        {
            page.Group("pair", () =>
            {
                page.Chart(
                    Curve("Profit", "The best plan found for each value.", "profit", 0, point => point.Result.Profit)
                );
                page.Chart(
                    Curve(
                        "Market share",
                        "The share that the same plan wins. It is chosen for its profit.",
                        "share (%)",
                        1,
                        point => 100 * point.Result.Best?.MarketShare
                    )
                );
            });
        }

        page.Table(SweepTables.Sites(sweep));
        if (SweepTables.Regrets(sweep) is { } regrets)
        {
            page.Table(regrets);
        }

        return page;
    }

    private static double NumberOf(SweepPoint point) =>
        double.TryParse(point.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : double.NaN;
}
