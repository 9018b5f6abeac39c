using System.Text.Json;
using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Model.Support;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>GeoJSON as a table: a row for each feature.</summary>
internal static class GeoJsonSource
{
    private const int MostAttributes = 1000;
    private const int HeadBytes = 1 << 16;
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <summary>Whether a .json file is GeoJSON, by how it begins.</summary>
    public static bool Holds(StoredFile file)
    {
        var text = new StreamReader(new MemoryStream(file.ReadHead(HeadBytes))).ReadToEnd();
        return text.Contains("\"FeatureCollection\"", StringComparison.Ordinal)
            || text.Contains("\"Feature\"", StringComparison.Ordinal);
    }

    public static RowCursor Open(StoredFile file, ReadOptions options)
    {
        var (system, features) = JsonValue.ReadFile(file, root => (SystemOf(root), FeaturesOf(root)), options.Warn);
        return new ListedRows(file.Label, "GeoJSON", Rows(features)) { IsLayer = true, LayerSystem = system };
    }

    // GeoJSON is in degrees, unless the "crs" of its older version says otherwise.
    private static CoordinateSystem SystemOf(JsonValue root)
    {
        if (root.Optional("crs") is not { } crs)
        {
            return CoordinateSystem.Degrees;
        }

        var name = crs.Optional("properties")?.Optional("name") ?? crs.Optional("properties")?.Optional("code");
        return CoordinateSystem.FromName(name?.Element.ToString() ?? "a linked crs");
    }

    private static ImmutableArray<Feature> FeaturesOf(JsonValue root) =>
        root.Optional("type")?.Text() == "Feature"
            ? [ReadFeature(root)]
            : root["features"].List(ReadFeature, Limits.Customers);

    private static Feature ReadFeature(JsonValue feature)
    {
        var attributes = new List<(string Name, Cell Cell)>();
        if (feature.Optional("properties")?.Element is { ValueKind: JsonValueKind.Object } properties)
        {
            attributes.AddRange(
                properties.EnumerateObject().Select(property => (property.Name, ToCell(property.Value)))
            );
        }

        if (feature.Optional("id") is { } id && !attributes.Exists(attribute => Spelling.Key(attribute.Name) == "id"))
        {
            attributes.Add(("id", ToCell(id.Element)));
        }

        var geometry = feature.Optional("geometry") is { } shape
            ? FileFaults.Foreign(shape.Path, "a geometry", () => shape.Element.Deserialize<Geometry>(Geometries))
            : null;
        return new Feature(geometry, attributes);
    }

    private static Cell ToCell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Number => new Cell(value.GetRawText(), value.GetDouble()),
            JsonValueKind.Array => new Cell(string.Join(';', value.EnumerateArray())),
            _ => new Cell(value.ToString()),
        };

    private static IEnumerable<GridRow> Rows(ImmutableArray<Feature> features)
    {
        string[] names =
        [
            .. features.SelectMany(feature => feature.Attributes.Select(attribute => attribute.Name)).Distinct(),
        ];
        if (names.Length > MostAttributes)
        {
            throw new InvalidDataException(
                Invariant($"its features have more than the limit of {MostAttributes:N0} properties")
            );
        }

        var columns = names.Index().ToDictionary(name => name.Item, name => name.Index);
        yield return new GridRow(0, Array.ConvertAll(names, name => new Cell(name)));
        foreach (var (index, feature) in features.Index())
        {
            var cells = Enumerable.Repeat(Cell.Blank, names.Length).ToArray();
            foreach (var (name, cell) in feature.Attributes)
            {
                cells[columns[name]] = cell;
            }

            yield return new GridRow(index + 1, cells) { Geometry = feature.Geometry };
        }
    }

    private sealed record Feature(Geometry? Geometry, List<(string Name, Cell Cell)> Attributes);
}
