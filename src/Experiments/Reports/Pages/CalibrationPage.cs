using Cohilp.Experiments.Calibrating;
using Cohilp.Experiments.Reports.Html;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Reports.Pages;

/// <summary>
/// The page of a fit: the estimates, observed against predicted, share against distance, and the errors on a map.
/// </summary>
internal static class CalibrationPage
{
    public static Page Of(Calibration fit, MapShapes shapes)
    {
        var page = new Page(
            fit.Instance.Name,
            $"Fitted to the {CalibrationText.Quantity(fit)} of {Wording.Count(fit.Stores.Length, "store")}, "
                + $"by the method {Spelling.Of(fit.Method)}."
        );
        page.Verdict(CalibrationText.Verdict(fit), proved: fit.Fitted is not null);
        foreach (
            var doubt in fit.Obstacle is { } obstacle
                ? fit.Warnings.Add($"The estimates make no market: {obstacle}.")
                : fit.Warnings
        )
        {
            page.Verdict(doubt, proved: false);
        }

        CalibrationText.Trust(fit).ToList().ForEach(line => page.Note(line));
        page.Note(CalibrationText.Choice(fit));
        page.Table(CalibrationText.Estimates(fit));
        page.Group("pair", () =>
        {
            page.Chart(ObservedAgainstPredicted(fit));
            page.Chart(ShareAgainstDistance(fit));
        });
        if (ErrorMap.Of(fit, shapes) is { } map)
        {
            page.Map(map);
        }

        page.Table(CalibrationText.Stores(fit));
        if (fit.BackTest is { } test)
        {
            page.Table(CalibrationText.BackTest(test));
        }

        return page;
    }

    private static Chart ObservedAgainstPredicted(Calibration fit)
    {
        var observed = fit.Stores.Select(store => store.Observed);
        var quantity = CalibrationText.Quantity(fit);
        return new Chart(
            "Observed against predicted",
            "Each dot is a store. A perfect prediction lies on the line.",
            $"observed {quantity}",
            $"predicted {quantity}",
            [
                new("before", SeriesStyle.Markers, 5, observed, fit.Stores.Select(store => store.Before)),
                new("fitted", SeriesStyle.Markers, 0, observed, fit.Stores.Select(store => store.Predicted)),
                new("equal", SeriesStyle.Line, 2, [0, observed.Max()], [0, observed.Max()]) { InLegend = false },
            ]
        );
    }

    private static Chart ShareAgainstDistance(Calibration fit)
    {
        var distances = fit.Bands.Select(band => band.Distance);
        Series predicted = new(
            "fitted",
            SeriesStyle.Line,
            0,
            distances,
            fit.Bands.Select(band => 100 * band.Predicted)
        );
        Series observed = new(
            "observed",
            SeriesStyle.Markers,
            3,
            distances,
            fit.Bands.Select(band => 100 * band.Observed ?? double.NaN)
        );
        return new Chart(
            "Share against distance",
            "A store's mean share of what a customer buys from all stores, by the distance between them.",
            fit.Instance.Distances.Unit is { } unit ? $"distance in {unit}" : "distance",
            "share (%)",
            fit.Method == CalibrationMethod.Revenue ? [predicted] : [predicted, observed]
        );
    }
}
