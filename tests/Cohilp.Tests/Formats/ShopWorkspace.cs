using Cohilp.Formats.Messages;
using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;

namespace Cohilp.Tests;

/// <summary>An invented market of one level as a folder, whose tables a test replaces one by one.</summary>
public abstract class ShopWorkspace : Workspace
{
    protected const string Wgs84 =
        """GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]""";

    protected ShopWorkspace()
    {
        Table("levels.csv", "name,fixed_cost,attractiveness_cost\nshop,50,2");
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420\nfir,11.55,48.05,150");
        Table("sites.csv", "id,lon,lat\ndock,11.52,48.12\nyard,11.58,48.17");
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,9");
    }

    protected string Market => At("shop");

    protected List<string> Warnings { get; } = [];

    /// <summary>GeoJSON of one feature for each pair of properties and WKT.</summary>
    protected static string GeoJson(string? crs, params (string Properties, string Wkt)[] features)
    {
        var options = new System.Text.Json.JsonSerializerOptions
        {
            Converters = { new NetTopologySuite.IO.Converters.GeoJsonConverterFactory() },
        };
        string Shape(string wkt) =>
            wkt == "" ? "null" : System.Text.Json.JsonSerializer.Serialize(new WKTReader().Read(wkt), options);
        var system = crs is null ? "" : $$$""" "crs":{"type":"name","properties":{"name":"{{{crs}}}"}}, """;
        var list = features.Select(feature =>
            $$"""{"type":"Feature","properties":{{{feature.Properties}}},"geometry":{{Shape(feature.Wkt)}}}"""
        );
        return $$"""{"type":"FeatureCollection",{{system}}"features":[{{string.Join(',', list)}}]}""";
    }

    /// <summary>Writes a file of the market, in place of the CSV file of that name.</summary>
    protected string Table(string file, string text)
    {
        Remove(Path.ChangeExtension(file, ".csv"));
        return Put($"shop/{file}", text + "\n");
    }

    protected void Remove(params string[] files) =>
        files.Select(file => At($"shop/{file}")).Where(File.Exists).ToList().ForEach(File.Delete);

    protected void Shapes(string file, string? prj, params (string Wkt, AttributesTable Attributes)[] features)
    {
        Remove(Path.ChangeExtension(Path.GetFileName(file), ".csv"));
        var path = Put($"shop/{file}", "");
        Shapefile.WriteAllFeatures(
            features.Select(feature => new Feature(new WKTReader().Read(feature.Wkt), feature.Attributes)),
            path,
            prj
        );
    }

    protected InstanceReading Open(params string[] settings)
    {
        Warnings.Clear();
        return InstanceFile.Open(
            Market,
            settings.Select(setting => setting.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]),
            Warnings.Add
        );
    }

    protected Instance Read(params string[] settings) => Open(settings).Instance;

    /// <summary>The market must raise one question with these words. Returns it as read with each of its answers.</summary>
    protected Instance[] Answered(string words, params string[] settings)
    {
        var asked = Assert.Throws<QuestionsException>(() => Read(settings));
        var question = Assert.Single(asked.Questions);
        Assert.Contains(words, question.ToString());
        string[] Others(Remedy remedy) =>
            [.. settings.Where(setting => !setting.StartsWith($"{remedy.Key}=", StringComparison.Ordinal))];
        return Array.ConvertAll(question.Remedies, remedy => Read([.. Others(remedy), $"{remedy.Key}={remedy.Value}"]));
    }

    protected void Warned(params string[] words) =>
        Assert.Contains(Warnings, warning => words.All(word => warning.Contains(word, StringComparison.Ordinal)));
}
