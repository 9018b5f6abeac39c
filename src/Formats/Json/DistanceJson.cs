using System.Text;
using System.Text.Json;
using Cohilp.Formats.Fields;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Json;

/// <summary>The key <c>distance</c> of an instance: its metric, and any matrices.</summary>
internal static class DistanceJson
{
    private const string Matrix =
        """{"type":["array","null"],"items":{"type":"array","items":{"type":["number","null"],"minimum":0,"maximum":1e30}}}""";

    private const string Schema = $$$"""
        {"type":"object","additionalProperties":false,"properties":{
          "metric":{"enum":["euclidean","great-circle","matrix",null]},
          "sites":{{{Matrix}}}, "competitors":{{{Matrix}}},
          "unit":{"type":["string","null"]}, "geographic":{"type":["boolean","null"]}} }
        """;

    public static ValueKind Kind { get; } =
        new(Schema, ReadDistances) { ToJson = (json, distances) => Write(json, (Distances)distances) };

    private static Distances ReadDistances(JsonValue distance)
    {
        var metric = distance
            .WithKeys("metric", "sites", "competitors", "geographic", "unit")
            .Optional("metric")
            ?.OneOf<Metric>()
            ?? Metric.Euclidean;
        if (metric == Metric.Matrix)
        {
            var matrix = Distances.Matrix(
                ReadMatrix(distance["sites"]),
                distance.Optional("competitors") is { } rows ? ReadMatrix(rows) : [],
                distance.Optional("geographic")?.Boolean() ?? false
            );
            return distance.Optional("unit")?.Text() is { } unit ? matrix.WithUnit(unit) : matrix;
        }

        return (
                distance.Optional("sites")
                ?? distance.Optional("competitors")
                ?? distance.Optional("geographic")
                ?? distance.Optional("unit")
            )
                is { } stray
                ? throw stray.Fault("this key needs the metric \"matrix\"")
            : metric == Metric.Euclidean ? Distances.Euclidean
            : Distances.GreatCircle;
    }

    private static ImmutableArray<IEnumerable<double>> ReadMatrix(JsonValue rows) =>
        rows.List(ReadRow, Limits.Customers);

    // A sound row is read without making a path for each of its cells.
    private static IEnumerable<double> ReadRow(JsonValue row)
    {
        static double Cell(JsonElement cell) =>
            cell.ValueKind == JsonValueKind.Null ? double.PositiveInfinity
            : cell.ValueKind == JsonValueKind.Number && cell.TryGetDouble(out var value) && double.IsFinite(value)
                ? value
            : double.NaN;

        ImmutableArray<double> cells =
            row.Element.ValueKind == JsonValueKind.Array
                ? [.. row.Element.EnumerateArray().Select(Cell)]
                : [double.NaN];
        return cells.Any(double.IsNaN)
            ? row.List(cell => cell.IsNull ? double.PositiveInfinity : cell.Number())
            : cells;
    }

    private static void Write(Utf8JsonWriter json, Distances distances)
    {
        json.WriteStartObject();
        json.WriteString("metric", Spelling.Of(distances.Metric));
        if (distances.Metric == Metric.Matrix)
        {
            if (distances.IsGeographic)
            {
                json.WriteBoolean("geographic", true);
            }

            if (distances.Unit is { } unit)
            {
                json.WriteString("unit", unit);
            }

            WriteMatrix(json, "sites", distances.ToSites);
            WriteMatrix(
                json,
                "competitors",
                distances.ToCompetitors.IsEmpty
                    ? distances.ToSites.Select(_ => ImmutableArray<double>.Empty)
                    : distances.ToCompetitors
            );
        }

        json.WriteEndObject();
    }

    private static void WriteMatrix(Utf8JsonWriter json, string key, IEnumerable<ImmutableArray<double>> rows) =>
        json.WriteRawLines(
            key,
            rows.Select(row => JsonOutput.Literal(row.Select(cell => (double?)cell)))
                .Select(line => (ReadOnlyMemory<byte>)Encoding.UTF8.GetBytes(line))
        );
}
