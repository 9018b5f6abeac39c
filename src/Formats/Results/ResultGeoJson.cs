using System.Text.Json;
using Cohilp.Formats.Json;
using Cohilp.Formats.Tables.Writing;

namespace Cohilp.Formats.Results;

/// <summary>
/// A result as one GeoJSON feature collection. Each point's <c>kind</c> is facility, change, competitor, reply or customer.
/// </summary>
internal static class ResultGeoJson
{
    public static void Write(Stream stream, ResultSheets sheets) => JsonOutput.Write(stream, json =>
        {
            json.WriteString("type", "FeatureCollection");
            json.WriteStartObject("summary");
            foreach (var row in sheets.Summary.Rows)
            {
                WriteValue(json, $"{row[0]}", row[1]);
            }

            json.WriteEndObject();
            (string Kind, Sheet Sheet)[] layers =
            [
                ("facility", sheets.Facilities),
                ("change", sheets.Changes),
                ("competitor", sheets.Competitors),
                ("reply", sheets.Reply),
                ("customer", sheets.Customers),
            ];
            json.WriteLines(
                "features",
                layers.SelectMany(layer => layer.Sheet.Rows.Select(row => (layer.Kind, layer.Sheet.Header, Row: row))),
                WriteFeature
            );
        });

    // Every sheet of places begins with the id and the two coordinates.
    private static void WriteFeature(Utf8JsonWriter json, (string Kind, string[] Header, object?[] Row) place)
    {
        WriteShape(json, "Point", place.Row is [_, double x, double y, ..] ? JsonOutput.Literal([x, y]) : null);
        json.WriteStartObject("properties");
        json.WriteString("kind", place.Kind);
        WriteValue(json, "id", place.Row[0]);
        foreach (var (key, value) in place.Header.Zip(place.Row).Skip(3))
        {
            WriteValue(json, key, value);
        }

        json.WriteEndObject();
    }

    /// <summary>Begins a feature.</summary>
    /// <param name="json">The writer.</param>
    /// <param name="type">The kind of its shape.</param>
    /// <param name="coordinates">They are JSON already; null for a feature without a shape.</param>
    public static void WriteShape(Utf8JsonWriter json, string type, string? coordinates)
    {
        json.WriteString("type", "Feature");
        json.WritePropertyName("geometry");
        json.WriteRawValue(
            coordinates is null ? "null" : $$"""{"type":"{{type}}","coordinates":{{coordinates}}}""",
            skipInputValidation: true
        );
    }

    public static void WriteValue(Utf8JsonWriter json, string key, object? value)
    {
        if (value is null or string)
        {
            json.WriteString(key, value as string);
        }
        else
        {
            json.WriteNumber(key, Convert.ToDouble(value, CultureInfo.InvariantCulture));
        }
    }
}
