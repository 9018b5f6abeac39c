namespace Cohilp.Tests;

/// <summary>The settings that make a market of files as agencies publish them.</summary>
public sealed class RawFileTests : ShopWorkspace
{
    private const string Census = """
        state,county,tract,lon,lat,people,income
        06,081,0001,11.5,48.1,300,2
        06,081,0002,11.6,48.2,420,-666666666
        06,075,0001,11.55,48.05,150,3
        """;

    private const string Retailers = """
        record,brand,type,lon,lat
        r1,Acorn,Supermarket,11.51,48.11
        r2,Birch,Kiosk,11.53,48.13
        r3,Acorn,Kiosk,11.55,48.15
        r4,Birch,Supermarket,11.57,48.17
        """;

    private static readonly string[] Tracts = ["customers.id=state + county + tract", "customers.demand1=people"];

    private static readonly string[] Stores =
    [
        "stores.id=record",
        "stores.ours=brand = acorn",
        "stores.attractiveness=type",
        "stores.lookup.attractiveness=Supermarket: 30; Kiosk: 2.5",
    ];

    [Theory]
    [InlineData("county = 81", "060810001 060810002")]
    [InlineData("county != 081", "060750001")]
    [InlineData("county ^= 07|075", "060750001")]
    [InlineData("tract !~ 02", "060810001 060750001")]
    [InlineData("tract ~ 02", "060810002")]
    [InlineData("people >= 300; people < 420", "060810001")]
    [InlineData("people <= 300; people > 150", "060810001")]
    public void AFilterKeepsSomeRowsAndSaysHowMany(string filter, string kept)
    {
        Table("customers.csv", Census);
        var reading = Open([.. Tracts, $"customers.where={filter}"]);
        Assert.Equal(kept.Split(' '), reading.Instance.Customers.Select(customer => customer.Id));
        Assert.Contains(reading.Summary, line => line.Contains($"kept {kept.Split(' ').Length} of 3 rows"));
    }

    [Theory]
    [InlineData("county = 099", "keeps no row")]
    [InlineData("city = 1", "no column \"city\"")]
    [InlineData("county", "is not a header")]
    [InlineData("people > many", "number")]
    public void AFilterThatCannotBeMeantIsRefused(string filter, string cause)
    {
        Table("customers.csv", Census);
        Check.Refused(() => Read([.. Tracts, $"customers.where={filter}"]), "customers.where", cause);
    }

    [Fact]
    public void TheLimitOnRowsCountsThoseThatAreKept()
    {
        var rows = Enumerable.Range(0, 21_000).Select(n => $"s{n},11.5,48.1,{n}");
        Table("sites.csv", "id,lon,lat,rank\n" + string.Join('\n', rows));
        Assert.Equal(2, Read("sites.where=rank >= 20998").Sites.Length);
    }

    [Fact]
    public void DemandIsAProductInWhichACodeIsNoValue()
    {
        Table("customers.csv", Census);
        string[] settings = [Tracts[0], "customers.demand1=people * income * 0.5 + people"];
        Check.Refused(() => Read(settings), "row 3");
        Check.Refused(() => Read([.. settings, "missing=-666666666"]), "row 3", "customers.default.demand1");

        var reading = Open([.. settings, "missing=-666666666", "customers.default.demand1=7"]);
        Assert.Equal([600, 7, 375], reading.Instance.Customers.Select(customer => customer.Demand[0]));
        Assert.Contains(reading.Summary, line => line.Contains("1 code read as no value"));
    }

