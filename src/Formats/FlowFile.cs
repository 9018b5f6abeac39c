using System.ComponentModel;
using System.Text.Json;
using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;

namespace Cohilp.Formats;

/// <summary>Writes who spends how much at which store, today and under a plan.</summary>
public static class FlowFile
{
    /// <summary>By default, smaller shares of a customer's demand are added up in one row.</summary>
    public const double UsualLeastShare = 0.001;

    // A map program draws no more, and the file is put together in memory.
    private const int MostLines = 2_000_000;

    // What is left below this share of a demand is only rounding.
    private const double Rounding = 1e-9;

    private static readonly string[] Header = ["when", "customer", "chain", "store", "amount", "share"];

    /// <summary>The extensions that flows can be written with.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string[] Extensions { get; } = [".csv", ".xlsx", ".geojson"];

    /// <summary>Writes a table as .csv or .xlsx, or a line from each customer to each of its stores as .geojson.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="path">The file.</param>
    /// <param name="leastShare">The least share of a customer's demand that gets a row or a line of its own.</param>
    /// <exception cref="InputException">The extension is unknown, or the file cannot be written.</exception>
    public static void Write(PlanDetails plan, string path, double leastShare = UsualLeastShare)
    {
        var flows = FlowsOf("today", plan.SpendingToday, plan.Instance, leastShare)
            .Concat(FlowsOf("plan", plan.Spending, plan.Instance, leastShare));
        var sheet = new Sheet("flows", Header, flows.Select(flow => flow.Cells));
        switch (FileFaults.Extension(path, Extensions))
        {
            case ".csv":
                sheet.WriteCsv(path);
                break;
            case ".xlsx":
                Sheet.WriteWorkbook(path, [sheet]);
                break;
            default:
                AtomicFile.Write(path, stream => WriteLines(stream, flows, path));
                break;
        }
    }

    private static IEnumerable<Flow> FlowsOf(string when, Spending spending, Instance instance, double leastShare)
    {
        foreach (var (number, purchases, atOtherStores) in spending.OfAll(leastShare))
        {
            var customer = instance.Customers[number];
            var demand = spending.Demand[number].Sum();
            Flow To(string chain, string? store, Point? place, double amount) =>
                new(
                    [when, customer.Id, chain, store, amount, amount / demand],
                    customer.Location,
                    place,
                    IsToAStore: store is not null
                );

            foreach (var (isOurs, store, amount) in purchases)
            {
                yield return isOurs
                    ? To("ours", instance.Sites[store].Id, instance.Sites[store].Location, amount)
                    : To("competitor", spending.Competitors[store].Id, spending.Competitors[store].Location, amount);
            }

            var unspent = demand - atOtherStores - purchases.Sum(purchase => purchase.Amount);
            (string Chain, double Amount)[] rests = [("other stores", atOtherStores), ("neither", unspent)];
            foreach (var (chain, amount) in rests.Where(rest => rest.Amount > Rounding * demand))
            {
                yield return To(chain, null, null, amount);
            }
        }
    }

    private static void WriteLines(Stream stream, IEnumerable<Flow> flows, string path)
    {
        Flow Counted(Flow flow, int before) =>
            before < MostLines
                ? flow
                : throw new InputException(
                    Invariant(
                        $"{path}: the flows are past the limit of {MostLines:N0} lines. Raise the least share, or write .csv"
                    )
                );

        JsonOutput.Write(stream, json =>
        {
            json.WriteString("type", "FeatureCollection");
            json.WriteLines("features", flows.Where(flow => flow.IsToAStore).Select(Counted), WriteLine);
        });
    }

    private static void WriteLine(Utf8JsonWriter json, Flow flow)
    {
        ResultGeoJson.WriteShape(
            json,
            "LineString",
            flow is { From: { } from, To: { } to } ? Invariant($"[[{from.X:R},{from.Y:R}],[{to.X:R},{to.Y:R}]]") : null
        );
        json.WriteStartObject("properties");
        foreach (var (key, value) in Header.Zip(flow.Cells))
        {
            ResultGeoJson.WriteValue(json, key, value);
        }

        json.WriteEndObject();
    }

    private readonly record struct Flow(object?[] Cells, Point? From, Point? To, bool IsToAStore);
}
