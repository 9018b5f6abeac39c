using Cohilp.Formats.Tables.Geography;
using Cohilp.Model.Problem;

namespace Cohilp.Tests;

public sealed class CoordinateTests : ShopWorkspace
{
    private const string Rival = "\"id\":\"r\",\"attractiveness\":3";

    [Theory]
    [InlineData("id,lon,lat,demand\na,\"11°30'36\"\"W\",48° 6′ 0″ N,1")]
    [InlineData("id,lon,lat,demand\na,-11:30:36,N 48 6.0,1")]
    [InlineData("id,location,demand\na,\"48.1, -11.51\",1")]
    [InlineData("id;Lon/Lat;demand\na;-11,51 48,1;1")]
    [InlineData("id,coordinates,demand\na,\"48°06'N 11°30'36\"\"W\",1")]
    [InlineData("id,geometry,demand\na,\"c(-11.51, 48.1)\",1")]
    [InlineData("WKT,id,demand\nPOINT (-11.51 48.1),a,1")]
    [InlineData(
        "geom,id,demand\n\"SRID=4326;POLYGON ((-12.01 48, -11.01 48, -11.01 48.2, -12.01 48.2, -12.01 48))\",a,1"
    )]
    public void APlaceMayBeWrittenInManyWays(string customers)
    {
        Remove("sites.csv", "competitors.csv");
        Table("customers.csv", customers);
        var instance = Read();
        Assert.Equal(Metric.GreatCircle, instance.Distances.Metric);
        Near(new Point(-11.51, 48.1), instance.Customers[0].Location, 1e-6);
    }

    [Theory]
    [InlineData("48°06'N,11°30'E", "swapped")]
    [InlineData("11°75'E,48°06'N", "not a number")]
    public void AnAngleThatCannotBeRightIsRefused(string place, string cause)
    {
        Table("customers.csv", $"id,lon,lat,demand\na,{place},1");
        Check.Refused(() => Read(), "row 2", cause);
    }

    [Theory]
    [InlineData("EPSG:4674")]
    [InlineData("urn:ogc:def:crs:EPSG::4612")]
    [InlineData("http://www.opengis.net/def/crs/EPSG/0/7844")]
    public void EveryGeographicDatumIsDegrees(string crs)
    {
        Table("competitors.geojson", GeoJson(crs, (Rival, "POINT (11.51 48.11)")));
        Assert.Equal(new Point(11.51, 48.11), Read().Competitors[0].Location);
        Assert.Empty(Warnings);
    }

    // The projected coordinates are PROJ's.
    [Theory]
    [InlineData(27700, 375847.1, 734951.1, -2.39400, 56.50600)]
    [InlineData(2263, 1320057.3, 294278.6, -72.78400, 40.96800)]
    [InlineData(28992, 170257.7, 503616.0, 5.61200, 52.52000)]
    [InlineData(2056, 2694233.7, 1207738.3, 8.67800, 47.01400)]
    [InlineData(3035, 4467110.8, 4178019.3, 12.66600, 60.67800)]
    [InlineData(2154, 645993.3, 6699762.3, 2.28400, 47.39600)]
    [InlineData(5070, 506416.7, 1834671.1, -90.06200, 39.39200)]
    [InlineData(31467, 3521106.3, 5758719.7, 9.30600, 51.96200)]
    [InlineData(5514, -465201.5, -1114029.0, 18.37200, 49.72800)]
    public void AProjectionIsUndoneByItsDefinition(int code, double x, double y, double longitude, double latitude) =>
        Near(
            new Point(longitude, latitude),
            Unprojection.Of(CoordinateSystem.FromName($"EPSG:{code}"))!(new Point(x, y)),
            0.02
        );

    // The catalogue has no shift for this datum, which leaves some tens of metres.
    [Fact]
    public void GradsFromParisBecomeDegreesFromGreenwich() =>
        Near(
            new Point(2.99, 47.616),
            Unprojection.Of(CoordinateSystem.FromName("EPSG:27572"))!(new Point(649125.5, 2290920.7)),
            0.1
        );

