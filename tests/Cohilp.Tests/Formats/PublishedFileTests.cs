namespace Cohilp.Tests;

/// <summary>Files in the forms that offices and GIS programs publish. All figures are invented.</summary>
public sealed class PublishedFileTests : ShopWorkspace
{
    private const string Nomis = """

        "TS001 - Number of usual residents"
        "Population :","All usual residents"
        "Date       :","2021"

        "2021 output area","mnemonic","Total: All usual residents"

        "Fenby 1","E01",2210
        "Fenby 2","E02",940
        "Fenby 3","E03",1730
        "Fenby 4","E04",510
        "Column Total","",5390

        "Some records were swapped between areas to protect privacy."
        "","Small counts, of course"
        """;

    [Theory]
    [InlineData("\nSource: an office")]
    [InlineData("\n\nCounts are rounded to the nearest ten,so they may differ")]
    [InlineData("\nCounts are rounded to the nearest ten.\n* estimated")]
    [InlineData("\n__________\n© An office, 2024")]
    [InlineData("\n\nFootnotes:\n1,Counts are rounded")]
    [InlineData("\nSource: an office, 2021")]
    public void NotesUnderATableAreLeftOut(string notes)
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420" + notes);
        var reading = Open();
        Assert.Equal(2, reading.Instance.Customers.Length);
        Assert.Contains(reading.Summary, line => line.Contains("of notes under the table"));
    }

    [Fact]
    public void ARowWithoutItsNumbersIsNoNote()
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,300\nSaint Mary in the Marsh,,,");
        Check.Refused(() => Read(), "row 3", "missing");
    }

    [Fact]
    public void TheEndsOfAScaleAreNumbersButALedgersMinusIsNot()
    {
        Table(
            "customers.csv",
            "id,lon,lat,demand\nash,11.5,48.1,\"250,000+\"\nelm,11.6,48.2,\"2,500-\"\nfir,11.55,48.05,48000"
        );
        Assert.Equal([250_000, 2500, 48_000], Read().Customers.Select(customer => customer.Demand[0]));
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,900\nelm,11.6,48.2,\"2,500-\"");
        Check.Refused(() => Read(), "\"2,500-\" is not a number");
    }

    [Theory]
    [InlineData("CRS3035RES1000mN2689000E4337000", 4_337_500, 2_689_500)]
    [InlineData("1kmN2689E4337", 4_337_500, 2_689_500)]
    [InlineData("100mN26891E43372", 4_337_250, 2_689_150)]
    public void AGridCellStandsAtItsCentre(string code, double x, double y)
    {
        Remove("sites.csv", "competitors.csv");
        Table("customers.csv", $"id,demand\n{code},5");
        Assert.Equal(new Point(x, y), Read().Customers[0].Location);
    }

    [Theory]
    [InlineData("MULTISURFACE (((11.4 48, 11.6 48, 11.6 48.2, 11.4 48.2, 11.4 48)))")]
    [InlineData(
        "MultiSurface (CurvePolygon (CompoundCurve ((11.4 48, 11.6 48, 11.6 48.2),(11.6 48.2, 11.4 48.2, 11.4 48))))"
    )]
    [InlineData("SRID=4326;CURVEPOLYGON ((11.4 48, 11.6 48, 11.6 48.2, 11.4 48.2, 11.4 48))")]
    public void ASurfaceWithoutArcsIsAPolygon(string shape)
    {
        Table("customers.csv", $"id,demand,wkt\nash,5,\"{shape}\"");
        Check.Close(11.5, Read().Customers[0].Location!.Value.X);
    }

    [Fact]
    public void AJoinFindsIdsThatHaveLostTheirZeros()
    {
        Table(
            "customers.geojson",
            GeoJson(null, ("\"id\":\"0101\"", "POINT (11.5 48.1)"), ("\"id\":\"0102\"", "POINT (11.6 48.2)"))
        );
        Table("customers.csv", "id,demand\n102,5\n101,7");
        Assert.Equal([11.6, 11.5], Read().Customers.Select(customer => customer.Location!.Value.X));
    }

    [Theory]
    [InlineData("Candidate", "Required", "Competitor")]
    [InlineData("3", "1", "2")]
    public void FacilityTypesSayWhoseEachSiteIs(string candidate, string ours, string theirs)
    {
        Remove("competitors.csv");
        Table(
            "sites.csv",
            $"Name,FacilityType,lon,lat,attractiveness\na,{theirs},11.5,48.1,9\nb,{candidate},11.52,48.1,3\nc,{ours},11.54,48.1,4"
        );
        var market = Read();
        Assert.Equal([("b", null), ("c", 1)], market.Sites.Select(site => (site.Id, site.Open)));
        Assert.Equal("a", Assert.Single(market.Competitors).Id);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AShopsFloorIsNotItsLevel()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness,shop,level\nmart,11.56,48.14,9,supermarket,-1");
        Assert.Equal(1, Read().Competitors[0].Level);
    }

    [Theory]
    [InlineData("until =", "a")]
    [InlineData("until !=", "b c")]
    [InlineData("until > 2020-06-30", "c")]
    [InlineData("until > 2020-06-30|", "a c")]
    [InlineData("kind !~ express", "b c")]
    public void AFilterTakesDatesAndBlanks(string filter, string kept)
    {
        Table(
            "competitors.csv",
            "id,lon,lat,kind,until\na,11.5,48.1,Heron Express,\nb,11.52,48.1,Heron Hall,03/04/2019\nc,11.54,48.1,Otter,2031-01-05"
        );
        var market = Read(
            $"competitors.where={filter}",
            "competitors.closed=keep",
            "competitors.attractiveness=kind",
            "competitors.lookup.attractiveness=~express: 2; ~heron: 7; Otter: 4"
        );
        Assert.Equal(kept.Split(' '), market.Competitors.Select(rival => rival.Id));
        Assert.All(market.Competitors, rival => Assert.Equal(
                rival.Id == "a" ? 2
                    : rival.Id == "b" ? 7
                    : 4,
                rival.Attractiveness
            ));
    }

    [Fact]
    public void ADateThatCouldFallOnEitherSideIsRefused()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness,since\na,11.5,48.1,3,03/09/2020");
        Check.Refused(() => Read("competitors.where=since < 2020-06-30"), "row 2", "its day or its month first");
    }

    [Fact]
    public void InitJoinsACensusToItsShapesAndProposesACarefulModel()
    {
        Remove("customers.csv", "levels.csv", "sites.csv");
        Table("nomis_2026.csv", Nomis);
        Table(
            "areas.geojson",
            GeoJson(null, [.. Enumerable.Range(1, 4).Select(n => ($"\"OA21CD\":\"E0{n}\"", $"POINT (11.5 48.1{n})"))])
        );
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,9\nhall,11.5,48.1,40");
        Assert.Equal(0, Cli("init", Market).Code);

        var market = Read("fixedCost=5", "attractivenessCost=0");
        Assert.Equal([2210, 940, 1730, 510], market.Customers.Select(customer => customer.Demand[0]));
        Assert.Equal((ChoiceRule.All, ChoiceRule.All), (market.Choice.Ours, market.Choice.Theirs));
        Assert.Equal((9, 40), (market.Levels[0].MinAttractiveness, market.Levels[0].MaxAttractiveness));

        // A hundredth of a degree of latitude is 1.1 km.
        Assert.Equal(1.1, market.Decay.Offset);
        File.AppendAllText(At("shop/settings.csv"), "decay.offset,3\n");
        Assert.Equal(3, Read("fixedCost=5").Decay.Offset);
    }
}
