using Cohilp.Experiments.Tables;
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
                store.Observed > 0 ? Invariant($"{100 * (store.Predicted / store.Observed - 1):+0.0;-0.0;0.0}%") : "-",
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
            json.WriteTexts("warnings", fit.Warnings);
            json.WriteString("obstacle", fit.Obstacle);
        });

    public static string Choice(Calibration fit) =>
        fit.Fitted is { } fitted
            ? $"As fitted: {fitted.DescribeChoice()}"
            : $"As given: {fit.Instance.DescribeChoice()}";
}
