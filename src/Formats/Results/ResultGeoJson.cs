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
        json.WriteString("type", "Feature");
        if (place.Row is [_, double x, double y, ..])
        {
            json.WriteStartObject("geometry");
            json.WriteString("type", "Point");
            json.WriteNumbers("coordinates", new[] { x, y });
            json.WriteEndObject();
        }
        else
        {
            json.WriteNull("geometry");
        }

        json.WriteStartObject("properties");
        json.WriteString("kind", place.Kind);
        WriteValue(json, "id", place.Row[0]);
        foreach (var (key, value) in place.Header.Zip(place.Row).Skip(3))
        {
            WriteValue(json, key, value);
        }

        json.WriteEndObject();
    }

    private static void WriteValue(Utf8JsonWriter json, string key, object? value)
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