    // A grad is 0.9 degrees, and Paris lies 2.3372 degrees east.
    [Fact]
    public void AGeographicSystemInGradsBecomesDegrees()
    {
        Table("competitors.geojson", GeoJson("EPSG:4807", (Rival, "POINT (10 53.5)")));
        Near(new Point(11.3372, 48.15), Read().Competitors[0].Location, 0.01);
    }

    [Fact]
    public void AMarketTooLargeForAFlatMapLeavesWebMercatorForDegrees()
    {
        Remove("sites.csv", "competitors.csv");
        Table(
            "customers.geojson",
            GeoJson(
                "EPSG:3857",
                ("\"id\":1,\"demand\":1", "POINT (0 0)"),
                ("\"id\":2,\"demand\":1", "POINT (0 8399738)")
            )
        );
        var instance = Read();
        Assert.Equal(Metric.GreatCircle, instance.Distances.Metric);
        Near(new Point(0, 60), instance.Customers[1].Location, 0.01);
        Warned("too large for any flat map", "km");
    }

    [Theory]
    [InlineData(600_000, true)]
    [InlineData(700_000, false)]
    public void AProjectionThatIsNotSupportedIsOneSystemOnlyWithTheSameNumbers(int falseEasting, bool isSame)
    {
        static string Local(string name, int easting) =>
            Invariant($"""PROJCS["{name}",{Wgs84},PROJECTION["Home_Made"],""")
            + Invariant($"""PARAMETER["False_Easting",{easting}],UNIT["Meter",1.0]]""");
        Remove("sites.csv");
        Shapes(
            "customers.shp",
            Local("Town", 600_000),
            ("POINT (1000 2000)", new() { { "id", "a" }, { "demand", 1.0 } })
        );
        Shapes(
            "competitors.shp",
            Local("Town grid", falseEasting),
            ("POINT (1500 2500)", new() { { "id", "r" }, { "attractive", 1.0 } })
        );
        if (isSame)
        {
            Assert.Equal(new Point(1500, 2500), Answered("stretches")[0].Competitors[0].Location);
        }
        else
        {
            Check.Refused(() => Read(), "cannot be mixed", "Town grid");
        }
    }

    [Fact]
    public void ABackgroundMayBeWellKnownText()
    {
        Table("background.csv", "WKT\n\"LINESTRING (11 48, 12 49)\"\nPOINT (11 48)");
        Assert.Equal([new Point(11, 48), new Point(12, 49)], Open().Shapes.BackgroundLines.Single());
        Warned("points are not drawn");
    }

    [Fact]
    public void DifferentSystemsAreReprojectedWithAWarningThatNamesThem()
    {
        Table("competitors.geojson", GeoJson("EPSG:3857", (Rival, "POINT (1281287.34 6125174.5)")));
        var instance = Read();
        Assert.Equal(Metric.GreatCircle, instance.Distances.Metric);
        Near(new Point(11.51, 48.11), instance.Competitors[0].Location, 0.05);
        Warned("EPSG:3857", "customers and sites in longitudes", "km");
    }

    [Fact]
    public void AnUnknownSystemIsRefusedUntilItIsNamed()
    {
        Table("competitors.geojson", GeoJson("EPSG:999999", (Rival, "POINT (686800 5331500)")));
        Check.Refused(() => Read(), "competitors.geojson", "999999", "competitors.crs");
        Near(new Point(11.51, 48.11), Read("competitors.crs=EPSG:25832").Competitors[0].Location, 1);
    }

    [Fact]
    public void WebMercatorsStretchIsUndoneAndItsMetresKept()
    {
        // At 60 degrees north, the map doubles every length.
        Remove("sites.csv", "competitors.csv");
        Table(
            "customers.geojson",
            GeoJson(
                "EPSG:3857",
                ("\"id\":1,\"demand\":1", "POINT (0 8399738)"),
                ("\"id\":2,\"demand\":1", "POINT (2000 8399738)")
            )
        );
        var places = Read().Customers.Select(customer => customer.Location!.Value).ToArray();
        Check.Close(1000, double.Hypot(places[0].X - places[1].X, places[0].Y - places[1].Y), 0.002);
    }

