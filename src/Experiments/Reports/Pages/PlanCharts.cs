using Cohilp.Experiments.Reports.Html;
using Cohilp.Model;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>The charts under a plan.</summary>
internal static class PlanCharts
{
    private const int CurvePoints = 80;

    public static Chart Attractiveness(PlanDetails details) =>
        new(
            "Profit against attractiveness",
            "Each line varies one level's attractiveness with all else unchanged, also past its limits. "
                + "The dots are this plan.",
            "attractiveness",
            "profit",
            [
                .. details
                    .Plan.Attractiveness.Index()
                    .Where(level => level.Item is not null)
                    .SelectMany(level =>
                    {
                        var h = level.Index;
                        var chosen = level.Item.GetValueOrDefault();
                        double[] values =
                        [
                            .. Enumerable
                                .Range(0, CurvePoints + 1)
                                .Select(n =>
                                    (chosen > 0 ? chosen : 1)
                                    * (chosen > 0 ? 0.25 + 2.0 * n / CurvePoints : 1.0 * n / CurvePoints)
                                ),
                        ];
                        var name = details.Instance.LevelName(h + 1);
                        return new Series[]
                        {
                            new(
                                name,
                                SeriesStyle.Line,
                                h,
                                values,
                                values.Select(value => details.ProfitAt(h + 1, value))
                            ),
                            new(name, SeriesStyle.Markers, h, [chosen], [details.Plan.Profit]) { InLegend = false },
                        };
                    }),
            ]
        );

    public static Chart Progress(IReadOnlyList<SolveProgress> progress, double profit, double floor)
    {
        Series Of(string name, SeriesStyle style, int colour, Func<SolveProgress, double?> value) =>
            new(
                name,
                style,
                colour,
                progress.Select(step => step.Seconds),
                progress.Select(step => value(step) ?? double.NaN)
            );

        // The first bounds are far too high to show beside the last.
        var reach = Math.Max(0.1 * Math.Max(Math.Abs(profit), floor), 2 * (progress[^1].Bound - profit ?? 0));
        return new Chart(
            "The solver's progress",
            "The best plan found rises, and the proved limit on any plan falls. Where they meet, the plan is optimal.",
            "seconds",
            "profit",
            [
                Of("best plan", SeriesStyle.Steps, 0, step => step.Profit),
                Of("proved limit", SeriesStyle.Steps, 1, step => step.Bound),
            ]
        )
        {
            YRange = (profit - reach / 2, profit + reach),
        };
    }
}
