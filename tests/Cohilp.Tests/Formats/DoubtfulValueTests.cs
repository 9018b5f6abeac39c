using System.Text.RegularExpressions;
using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>Each doubtful value gets a question or a warning, and the advice in it works.</summary>
public sealed partial class DoubtfulValueTests : ShopWorkspace
{
    private const string Square = "id,ash,elm,fir\n";

    [Fact]
    public void ACleanMarketGetsNoWarning()
    {
        Read();
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("2147483647")]
    [InlineData("99999")]
    [InlineData("-666666666")]
    public void ACodeAmongDemandsIsNamed(string code)
    {
        Table("customers.csv", $"id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420\nfir,11.55,48.05,{code}");
        Assert.Equal(1, Advised("code for no value", "customers.default.demand1=1").Customers[2].Demand[0]);
    }

    [Theory]
    [InlineData("999999")]
    [InlineData("3579140")]
    [InlineData("4294967.295")]
    [InlineData("0")]
    [InlineData("-1")]
    public void ACodeAmongDistancesIsNamed(string code)
    {
        Table("distances.csv", $"id,dock,yard,mart\nash,3,14,8\nelm,{code},6,5\nfir,9,12,7");
        Assert.Equal(double.PositiveInfinity, Advised("no route").Distances.ToSites[1][0]);
    }

    [Fact]
    public void AZeroIsDoubtedWithoutCoordinatesToo()
    {
        Table("sites.csv", "id\ndock\nyard");
        Table("distances.csv", "id,dock,yard,mart\nash,3,14,8\nelm,0,0,0\nfir,9,12,7");
        Assert.Equal(double.PositiveInfinity, Advised("\"elm\" to").Distances.ToSites[1][1]);
    }

    [Theory]
    [InlineData(Square + "ash,0,,\nelm,9,0,\nfir,14,7,0")]
    [InlineData(Square + "ash,0,0,0\nelm,9,0,0\nfir,14,7,0")]
    [InlineData("from,to,minutes\nash,ash,0\nash,elm,9\nash,fir,14\nelm,fir,7\nelm,elm,0\nfir,fir,0")]
    [InlineData(Square + "ash,,9,14\nelm,9,,7\nfir,14,7,")]
    public void AMissingTriangleOrDiagonalIsFilledIn(string table)
    {
        Remove("sites.csv", "competitors.csv");
        Table("distances.csv", table);
        double[] whole = [0, 9, 14, 9, 0, 7, 14, 7, 0];
        Assert.Equal(whole, Read().Distances.ToSites.SelectMany(row => row));
        Warned("distances.csv", "--set distances.");
        Assert.NotEqual(
            whole,
            Read("distances.symmetric=no", "distances.diagonal=none", "distances.missing=none")
                .Distances.ToSites.SelectMany(row => row)
        );
    }

    [Fact]
    public void ASizeInATableOfPairsIsNotPassedOverInSilence()
    {
        Table("distances.csv", "origin,destination,attractiveness,minutes\nash,dock,20,3\nelm,yard,35,6");
        Assert.Equal(
            3,
            Answered("\"attractiveness\" is not read", "distances.unreachable=keep")[0].Distances.ToSites[0][0]
        );
    }

    [Fact]
    public void ADotAmongWholeNumbersMayBeThousands()
    {
        Table("customers.csv", "id;lon;lat;demand\nash;11.5;48.1;1.520\nelm;11.6;48.2;860");
        Assert.Equal(1520, Advised("whole numbers").Customers[0].Demand[0]);
    }

    [Fact]
    public void AListInOneCellMayHaveEitherOrder()
    {
        Remove("sites.csv", "competitors.csv");
        Table("customers.csv", "id,demand,coordinates\nash,3,\"[11.5, 48.1]\"");
        Assert.Equal(new Point(11.5, 48.1), Advised("GeoJSON").Customers[0].Location);
        Table("customers.csv", "id,demand,coordinates\nash,3,\"[-122.4, 37.7]\"");
        Assert.Equal(new Point(-122.4, 37.7), Read().Customers[0].Location);
    }

    [Fact]
    public void APolygonsOwnCentreIsNoticed()
    {
        const string Tract = "POLYGON ((11.4 48, 11.6 48, 11.6 48.2, 11.4 48.2, 11.4 48))";
        Table("customers.geojson", GeoJson(null, ("\"id\":\"ash\",\"demand\":3,\"lon\":11.58,\"lat\":48.18", Tract)));
        Assert.Equal(new Point(11.58, 48.18), Advised("centroid").Customers[0].Location);
    }

