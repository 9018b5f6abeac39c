using System.Text.Json;
using Cohilp.Experiments.Tables;
using Cohilp.Formats;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>A fit in words, as tables and as JSON.</summary>
public static class CalibrationText
{
    internal static string Quantity(Calibration fit) => fit.Method == CalibrationMethod.Revenue ? "revenue" : "visits";

    internal static string Number(double? value) => value?.ToString("G5", CultureInfo.InvariantCulture) ?? "-";

    public static string Verdict(Calibration fit)
    {
        var (before, after, leftOut) = fit.Errors;
        var isSales = fit.Method == CalibrationMethod.Revenue;
        var error = isSales ? "The mean error of a store's revenue" : "The share of visits put at the wrong store";
        return $"{error} was {TextTable.Share(before)}, and is {TextTable.Share(after)} after the fit"
            + (
                leftOut is null
                    ? ". There are too few observations to leave any out."
                    : $", or {TextTable.Share(leftOut)} for {(isSales ? "stores" : "customers")} that were "
                        + "left out of it."
            );
    }

    public static TextTable Estimates(Calibration fit)
    {
        string[] Row(FittedParameter estimate) =>
            [
                estimate.Key == Parameters.Offset && fit.Instance.Distances.Unit is { } unit
                    ? $"{estimate.Key} ({unit})"
                    : estimate.Key,
                Number(estimate.Value),
                Number(estimate.StandardError),
                Number(estimate.ClusteredError),
                estimate.Low is null ? "-" : $"{Number(estimate.Low)} to {Number(estimate.High)}",
            ];
        return new TextTable(
            "Estimates",
            ["parameter", "estimate", "standard error", "by customer", "95% interval"],
            [.. fit.Parameters.Select(Row)]
        )
        {
            Notes = fit.LogLikelihood is { } value
                ?
                [
                    Invariant($"The log-likelihood is {value:N2}. The standard error takes visits to be independent, ")
                        + "and that by customer allows for habits. The interval rests on the larger.",
                ]
                : [],
        };
    }

    /// <summary>The worst predicted first.</summary>
    public static TextTable Stores(Calibration fit)
    {
        static string[] Row(StoreFit store) =>
            [
                store.Id,
                store.Store.IsOurs ? "ours" : "competitor",
                Wording.Amount(store.Observed),
                Wording.Amount(store.Before),
                Wording.Amount(store.Predicted),
                Miss(store.Predicted, store.Observed),
            ];
        string[] header = ["store", "chain", $"observed {Quantity(fit)}", "predicted before", "predicted", "error"];
        return new TextTable(
            "Stores",
            header,
            [.. fit.Stores.OrderByDescending(store => Math.Abs(store.Predicted - store.Observed)).Select(Row)]
        )
        {
            WordColumns = 2,
        };
    }

    /// <summary>
    /// The value of <c>--vary</c> that tries the decay's estimate and the ends of its interval; null without them.
    /// </summary>
    public static string? DecaySweep(Calibration fit) =>
        fit.Fitted is not null
        && fit.Parameters.FirstOrDefault(estimate => estimate.Key == Parameters.Exponent) is { Low: { } low } decay
            ? $"{Parameters.Exponent}={Number(Math.Max(0, low))},{Number(decay.Value)},{Number(decay.High)}"
            : null;

    internal static string ToJson(Calibration fit) =>
        JsonOutput.Document(json =>
        {
            json.WriteHeader("cohilp-calibration");
            json.WriteString("instance", fit.Instance.Name);
            json.WriteString("method", Spelling.Of(fit.Method));
            json.WriteString("observedStores", Spelling.Of(fit.ObservedStores));
            json.WriteStartObject("parameters");
            foreach (var estimate in fit.Parameters)
            {
                json.WriteStartObject(estimate.Key);
                json.WriteOptional("value", estimate.Value);
                json.WriteOptional("standardError", estimate.StandardError);
                json.WriteOptional("clusteredError", estimate.ClusteredError);
                json.WriteOptional("low", estimate.Low);
                json.WriteOptional("high", estimate.High);
                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteOptional("logLikelihood", fit.LogLikelihood);
            json.WriteOptional("errorBefore", fit.Errors.Before);
            json.WriteOptional("errorAfter", fit.Errors.After);
            json.WriteOptional("errorLeftOut", fit.Errors.LeftOut);
            json.WriteLines("stores", fit.Stores, (line, store) =>
            {
                line.WriteString("id", store.Id);
                line.WriteBoolean("ours", store.Store.IsOurs);
                line.WriteOptional("observed", store.Observed);
                line.WriteOptional("before", store.Before);
                line.WriteOptional("predicted", store.Predicted);
            });
            json.WriteOptional("usualAppeal", fit.UsualAppeal);
            json.WriteOptional("demandScale", fit.DemandScale);
            WriteBackTest(json, fit.BackTest);
            json.WriteTexts("warnings", fit.Warnings);
            json.WriteString("obstacle", fit.Obstacle);
        });

    public static string Choice(Calibration fit) =>
        fit.Fitted is { } fitted
            ? $"As fitted: {fitted.DescribeChoice()}"
            : $"As given: {fit.Instance.DescribeChoice()}";

    /// <summary>What anchoring did, and what the back-test shows.</summary>
    public static IEnumerable<string> Trust(Calibration fit)
    {
        if (fit is { UsualAppeal: { } usual, Fitted: not null })
        {
            yield return Invariant(
                $"Anchored: each store with sales now earns exactly those, and a new store gets {usual:G3} times its old appeal."
            );
        }

        if (fit.BackTest is { } test)
        {
            yield return $"Forecast as if it were new, a store of ours is off by {TextTable.Share(test.Error)} on average"
                + (
                    test.NaiveError is { } naive
                        ? $", and by {TextTable.Share(naive)} when forecast from its size alone."
                        : "."
                )
                + (
                    test.Error > test.NaiveError
                        ? " The model does worse than that rule of thumb, so do not rely on it."
                        : ""
                );
        }

        yield return fit.BackTest is { Range: null }
            ? "The forecast of a new store's revenue is untested, since a range needs the sales of at least three of our stores."
            : ForecastRange.Explain(fit.BackTest?.Range);
    }

    /// <summary>The worst forecast first.</summary>
    public static TextTable BackTest(BackTest test)
    {
        static string[] Row(TestedStore store) =>
            [
                store.Store,
                Wording.Amount(store.Observed),
                Wording.Amount(store.Predicted),
                Miss(store.Predicted, store.Observed),
                TextTable.Amount(store.Naive),
                Miss(store.Naive, store.Observed),
            ];

        return new TextTable(
            "Back-test",
            ["store", "sales", "forecast", "error", "by size alone", "its error"],
            [.. test.Stores.OrderByDescending(store => Math.Abs(store.Predicted / store.Observed - 1)).Select(Row)]
        );
    }

    private static string Miss(double? predicted, double observed) =>
        predicted is not null && observed > 0 ? Invariant($"{100 * (predicted / observed - 1):+0.0;-0.0;0.0}%") : "-";

    private static void WriteBackTest(Utf8JsonWriter json, BackTest? test)
    {
        if (test is null)
        {
            return;
        }

        json.WriteLines("backTest", test.Stores, (line, store) =>
        {
            line.WriteString("store", store.Store);
            line.WriteOptional("observed", store.Observed);
            line.WriteOptional("predicted", store.Predicted);
            line.WriteOptional("naive", store.Naive);
        });
        json.WriteOptional("backTestError", test.Error);
        json.WriteOptional("naiveError", test.NaiveError);
        LabelJson.WriteRange(json, test.Range);
    }
}
