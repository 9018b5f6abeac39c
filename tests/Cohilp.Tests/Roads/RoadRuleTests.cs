using Cohilp.Formats.Roads.Reading;
using ProtoBuf;

namespace Cohilp.Tests;

/// <summary>
/// A street runs north from the customer to the site, and has a link in its middle. Where that link cannot be used, a
/// trip goes round by the east.
/// </summary>
public sealed class RoadRuleTests : ShopWorkspace
{
    // In minutes at 25 km/h.
    private const double Direct = 13.343;
    private const double Detour = 45.47;
    private const string Link =
        """<way id="9"><nd ref="2"/><nd ref="7"/><nd ref="3"/><tag k="highway" v="residential"/></way>""";
    private const string Middle = """<node id="7" lon="11" lat="48.025"/>""";
    private const string LinkLine = "LINESTRING (11 48.02, 11 48.03)";

    public RoadRuleTests()
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11,48,300");
        Table("sites.csv", "id,lon,lat\ndock,11,48.05");
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11,48.01,9");
        Table("settings.csv", "key,value\nroads.cache,none");
    }

    [Theory]
    [InlineData("", "", Direct)]
    [InlineData("<way id=\"9\"", "<way id=\"9\" action=\"delete\"", Detour)]
    [InlineData("<way id=\"9\"", "<way id=\"9\" visible=\"false\"", Detour)]
    [InlineData("</way>", "<tag k=\"access\" v=\"destination\"/></way>", Detour)]
    [InlineData("48.025\"/>", "48.025\"><tag k=\"barrier\" v=\"bollard\"/></node>", Detour)]
    [InlineData("48.025\"/>", "48.025\"><tag k=\"barrier\" v=\"gate\"/></node>", Direct)]
    [InlineData("48.025\"/>", "48.025\"><tag k=\"barrier\" v=\"gate\"/><tag k=\"locked\" v=\"yes\"/></node>", Detour)]
    public void ALinkServesThroughTrafficOnlyIfItIsOpen(string from, string to, double minutes)
    {
        Extract(from == "" ? Middle + Link : (Middle + Link).Replace(from, to, StringComparison.Ordinal));
        Assert.Equal(minutes, Minutes(Read()), 0.01);
    }

    [Fact]
    public void APrivateRoadServesThoseWhoLiveOnIt()
    {
        Extract(Middle + Link.Replace("</way>", "<tag k=\"access\" v=\"private\"/></way>", StringComparison.Ordinal));
        Table("customers.csv", "id,lon,lat,demand\nash,11,48.025,300");
        Assert.Equal(Direct / 2, Minutes(Read()), 0.01);
    }

    [Fact]
    public void AWayMayCarryItsNodesPlaces()
    {
        Extract(Link.Replace("ref=\"7\"", "ref=\"7\" lon=\"11\" lat=\"48.025\"", StringComparison.Ordinal));
        Assert.Equal(Direct, Minutes(Read()), 0.01);

        Remove("roads.osm");
        var way = new PbfMessages.Way
        {
            Keys = [1],
            Values = [2],
            Nodes = [1, 1],
            Easts = [110_000_000, 0],
            Norths = [480_000_000, 500_000],
        };
        var block = new PbfMessages.Block
        {
            Strings = new() { Texts = ["", "highway", "residential"] },
            Groups = [new() { Ways = [way] }],
        };
        var blob = Bytes(new PbfMessages.Blob { Raw = Bytes(block) });
        var header = Bytes(new PbfMessages.BlobHeader { Type = "OSMData", Size = blob.Length });
        File.WriteAllBytes(At("shop/roads.osm.pbf"), [0, 0, 0, (byte)header.Length, .. header, .. blob]);
        Assert.Equal(Direct, Minutes(Read()), 0.01);
    }

    [Fact]
    public void AnAnswerThatTheServerCutShortIsRefused()
    {
        Extract("<remark> runtime error: Query timed out </remark>");
        Check.Refused(() => Read(), "roads.osm", "incomplete", "timed out");
    }

    [Fact]
    public void AGapThatChangesTheTripsIsAskedAbout()
    {
        Extract(Link);
        Times([Direct, Detour], Answered("nodes are missing"));
    }

    [Fact]
    public void AStoreThatTheRoadsDoNotReachIsAskedAbout()
    {
        Extract(Middle + Link);
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11,48.01,9\nedge,11,48.09,9");
        Assert.Equal(double.PositiveInfinity, Answered("\"edge\"")[0].Distances.ToCompetitors[0][1]);
    }

    [Fact]
    public void AnExtractUnderItsOwnNameIsAskedAbout()
    {
        Extract(Middle + Link);
        File.Move(At("shop/roads.osm"), At("shop/bavaria-latest.osm"));
        Assert.Equal(
            [Metric.Matrix, Metric.GreatCircle],
            Answered("roads.file").Select(market => market.Distances.Metric)
        );
    }

    [Theory]
    [InlineData("\"speed\":25", LinkLine, Direct)]
    [InlineData("\"speed\":25,\"highway\":\"steps\"", LinkLine, Detour)]
    [InlineData("\"speed\":25,\"access\":\"private\"", LinkLine, Detour)]
    [InlineData("\"fclass\":\"residential\"", LinkLine, Direct)]
    [InlineData("\"speed\":\"15.5343 mph\"", LinkLine, Direct)]
    [InlineData("\"speed\":15.5343,\"units\":\"MPH\"", LinkLine, Direct)]
    [InlineData("\"speed\":25,\"DIR_TRAVEL\":\"T\"", LinkLine, Detour)]
    [InlineData("\"speed\":25,\"F_ZLEV\":0,\"T_ZLEV\":1", LinkLine, Detour)]
    [InlineData("\"speed\":25", "LINESTRING (11 48.0200006, 11 48.0299994)", Direct)]
    [InlineData("\"speed\":25", "LINESTRING (11 48.02, 11 48.0299)", Detour)]
    [InlineData("\"speed\":25", "LINESTRING (11 48.015, 11.00001 48.025, 11 48.04)", Direct)]
    [InlineData("\"speed\":25", "POINT (11 48.025)", Detour)]
    public void ALinesColumnsAndEndsDecideItsUse(string properties, string link, double minutes)
    {
        Lines(properties, link);
        Assert.Equal(minutes, Minutes(Read()), 0.01);
    }

    [Fact]
    public void LinesAreWalkedAtAWalkersPaceInBothDirections()
    {
        Lines("\"speed\":25,\"oneway\":\"backward\"", LinkLine);
        Assert.Equal(5 * Direct, Minutes(Read("roads.mode=walk")), 0.01);
    }

    [Fact]
    public void DoubtfulColumnsOfLinesAreAskedAbout()
    {
        Lines("\"speed\":0", LinkLine);
        Times([Direct, Detour], Answered("speed is 0", "roads.default.speed=25"));
        Lines("\"speed\":25,\"flow\":\"TF\"", LinkLine);
        Times([Detour, Direct], Answered("\"flow\""));
        Table("roads.geojson", GeoJson(null, ("\"speed\":25,\"oneway\":\"F\"", "LINESTRING (11 48.05, 11 48)")));
        Check.Refused(() => Read(), "\"F\"", "F: both; T: forward");
    }

    [Theory]
    [InlineData("copy.json", true)]
    [InlineData("copy.xlsx", false)]
    [InlineData("copy", true)]
    [InlineData("copy", false)]
    public void ConvertKeepsTheLabelsAndTheRoads(string name, bool isExtract)
    {
        (isExtract ? () => Extract(Middle + Link) : (Action)(() => Lines("\"speed\":25", LinkLine)))();
        Table("customers.csv", "id,lon,lat,demand,district\nash,11,48,300,South");
        Table("competitors.csv", "id,lon,lat,attractiveness,chain\nmart,11,48.01,9,Heron");
        Assert.Equal(
            0,
            Cli("convert", Market, At($"first/{name}"), "--set", "currency=€", "--set", "roads.mode=bike").Code
        );
        Directory.Delete(Market, recursive: true);
        Assert.Equal(0, Cli("convert", At($"first/{name}"), At("second.json")).Code);
        Directory.Delete(At("first"), recursive: true);

        var copy = InstanceFile.Open(At("second.json"));
        Assert.True(Check.MeetsSchema("instance", File.ReadAllText(At("second.json"))));
        Assert.Equal(
            ("€", "Heron", "South"),
            (copy.Labels.Currency, copy.Labels.Brands["mart"], copy.Labels.Districts[0])
        );
        Assert.Equal(Direct * 25 / 15, copy.Instance.Distances.Router!.MinutesTo([new Point(11, 48.05)])[0][0], 0.01);

        Directory.Delete(At(copy.Labels.RoadMap!), recursive: true);
        var alone = InstanceFile.Open(At("second.json"));
        Assert.Equal(Minutes(copy.Instance), Minutes(alone.Instance));
        Assert.Contains(alone.Warnings, warning => warning.Contains("road map"));
    }

    private static byte[] Bytes<T>(T message)
    {
        using var stream = new MemoryStream();
        Serializer.Serialize(stream, message);
        return stream.ToArray();
    }

    private static double Minutes(Instance market) => market.Distances.ToSites[0][0];

    private static void Times(double[] expected, Instance[] markets) =>
        Assert.Equal(expected, markets.Select(Minutes), (first, second) => Math.Abs(first - second) < 0.01);

    private void Extract(string link)
    {
        (double Lon, double Lat)[] places =
        [
            (11, 48),
            (11, 48.02),
            (11, 48.03),
            (11, 48.05),
            (11.09, 48.02),
            (11.09, 48.03),
        ];
        var nodes = places.Select(
            (place, n) => Invariant($"<node id=\"{n + 1}\" lon=\"{place.Lon}\" lat=\"{place.Lat}\"/>")
        );
        int[] route = [1, 2, 5, 6, 3, 4];
        var way =
            $"<way id=\"1\">{string.Concat(route.Select(node => $"<nd ref=\"{node}\"/>"))}<tag k=\"highway\" v=\"residential\"/></way>";
        Put("shop/roads.osm", $"<osm version=\"0.6\">{string.Concat(nodes)}{way}{link}</osm>");
    }

    private void Lines(string properties, string link) =>
        Table(
            "roads.geojson",
            GeoJson(
                null,
                ("\"speed\":25", "LINESTRING (11 48, 11 48.02, 11.09 48.02, 11.09 48.03, 11 48.03, 11 48.05)"),
                (properties, link)
            )
        );
}