    [Theory]
    [InlineData("status", "open", "Closed")]
    [InlineData("is open", "TRUE", "FALSE")]
    [InlineData("business_status", "OPERATIONAL", "CLOSED_PERMANENTLY")]
    [InlineData("Store Status", "Trading", "Under construction")]
    [InlineData("name", "Heron", "Heron (closed)")]
    [InlineData("disused:shop", "", "supermarket")]
    [InlineData("Authorization End", "", "11/3/2011")]
    [InlineData("End Date", "", "2011-11-03")]
    [InlineData("date_closed", "9999-12-31", "03/11/2011")]
    public void AClosedRivalIsNoticed(string header, string open, string closed)
    {
        Table(
            "competitors.csv",
            $"id,lon,lat,attractiveness,{header}\nmart,11.56,48.14,9,{open}\ngone,11.5,48.15,9,{closed}"
        );
        Assert.Equal(["mart", "gone"], Answered("seems not to trade").Select(market => market.Competitors[^1].Id));
        Assert.Single(Read($"competitors.where={header} = {open}").Competitors);
    }

    [Fact]
    public void ASizeOfZeroIsNoticed()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,0");
        Assert.Equal([0, 1], Answered("nobody would shop").Select(market => market.Competitors.Length));
        Assert.Equal(
            4,
            Read("competitors.missing=0", "competitors.default.attractiveness=4").Competitors[0].Attractiveness
        );
    }

    [Theory]
    [InlineData("way/7,11.56001,48.14,12", "seems to be \"mart\"")]
    [InlineData("Dock Street,11.52,48.12,5", "seems to be our \"dock\"")]
    public void OneStoreInTwoRowsIsNoticed(string row, string words)
    {
        Table("sites.csv", "id,lon,lat,open,attractiveness\ndock,11.52,48.12,1,5");
        Table("competitors.csv", $"id,lon,lat,attractiveness\nmart,11.56,48.14,9\n{row}");
        Assert.Equal([1, 2], Answered(words).Select(market => market.Competitors.Length));
    }

    [Fact]
    public void NullTakesTheDefaultAndLevelSaysWhatIsOpen()
    {
        Table("levels.csv", "name,fixed_cost,attractiveness_cost\nshop,50,2\nhall,90,3");
        Table("competitors.csv", "id,lon,lat,level,attractiveness\nmart,11.56,48.14,1,9");
        Table("sites.csv", "id,lon,lat,open,level\ndock,11.52,48.12,NULL,hall\nyard,11.58,48.17,0,shop");
        Assert.Equal([2, null], Read("sites.default.open=1").Sites.Select(site => site.Open));
        Warned("\"NULL\"");
        Assert.Equal([1], Advised("hold candidates", "sites.default.open=1").Sites[1].Levels!.Value.ToArray());
    }

    [Fact]
    public void AProjectionIsMeasuredWhereTheMarketLies()
    {
        // Europe's equal-area map, used on Réunion, where it squeezes lengths by a quarter.
        Remove("competitors.csv");
        Table("customers.csv", "id,x,y,demand\nash,9980000,-3030000,3");
        Table("sites.csv", "id,x,y\ndock,9985000,-3035000");
        var flat = Read("crs=EPSG:3035");
        Warned("EPSG:3035", "off by");
        var round = Read("crs=EPSG:3035", "metric=great-circle");
        var km = StraightLine.Kilometres(round.Customers[0].Location!.Value, round.Sites[0].Location!.Value);
        var (from, to) = (flat.Customers[0].Location!.Value, flat.Sites[0].Location!.Value);
        Assert.Equal(1000 * km, double.Hypot(from.X - to.X, from.Y - to.Y), 1.0);
    }

    [Theory]
    [InlineData("site,size\nyard,40", "", "size")]
    [InlineData("site,attractiveness,selected\ndock,3,0\nyard,40,1", "", "selected")]
    [InlineData("site,area\nyard,40", "facilities.attractiveness=area", null)]
    [InlineData("store,attractiveness\nyard,40", "facilities.site=store", null)]
    [InlineData("site;attractiveness\nyard;40,000", "decimal=comma", null)]
    public void APlanIsReadWithTheSameCare(string plan, string setting, string? warning)
    {
        string[] settings = setting == "" ? [] : ["--set", setting];
        foreach (var market in new[] { Market, Put("market.json", Read()) })
        {
            var outcome = Cli(["evaluate", market, Put("plan.csv", plan), "--json", .. settings]);
            var store = Assert.Single(outcome.Json["facilities"]!.AsArray())!;
            Assert.Equal(("yard", 40.0), ((string?)store["site"], (double)store["attractiveness"]!));
            Assert.Equal(
                warning is not null,
                outcome.Errors.Contains($"warning: {At("plan.csv")}: the column \"{warning}")
            );
        }
    }

    [GeneratedRegex("--set (?:'(?<setting>[^']*)'|(?<setting>\\S+?)[.;]?(?: |$))")]
    private static partial Regex Advice();

    // Reads the market again with the first setting that a message advises, after which that message must be gone.
    private Instance Advised(string words, params string[] others)
    {
        var error = Record.Exception(() => Read(others));
        var message = Assert.Single([.. Warnings, error?.Message ?? ""], text => text.Contains(words));
        var instance = Read([.. others, Advice().Match(message).Groups["setting"].Value]);
        Assert.DoesNotContain(message, Warnings);
        return instance;
    }
}