    [Fact]
    public void OneProjectionUnderTwoNamesStaysAsItIs()
    {
        Remove("sites.csv");
        Table("customers.geojson", GeoJson("EPSG:25832", ("\"id\":1,\"demand\":1", "POINT (686000 5331000)")));
        Table("competitors.geojson", GeoJson("EPSG:32632", (Rival, "POINT (686800 5331500)")));
        Assert.Equal(new Point(686800, 5331500), Read().Competitors[0].Location);
    }

    [Fact]
    public void APolygonCutAtTheAntimeridianStandsAtItsTrueCentre()
    {
        const string Cut =
            "MULTIPOLYGON (((179 0, 180 0, 180 1, 179 1, 179 0)), ((-180 0, -177 0, -177 1, -180 1, -180 0)))";
        Table("competitors.geojson", GeoJson(null, (Rival, Cut)));
        Near(new Point(-179, 0.5), Read("competitors.far=keep").Competitors[0].Location, 1e-6);
    }

    [Fact]
    public void AFeatureWithoutGeometryIsNamed()
    {
        Table("competitors.geojson", GeoJson(null, (Rival, "")));
        Check.Refused(() => Read(), "feature 1", "\"r\" has no geometry");
    }

    [Theory]
    [InlineData("0,0", "0, 0")]
    [InlineData("48.1,11.5", "swapped")]
    [InlineData("-11.5,48.1", "minus sign")]
    [InlineData("2.3,48.8", "Check its coordinates")]
    public void APlaceFarFromTheMarketIsNamedWithItsLikelyCause(string place, string cause)
    {
        Table("sites.csv", $"id,lon,lat\ndock,11.52,48.12\nlost,{place}");
        Check.Refused(() => Read(), "sites.csv, row 3", "\"lost\"");
        Assert.Equal([1, 2], Answered(cause).Select(market => market.Sites.Length));
    }

    [Fact]
    public void AListOfTheWholeCountryKeepsItsFarStores()
    {
        Table("sites.csv", "id,lon,lat\ndock,11.52,48.12\nparis,2.3,48.8\nlyon,4.8,45.7");
        Assert.Equal(3, Read().Sites.Length);
        Warned("sites.csv, row 3", "\"paris\"");
    }

    [Theory]
    [InlineData("4465000,5330000", "another projection")]
    [InlineData("11.5,48.1", "degrees")]
    public void ATableFarFromAProjectedMarketIsNamed(string place, string cause)
    {
        Remove("sites.csv");
        Table("customers.csv", "id,x,y,demand\na,686000,5331000,1\nb,690000,5335000,1");
        Table("competitors.csv", $"id,x,y,attractiveness\nr,{place},3");
        Check.Refused(() => Read(), "all competitors", cause);
    }

    [Fact]
    public void TwoRegionsAreOneMarket()
    {
        Table(
            "customers.csv",
            "id,lon,lat,demand\na,11.5,48.1,1\nb,11.6,48.2,1\nc,11.55,48.15,1\nd,10,53.5,1\ne,10.1,53.6,1"
        );
        Read();
        Assert.Empty(Warnings);
    }

    [Fact]
    public void DegreesUnderXAndYAreAskedAbout()
    {
        Remove("sites.csv", "competitors.csv");
        Table("customers.csv", "id,x,y,demand\na,11.5,48.1,1\nb,11.6,48.2,1");
        Assert.Equal(
            [Metric.GreatCircle, Metric.Euclidean],
            Answered("degrees").Select(market => market.Distances.Metric)
        );
    }

    private static void Near(Point expected, Point? actual, double kilometres) =>
        Assert.InRange(StraightLine.Kilometres(expected, actual!.Value), 0, kilometres);
}
