using NetTopologySuite.Features;

namespace Cohilp.Tests;

/// <summary>Headers, totals, defaults and words as people put them in tables.</summary>
public sealed class CellTests : ShopWorkspace
{
    [Theory]
    [InlineData("id,lon,lat,demand\nTract,Longitude,Latitude,Estimate!!Total\nash,11.5,48.1,300")]
    [InlineData("id,lon,lat,demand\n,deg,deg,EUR\nash,11.5,48.1,300")]
    [InlineData("id,Position,,demand\n,lon,lat,\nash,11.5,48.1,300")]
    [InlineData("id,lon,lat,demand\nash,11.5,48.1,300\nGrand total,,,300")]
    [InlineData("id,lon,lat,demand\nash,11.5,48.1,300\n,,,300")]
    [InlineData("\"id\",\"lon\",\"lat\",\"demand\"\n\"1\",\"ash\",11.5,48.1,300")]
    [InlineData("name,lon,lat,demand_shop\nash,11.5,48.1,300")]
    public void HeadersAndTotalsAreNotCustomers(string table)
    {
        Table("customers.csv", table);
        var customer = Read().Customers.Single();
        Assert.Equal(("ash", new Point(11.5, 48.1), 300), (customer.Id, customer.Location, customer.Demand[0]));
    }

    [Fact]
    public void AFirstRowOfMissingValuesIsNotASecondHeader()
    {
        Table("customers.csv", "id,lon,lat,demand\nash,n/a,tbd,unknown\nelm,11.5,48.1,300");
        Check.Refused(() => Read(), "row 2");
    }

    [Theory]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("n/a")]
    public void AWordForAMissingNumberTakesTheDefaultWithAWarning(string word)
    {
        Table("competitors.csv", $"id,lon,lat,attractiveness,appeal\nmart,11.56,48.14,9,{word}\nmall,11.5,48.1,9,2");
        Assert.Equal([1, 2], Read().Competitors.Select(competitor => competitor.Appeal));
        Warned("competitors.csv", $"\"{word}\" in column \"appeal\" is read as a blank");
    }

    [Fact]
    public void ATotalIsLeftOutWithAWordButAPlaceOfThatNameStays()
    {
        Table("levels.csv", "name,fixed_cost,attractiveness_cost\nshop,50,2\nTotal,50,2");
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,9\nTotal,11.5,48.1,9");
        var instance = Read();
        Assert.Equal((1, 2), (instance.Levels.Length, instance.Competitors.Length));
        Warned("levels.csv, row 3", "left out");
    }

    [Theory]
    [InlineData("yes", "No")]
    [InlineData("TRUE", "false")]
    [InlineData("1.0", "0.0")]
    [InlineData("Required", "Candidate")]
    [InlineData("shop", "NA")]
    public void OpenTakesTheUsualWords(string open, string closed)
    {
        Table("sites.csv", $"id,lon,lat,open\ndock,11.52,48.12,{open}\nyard,11.58,48.17,{closed}");
        Assert.Equal([1, null], Read().Sites.Select(site => site.Open));
    }

    [Fact]
    public void YesNeedsOneLevelThatFits()
    {
        TwoLevels();
        Table("sites.csv", "id,lon,lat,open,levels\ndock,11.52,48.12,yes,hall");
        Assert.Equal(2, Read().Sites[0].Open);
        Check.Refused(() => Read("sites.ignore=levels"), "row 2", "at which level");
    }

    [Fact]
    public void CostsMayGoByLevelNameOrBeCutToTenLetters()
    {
        TwoLevels();
        Table("sites.csv", "id,lon,lat,Hall fixed cost,fixed_cost_shop\ndock,11.52,48.12,8,7");
        Assert.Equal([7, 8], Read().Sites[0].FixedCost!.Value.ToArray());

        AttributesTable cut = new()
        {
            { "id", "dock" },
            { "fixed_cost", 7.0 },
            { "fixed_co_1", 8.0 },
            { "attractive", 3.0 },
            { "attracti_1", 4.0 },
        };
        Shapes("sites.shp", Wgs84, ("POINT (11.5 48.1)", cut));
        var site = Read().Sites[0];
        Assert.Equal([7, 8, 3, 4], site.FixedCost!.Value.Concat(site.AttractivenessCost!.Value));
        Warned("fixed_co_1", "lowest first");
    }

    [Fact]
    public void OneCostForTwoLevelsIsRefused()
    {
        TwoLevels();
        Table("sites.csv", "id,lon,lat,fixed_cost\ndock,11.52,48.12,8");
        Check.Refused(() => Read(), "fixed_cost", "2 levels");
    }

    [Fact]
    public void ALoneDemandIsForServiceOne()
    {
        TwoLevels();
        Assert.Equal([300, 0], Read().Customers[0].Demand.ToArray());
        Warned("service 1");
    }

    [Fact]
    public void ADefaultFillsAMissingColumnOrItsBlanks()
    {
        Table("competitors.csv", "id,lon,lat\na,11.5,48.1");
        Check.Refused(() => Read(), "competitors.default.attractiveness");
        Assert.Equal(4, Read("competitors.default.attractiveness=4").Competitors[0].Attractiveness);

        Table("competitors.csv", "id,lon,lat,attractiveness\na,11.5,48.1,9\nb,11.6,48.1,");
        Assert.Equal(
            [9, 4],
            Read("competitors.default.attractiveness=4").Competitors.Select(rival => rival.Attractiveness)
        );
        Check.Refused(
            () => Read("competitors.default.attractiveness=-4"),
            "--set competitors.default.attractiveness",
            "negative"
        );
    }

    [Fact]
    public void RepeatedCompetitorNamesAreNumbered()
    {
        Table(
            "competitors.csv",
            "id,lon,lat,attractiveness\nmart,11.5,48.1,9\nmart (1),11.51,48.1,9\nmart,11.52,48.1,9"
        );
        Assert.Equal(["mart (2)", "mart (1)", "mart (3)"], Read().Competitors.Select(rival => rival.Id));
    }

    private void TwoLevels()
    {
        Table("levels.csv", "name,fixed_cost,attractiveness_cost\nshop,50,2\nhall,90,3");
        Remove("competitors.csv");
    }
}
