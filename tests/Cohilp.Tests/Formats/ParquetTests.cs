using NetTopologySuite.IO;
using Parquet.Serialization;

namespace Cohilp.Tests;

public sealed class ParquetTests : Workspace
{
    private const string InDegrees = """{"primary_column":"Geometry","columns":{"Geometry":{"encoding":"WKB"}}}""";

    [Fact]
    public async Task GeoParquetWithStructsAndListsIsATableOfPlaces()
    {
        var market = InstanceFile.Read(
            await Market(InDegrees),
            new Dictionary<string, string>
            {
                ["competitors.id"] = "names.primary",
                ["competitors.default.attractiveness"] = "4",
            }
        );

        Assert.Equal(
            [("Şok", 12.5), ("Aldi", 4)],
            market.Competitors.Select(rival => (rival.Id, rival.Attractiveness))
        );
        Assert.Equal(new Point(7.85, 48), market.Competitors[0].Location);
        Assert.True(market.Distances.IsGeographic);
    }

    [Fact]
    public async Task WhatCannotBeReadIsRefusedWithTheFilesName()
    {
        var folder = await Market(InDegrees.Replace("WKB", "point", StringComparison.Ordinal));
        Check.Refused(() => InstanceFile.Read(folder), "competitors.parquet", "WKB");

        Put("market/competitors.parquet", "PAR1 and nothing more");
        Check.Refused(() => InstanceFile.Read(folder), "competitors.parquet", "Parquet");
    }

    private async Task<string> Market(string geo)
    {
        static byte[] Shape(double x, double y) => new WKBWriter().Write(new NetTopologySuite.Geometries.Point(x, y));

        Put("market/levels.csv", "fixed_cost,attractiveness_cost\n5,1\n");
        Put("market/customers.csv", "id,lon,lat,demand\na,7.86,48,900\n");
        Place[] places =
        [
            new()
            {
                Names = new() { Primary = "Şok" },
                Attractiveness = 12.5,
                Phones = ["1", "2"],
                Geometry = Shape(7.85, 48),
            },
            new()
            {
                Names = new() { Primary = "Aldi" },
                Geometry = Shape(7.87, 48.01),
            },
        ];
        await ParquetSerializer.SerializeAsync(
            places,
            At("market/competitors.parquet"),
            null,
            new Dictionary<string, string> { ["geo"] = geo }
        );
        return At("market");
    }

    private sealed class Place
    {
        public Name? Names { get; set; }

        public double? Attractiveness { get; set; }

        public List<string> Phones { get; set; } = [];

        public byte[] Geometry { get; set; } = [];
    }

    private sealed class Name
    {
        public string? Primary { get; set; }
    }
}
