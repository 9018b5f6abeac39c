namespace Cohilp.Tests;

/// <summary>Where the reader has to choose, it says what it chose.</summary>
public sealed class WarningTests : ShopWorkspace
{
    private const string TwoMeasures = """
        origin,destination,distance,minutes
        ash,dock,1,10
        ash,yard,2,20
        ash,mart,3,30
        elm,dock,4,40
        elm,yard,5,50
        elm,mart,6,60
        fir,dock,7,70
        fir,yard,8,80
        fir,mart,9,90
        """;

    [Fact]
    public void DistanceIsPreferredToTimeUntilASettingChooses()
    {
        Table("distances.csv", TwoMeasures);
        Assert.Equal([4.0, 5], Read().Distances.ToSites[1].ToArray());
        Warned("\"distance\" is used", "\"minutes\"");

        Assert.Equal([40.0, 50], Read("distances.distance=minutes").Distances.ToSites[1].ToArray());
        Check.Refused(() => Read("distances.distance=hours"), "\"hours\"", "there is none");
    }

    [Fact]
    public void AMetricThatIsSetOverridesTheDistancesTable()
    {
        Table("distances.csv", TwoMeasures);
        Assert.Equal(Metric.GreatCircle, Read("metric=great-circle").Distances.Metric);
        Warned("distances table is ignored");
    }

    [Fact]
    public void DegreesArePreferredToXAndY()
    {
        Remove("sites.csv", "competitors.csv");
        Table("customers.csv", "id,lon,lat,x,y,demand\nash,11.5,48.1,686000,5331000,300");
        Assert.Equal(new Point(11.5, 48.1), Read().Customers[0].Location);
        Warned("both longitude and latitude, and x and y");
        Assert.Equal(new Point(686000, 5331000), Read("metric=euclidean").Customers[0].Location);
    }

    [Fact]
    public void StraightLinesBetweenDegreesAreInDegrees()
    {
        Assert.Equal(Metric.Euclidean, Read("metric=euclidean").Distances.Metric);
        Warned("distances are in degrees");
    }

    [Fact]
    public void ACompetitorListedTwiceIsAskedAbout()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,9\nmart,11.56,48.14,9");
        Assert.Equal([1, 2], Answered("\"mart (2)\"").Select(market => market.Competitors.Length));
    }

    [Fact]
    public void ASettingForATableThatIsNotThereHasNoEffect()
    {
        Remove("sites.csv");
        Read("sites.id=Name");
        Warned("sites.id", "no effect");
    }

    [Fact]
    public void AJoinedTableLosesItsTotalAndNeedsEachIdOnce()
    {
        Shapes(
            "customers.shp",
            Wgs84,
            ("POINT (11.5 48.1)", new() { { "id", "a" } }),
            ("POINT (11.6 48.2)", new() { { "id", "b" } })
        );
        Put("shop/customers.csv", "id,demand\na,10\nb,20\nTotal,30\n");
        Assert.Equal([10, 20], Read().Customers.Select(customer => customer.Demand[0]));
        Warned("row 4", "Total");

        Put("shop/customers.csv", "id,demand\na,10\nb,20\na,5\n");
        Check.Refused(() => Read(), "row 4", "duplicate id \"a\"");
    }

    [Fact]
    public void AReportSaysAtItsTopThatThereWereWarnings()
    {
        Remove("competitors.csv");
        Assert.Equal(0, Cli("solve", Market, "--report", At("plan.html")).Code);
        Check.Mentions(File.ReadAllText(At("plan.html")), "Reading the input gave 1 warning", "no competitors");
    }
}