    [Fact]
    public void OneTableOfStoresIsSplitAndSizedByType()
    {
        Remove("competitors.csv");
        Table("stores.csv", Retailers);
        var instance = Read(Stores);
        Assert.Equal(["dock", "yard", "r1", "r3"], instance.Sites.Select(site => site.Id));
        Assert.Equal([null, null, 30, 2.5], instance.Sites.Select(site => site.Attractiveness));
        Assert.Equal([("r2", 2.5), ("r4", 30)], instance.Competitors.Select(rival => (rival.Id, rival.Attractiveness)));
        Assert.Empty(Warnings);

        Assert.Equal(4, Read([Stores[0], "stores.ours=none", .. Stores[2..]]).Competitors.Length);
        Check.Refused(() => Read([Stores[0], "stores.ours=brand = Oak", .. Stores[2..]]), "no row", "Acorn");
        Check.Refused(() => Read([.. Stores[..3], "stores.lookup.attractiveness=Kiosk: 2"]), "row 2", "Supermarket");
        Check.Refused(
            () => Read([.. Stores[..3], "stores.lookup.attractiveness=Kiosk: 2; Supermarket: -1"]),
            "stores.csv, row 2"
        );
    }

    [Fact]
    public void AJoinTakesAKeyUnderTwoNamesAndAFilterOnEitherSide()
    {
        Table("customers.csv", "state,county,tract,people\n06,081,0001,300\n06,081,0002,420\n06,075,0001,150");
        Table(
            "centres.csv",
            "GEOID,INTPTLONG,INTPTLAT,urban\n060750001,11.5,48.1,no\n060810002,11.6,48.2,yes\n060810001,11.55,48.15,yes"
        );
        string[] settings = [.. Tracts, "customers.join.file=centres.csv"];
        Assert.Equal([11.55, 11.6, 11.5], Read(settings).Customers.Select(customer => customer.Location!.Value.X));
        Assert.Equal(2, Read([.. settings, "customers.join.id=GEOID", "customers.where=urban = yes"]).Customers.Length);
        Assert.Single(Read([.. settings, "customers.where=county = 075"]).Customers);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void OneLevelNeedsNoTableButSomeCost()
    {
        Remove("levels.csv");
        Check.Refused(() => Read(), "levels", "--set fixedCost");
        Assert.Equal(new Level(40, 3), Assert.Single(Read("fixedCost=40", "attractivenessCost=3").Levels));
    }

    [Fact]
    public void WarningsOfOneKindAreCounted()
    {
        var rows = Enumerable.Range(0, 180).Select(n => $"r{n},11.{500 + n},48.14,m{n}");
        Table("competitors.csv", "id,lon,lat,attractiveness\n" + string.Join('\n', rows));
        Read("competitors.lookup.attractiveness=m0: 3", "competitors.default.attractiveness=9");
        Assert.Equal(4, Warnings.Count);
        Warned("175 more", "\"m5\"");
    }

    [Fact]
    public void InitWritesWhatIsSureAndTheAnswersMakeAMarket()
    {
        Remove("levels.csv", "customers.csv", "competitors.csv", "sites.csv");
        Table("acs.csv", "GEOID,PT_LON,PT_LAT,population,income\na,11.5,48.1,300,2\nb,11.6,48.2,420,-666666666");
        Table("snap.csv", Retailers);
        var settings = Cli("init", Market, "--json").Json["settings"]!.AsArray();
        var values = settings.ToDictionary(row => (string)row!["key"]!, row => (string?)row!["value"]);

        Assert.Equal("acs.csv", values["customers.file"]);
        Assert.Equal("population", values["customers.demand1"]);
        Assert.Equal("-666666666", values["customers.missing"]);
        Assert.Null(values["stores.ours"]);
        Assert.Equal(2, Read([.. Stores[1..], "fixedCost=5", "attractivenessCost=1"]).Competitors.Length);
    }

    [Fact]
    public void InitLeavesTheUsersSettingsAlone()
    {
        var file = Table("settings.csv", "key,value\nmaxNew,1");
        Check.Mentions(Cli("init", Market).Output, "nothing is written");
        Assert.Equal("key,value\nmaxNew,1\n", File.ReadAllText(file));
        Assert.Equal(2, Cli("init", At("nowhere")).Code);
    }
}
