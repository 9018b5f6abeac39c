using System.IO.Compression;
using Cohilp.Formats.Instances;
using Cohilp.Formats.Messages;
using OsmSharp.Streams;

namespace Cohilp.Tests;

/// <summary>A market on one straight road along a meridian, whose times can be worked out by hand.</summary>
public sealed class RoadFileTests : ShopWorkspace
{
    // From the customer at 48.0 north to the site at 48.1.
    private const double Km = 11.119508;
    private const double Never = double.PositiveInfinity;
    private const string Signature = """version="1" changeset="1" uid="1" user="a" timestamp="2020-01-01T00:00:00Z" """;

    public RoadFileTests()
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11,48,300");
        Table("sites.csv", "id,lon,lat\ndock,11,48.1");
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11,48.05,9");
        Table("settings.csv", $"key,value\nroads.cache,{At("cache")}\nroads.unreachable,keep");
    }

    [Theory]
    [InlineData("car", "highway=primary", 65)]
    [InlineData("car", "highway=primary maxspeed=50", 40)]
    [InlineData("car", "highway=primary maxspeed=50mph", 64.37376)]
    [InlineData("car", "highway=primary maxspeed=signals", 65)]
    [InlineData("car", "highway=residential access=no motorcar=yes", 25)]
    [InlineData("car", "highway=motorway oneway=no", 90)]
    [InlineData("car", "route=ferry", 5)]
    [InlineData("car", "highway=primary access=private", 0)]
    [InlineData("car", "highway=primary access=agricultural;forestry", 0)]
    [InlineData("car", "highway=primary access=bus;yes", 65)]
    [InlineData("car", "highway=primary maxspeed=20km/h maxspeed:forward=50", 40)]
    [InlineData("car", "highway=primary maxspeed=20kph maxspeed:backward=50", 16)]
    [InlineData("car", "highway=road", 25)]
    [InlineData("car", "highway=primary oneway=reversible", 0)]
    [InlineData("car", "highway=service service=emergency_access", 0)]
    [InlineData("car", "route=ferry foot=yes", 0)]
    [InlineData("car", "route=ferry foot=yes motorcar=yes duration=0:30", 2 * Km)]
    [InlineData("walk", "route=ferry foot=yes duration=120", Km / 2)]
    [InlineData("walk", "highway=bridleway foot=designated", 5)]
    [InlineData("walk", "highway=trunk motorroad=yes", 0)]
    [InlineData("bike", "highway=footway bicycle=yes", 15)]
    [InlineData("bike", "highway=construction bicycle=yes", 0)]
    [InlineData("car", "highway=primary oneway=-1", 0)]
    [InlineData("car", "highway=footway", 0)]
    [InlineData("walk", "highway=footway oneway=-1", 5)]
    [InlineData("walk", "highway=motorway", 0)]
    [InlineData("walk", "highway=path foot=no", 0)]
    [InlineData("bike", "highway=cycleway", 15)]
    [InlineData("bike", "highway=steps", 5)]
    [InlineData("bike", "highway=tertiary oneway=-1", 0)]
    [InlineData("bike", "highway=tertiary oneway=-1 oneway:bicycle=no", 15)]
    public void TagsGiveTheSpeed(string mode, string tags, double speed)
    {
        Put("shop/roads.osm", Extract(tags));
        Assert.Equal(speed > 0 ? 60 * Km / speed : Never, Minutes($"roads.mode={mode}"), 0.001);
    }

    [Fact]
    public void TheUsersSpeedsComeFirst()
    {
        Put("shop/roads.osm", Extract("highway=primary maxspeed=50"));
        Table("speeds.csv", "highway,speed\nPrimary,30\nprimery,2");
        Assert.Equal(2 * Km, Minutes(), 0.001);
        Warned("\"primery\"", "did you mean");
    }

    [Theory]
    [InlineData("roads.osm")]
    [InlineData("roads.osm.gz")]
    [InlineData("roads.osm.pbf")]
    public void EachFormatIsReadWholeOrRefused(string name)
    {
        var bytes = Saved(name, Extract("highway=primary"));
        File.WriteAllBytes(At($"shop/{name}"), bytes);
        Assert.Equal(60 * Km / 65, Minutes(), 0.001);

        foreach (var length in new[] { 0, 3, bytes.Length / 2, bytes.Length - 20 })
        {
            File.WriteAllBytes(At($"shop/{name}"), bytes[..length]);
            Check.Refused(() => Read(), name, "cannot be read");
        }

        bytes[^11] = (byte)'<';
        File.WriteAllBytes(At($"shop/{name}"), bytes);
        Check.Refused(() => Read(), name, "cannot be read");
    }

    [Fact]
    public void AnExtractPastTheLimitIsRefusedUnread()
    {
        using (var file = File.Create(At("shop/roads.osm.pbf")))
        {
            file.SetLength(2L << 30);
        }

        Check.Refused(() => Read(), "roads.osm.pbf", "limit");
    }

    [Theory]
    [InlineData("\"speed\":60", Km)]
    [InlineData("\"mph\":60,\"oneway\":\"B\"", Km / 1.609344)]
    [InlineData("\"minutes\":7,\"speed\":60", 7)]
    [InlineData("\"speed\":60,\"direction\":\"backward\"", Never)]
    public void ALayerOfLinesHasSpeedsOrMinutes(string properties, double minutes)
    {
        const string Street = "\"speed\":30";
        Table(
            "roads.geojson",
            GeoJson(
                null,
                (Street, "LINESTRING (10.9 48, 11 48)"),
                (properties, "LINESTRING (11 48, 11 48.02, 11 48.1)"),
                (Street, "LINESTRING (11 48.1, 10.9 48.1)")
            )
        );
        Assert.Equal(minutes, Minutes(), 0.001);
    }

    [Fact]
    public void LinesWithoutSpeedsAreNoNetworkUntilTheyGetOne()
    {
        Table("roads.geojson", GeoJson(null, ("\"oneway\":\"N\"", "LINESTRING (11 48, 11 48.1)")));
        Check.Refused(() => Read(), "roads.default.speed");
        Assert.Equal(Metric.GreatCircle, Read("roads.file=none").Distances.Metric);
        Check.Refused(() => Read("roads.default.speed=60"), "feature 1", "roads.lookup.direction");
        Assert.Equal(Km, Minutes("roads.default.speed=60", "roads.lookup.direction=N: both"), 0.001);
    }

    [Fact]
    public void EachPlaceIsAccountedFor()
    {
        Put("shop/roads.osm", Extract("highway=footway"));
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,10.95,48.05,9\nfar,12,48,9\nfarm,10.95,48.01,9");
        Assert.Contains(Open().Summary, line => line.Contains("3 of 5 places joined a road"));
        Warned("from a road, and so unreachable", "\"mart\"", "\"far\"");
        Warned("island", "\"dock\"");
        Warned("straight line", "\"farm\"");

        Table("customers.csv", "id,lon,lat,demand\nash,13,52,300");
        Check.Refused(() => Read(), "roads.osm", "only 0 of the 1 customers", "latitudes 48.00 to 48.10");
    }

    [Fact]
    public void TheCacheNoticesChangesAndSurvivesDamage()
    {
        bool IsCached(params string[] settings) => Open(settings).Columns.Any(line => line.Contains("cache"));
        Put("shop/roads.osm", Extract("highway=primary"));
        Assert.Equal([false, true, false], [IsCached(), IsCached(), IsCached("roads.mode=walk")]);

        foreach (var file in Directory.GetFiles(At("cache")))
        {
            var bytes = File.ReadAllBytes(file);
            bytes[bytes.Length / 2] ^= 1;
            File.WriteAllBytes(file, bytes);
        }

        Assert.Equal([false, true], [IsCached(), IsCached()]);
        Put("shop/roads.osm", Extract("highway=service"));
        Assert.Equal(4 * Km, Minutes(), 0.001);
        Assert.Equal(4 * Km, Minutes($"roads.cache={Put("file", "")}"), 0.001);
        Warned("not kept");
    }

    [Fact]
    public void NewPlacesGetTheirTimesFromTheSameRoads()
    {
        Put("shop/roads.osm", Extract("highway=primary"));
        var instance = Read();
        var atSite = new WhatIf(instance).Open("dock", attractiveness: 5).Evaluate().Result;
        var atPoint = new WhatIf(instance).OpenAt(new Point(11, 48.1), attractiveness: 5).Evaluate().Result;
        Assert.Equal(atSite.Profit, atPoint.Profit);
        Check.Refused(() => new WhatIf(instance).OpenAt(new Point(12, 48)), "no road is near");

        var gridded = Read("grid.step=1", "grid.reach=5");
        Assert.InRange(gridded.Sites.Length, 20, 60);
        Assert.All(gridded.Distances.ToSites[0], minutes => Assert.InRange(minutes, 0, 30));
        var changed = InstanceParameters.Apply(
            instance,
            [Setting.FromCommandLine("grid.step", "1"), Setting.FromCommandLine("grid.reach", "5")],
            null
        );
        Assert.Equal(InstanceFile.ToJson(gridded), InstanceFile.ToJson(changed));
    }

    [Fact]
    public void TheTimesAndTheirUnitSurviveEveryFile()
    {
        Put("shop/roads.osm", Extract("highway=primary"));
        var instance = Read();
        Assert.Contains("(minutes + 1)", instance.DescribeChoice());
        Assert.True(Check.MeetsSchema("instance", InstanceFile.ToJson(instance)));
        Check.Each(["a.json", "a.xlsx"], (string name) =>
            Assert.Equal(InstanceFile.ToJson(instance), InstanceFile.ToJson(InstanceFile.Read(Put(name, instance))))
        );

        Assert.Equal(0, Cli("distances", Market, "--output", At("minutes.csv")).Code);
        File.Move(At("minutes.csv"), At("shop/distances.csv"));
        Assert.Equal(instance.Distances.ToSites[0][0], Minutes());
        Warned("roads.osm is ignored", "comes before roads");
    }

    // The road under test lies between two streets, which places can always join.
    private static string Extract(string tags)
    {
        static string Way(int id, string tags, params int[] nodes) =>
            $"<way id=\"{id}\" {Signature}>"
            + string.Concat(nodes.Select(node => $"<nd ref=\"{node}\"/>"))
            + string.Concat(
                tags.Split(' ').Select(tag => tag.Split('=')).Select(tag => $"<tag k=\"{tag[0]}\" v=\"{tag[1]}\"/>")
            )
            + "</way>";
        string[] places =
        [
            "lon=\"10.9\" lat=\"48\"",
            "lon=\"11\" lat=\"48\"",
            "lon=\"11\" lat=\"48.1\"",
            "lon=\"10.9\" lat=\"48.1\"",
        ];
        var nodes = string.Concat(places.Select((place, n) => $"<node id=\"{n + 1}\" {place} {Signature}/>"));
        return $"<osm version=\"0.6\">{nodes}{Way(1, "highway=residential", 99, 1, 2)}{Way(2, tags, 2, 3)}{Way(3, "highway=residential", 3, 4)}</osm>";
    }

    private static byte[] Saved(string name, string xml)
    {
        var plain = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(xml));
        var saved = new MemoryStream();
        if (name.EndsWith(".pbf", StringComparison.Ordinal))
        {
            var target = new PBFOsmStreamTarget(saved, compress: true);
            target.RegisterSource(new XmlOsmStreamSource(plain));
            target.Pull();
        }
        else
        {
            using Stream target = name.EndsWith(".gz", StringComparison.Ordinal)
                ? new GZipStream(saved, CompressionLevel.Optimal)
                : saved;
            plain.CopyTo(target);
        }

        return saved.ToArray();
    }

    private double Minutes(params string[] settings) => Read(settings).Distances.ToSites[0][0];
}
