using NetTopologySuite.Features;
using NetTopologySuite.IO;
using NetTopologySuite.IO.Esri;

namespace Cohilp.Tests;

public sealed class GeodataTests : TableWorkspace
{
    internal const string GeoJson = """
        {"type":"FeatureCollection","features":[
          {"type":"Feature","id":"007","geometry":{"type":"Polygon","coordinates":[[[28,40],[30,40],[30,42],[28,42],[28,40]]]},"properties":{"Demand 1":5,"demand2":"6"}},
          {"type":"Feature","geometry":{"type":"Point","coordinates":[29.5,41.5]},"properties":{"id":"b","Demand 1":1.125,"demand2":0}}]}
        """;

    [Fact]
    public void GeoJsonIsGeographicAndPolygonsStandAtTheirCentroids()
    {
        var folder = Without("customers");
        Put("market/Customers.geojson", GeoJson);
        var instance = InstanceFile.Read(folder, new Dictionary<string, string> { ["customers.far"] = "keep" });
        Assert.Equal(
            (Metric.GreatCircle, "007", new Point(29, 41), 1.125),
            (
                instance.Distances.Metric,
                instance.Customers[0].Id,
                instance.Customers[0].Location,
                instance.Customers[1].Demand[0]
            )
        );
        Put("market/Customers.geojson", GeoJson.Replace("1.125", "null", StringComparison.Ordinal));
        Check.Refused(() => InstanceFile.Read(folder), "Customers.geojson, feature 2, column \"Demand 1\"", "missing");
    }

    [Fact]
    public void AShapefilesProjectionChoosesTheMetric()
    {
        var folder = Without("customers", "sites", "competitors");
        WriteShapefile(At("market/customers.shp"));
        Check.Refused(() => InstanceFile.Read(folder), "customers.shp", ".prj");
        Put("market/customers.prj", "GEOGCS[\"GCS_WGS_1984\"]");
        Assert.Equal(Metric.GreatCircle, InstanceFile.Read(folder).Distances.Metric);
        Put("market/customers.prj", "PROJCS[\"UTM 35N\",GEOGCS[\"GCS_WGS_1984\"]]");
        var instance = InstanceFile.Read(folder);
        Assert.Equal(
            (Metric.Euclidean, "007", new Point(2, 1), 6),
            (
                instance.Distances.Metric,
                instance.Customers[0].Id,
                instance.Customers[0].Location,
                instance.Customers[0].Demand[1]
            )
        );
        Put("market/competitors.csv", Clean["competitors"]);
        Check.Refused(() => InstanceFile.Read(folder), "cannot be mixed");
    }

    internal static void WriteShapefile(string path) =>
        Shapefile.WriteAllFeatures(
            [
                new Feature(
                    new WKTReader().Read("POLYGON((0 0, 0 2, 4 2, 4 0, 0 0))"),
                    new AttributesTable
                    {
                        { "ID", "007" },
                        { "DEMAND1", 5.5 },
                        { "DEMAND2", 6 },
                    }
                ),
            ],
            path
        );

    private string Without(params string[] tables) =>
        Folder((name, text) => name == "distances" || tables.Contains(name) ? null : text);
}
