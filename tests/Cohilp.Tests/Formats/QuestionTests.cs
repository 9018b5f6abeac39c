using Cohilp.Formats.Tables.Cells;

namespace Cohilp.Tests;

/// <summary>Tables whose plain reading is very likely wrong stop the reading, and each answer ends its question.</summary>
public sealed class QuestionTests : ShopWorkspace
{
    private const string Stores =
        "id,brand,lon,lat,attractiveness\na,Tamar,11.51,48.11,5\nb,Tamar Express,11.53,48.13,2\nc,Heron,11.56,48.14,9";

    [Fact]
    public void AllQuestionsComeInOneRunEachOnItsOwnLine()
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420\nfir,11.55,48.05,999999");
        Table("competitors.csv", "id,lon,lat,attractiveness,status\nmart,11.56,48.14,0,\ngone,11.5,48.15,9,closed");
        var outcome = Cli("solve", Market, "--json");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        var lines = outcome.Errors.TrimEnd().Split('\n');
        Assert.Equal(3, lines.Length);
        Assert.All(lines, line => Assert.StartsWith("error: ", line));
        Check.Mentions(
            outcome.Errors,
            "competitors.closed=drop",
            "competitors.unsized=keep",
            "customers.missing=999999"
        );
    }

    [Fact]
    public void AnErrorDoesNotHideTheQuestionsBeforeIt()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness,status\nmart,11.56,48.14,9,\ngone,,,,closed");
        Check.Refused(() => Read(), "competitors.closed=drop", "the value is missing");
        Assert.Single(Read("competitors.closed=drop").Competitors);
    }

    [Theory]
    [InlineData("sunday", "closed")]
    [InlineData("lease_end_date", "2011-11-03")]
    [InlineData("end_date", "2999-01-01")]
    [InlineData("closing_time", "2000")]
    public void AStoreThatTradesGetsNoQuestion(string header, string value)
    {
        Table("competitors.csv", $"id,lon,lat,attractiveness,{header}\nmart,11.56,48.14,9,{value}");
        Assert.Single(Read().Competitors);
    }

    [Fact]
    public void TwoBrandsMayShareAPlace()
    {
        Table("competitors.csv", "id,lon,lat,attractiveness,brand\na,11.56,48.14,9,Heron\nb,11.56,48.14,9,Otter");
        Assert.Equal(2, Read().Competitors.Length);
    }

    [Fact]
    public void OurOwnSubBrandIsAskedAbout()
    {
        Remove("competitors.csv");
        Table("stores.csv", Stores);
        Assert.Equal(
            [1, 2],
            Answered("\"Tamar Express\"", "stores.ours=brand = Tamar").Select(market => market.Competitors.Length)
        );
        Assert.Single(Read("stores.ours=brand ^= Tamar").Competitors);
    }

    [Theory]
    [InlineData("TamarGo", "", "\"TamarGo\"")]
    [InlineData("Tammar", "", "\"Tammar\"")]
    [InlineData("", "Tamar City", "\"Tamar City\"")]
    public void OurNameInAnotherSpellingOrColumnIsAskedAbout(string brand, string name, string words)
    {
        Remove("competitors.csv");
        Table(
            "stores.csv",
            $"id,brand,name,lon,lat,attractiveness\na,Tamar,Tamar,11.51,48.11,5\nb,{brand},{name},11.53,48.13,2"
        );
        Assert.Equal([0, 1], Answered(words, "stores.ours=brand = Tamar").Select(market => market.Competitors.Length));
    }

    [Fact]
    public void AFurtherListOfCompetitorsIsAskedAboutButAnOlderCopyIsNot()
    {
        File.Copy(At("shop/competitors.csv"), At("shop/competitors-2025.csv"));
        Assert.Single(Read().Competitors);
        Put("shop/heron.csv", "id,lon,lat,attractiveness\nEast,11.58,48.1,7");
        Assert.Single(Answered("heron.csv")[0].Competitors);
    }

    [Theory]
    [InlineData("id = ash|elms", 2, 1)]
    [InlineData("id != elms", 2, 3)]
    public void AFiltersValueThatMatchesNothingIsAskedAbout(string filter, int corrected, int asItStands) =>
        Assert.Equal(
            [corrected, asItStands],
            Answered("\"elms\"", $"customers.where={filter}").Select(market => market.Customers.Length)
        );

    [Fact]
    public void AFilterMayGuardAgainstRowsThatAreNotThere() =>
        Assert.Equal(3, Read("customers.where=id != unknown").Customers.Length);

    [Fact]
    public void AParentAmongItsPartsIsAskedAbout()
    {
        Table(
            "customers.csv",
            "id,lon,lat,demand\nash,11.5,48.1,300\ncounty,11.55,48.1,870\nelm,11.6,48.2,420\nfir,11.55,48.05,150"
        );
        Assert.Equal([3, 4], Answered("\"county\"").Select(market => market.Customers.Length));
    }

    [Theory]
    [InlineData(new double[] { 60, 10, 20, 30, 15, 4, 5, 6 }, new[] { 0, 4 })]
    [InlineData(new double[] { 10, 20, 30.5, 60.5, 4, 5, 6, 15, 75.5 }, new[] { 3, 7, 8 })]
    [InlineData(new double[] { 1520, 8000, 2480, 860, 3150 }, new[] { 1 })]
    [InlineData(new double[] { 100, 200, 300 }, new int[0])]
    [InlineData(new double[] { 7, 7, 7, 7, 7, 7 }, new int[0])]
    public void ParentsAreFoundByTheirSums(double[] amounts, int[] parents) =>
        Assert.Equal(parents, ParentRows.Among(amounts));

    [Fact]
    public void SumsThatFitByChanceMakeNoParent() => Check.Seeds(2000, seed =>
        {
            var random = RandomInstances.Seeded(seed);
            var largest = random.GetItems([3, 20, 5000], 1)[0];
            Assert.Empty(
                ParentRows.Among([
                    .. Enumerable.Range(0, random.Next(40, 300)).Select(_ => (double)random.Next(largest)),
                ])
            );
        });

    [Fact]
    public void ACodeInATermOfAFormulaIsAskedAbout()
    {
        Table("customers.csv", "id,lon,lat,adults,students\nash,11.5,48.1,3000,20\nelm,11.6,48.2,4200,-999");
        var markets = Answered("-999", "customers.demand1=adults + students", "customers.default.demand1=7");
        Assert.Equal([7, 3201], markets.Select(market => market.Customers[1].Demand[0]));
    }

    [Fact]
    public void CustomersForWhomNoStoresAreListedAreAskedAbout()
    {
        Table("competitors.csv", Stores);
        Table(
            "customers.csv",
            "id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420\nisle,14.2,46.1,150\nbay,14.21,46.1,170"
        );
        Assert.Equal([2, 4], Answered("\"isle\", \"bay\"").Select(market => market.Customers.Length));
    }

    [Fact]
    public void ATableThatTheMarketLacksIsAskedAboutUnderAnotherName()
    {
        File.Move(At("shop/competitors.csv"), At("shop/supermarkets.csv"));
        Assert.Equal([1, 0], Answered("supermarkets.csv").Select(market => market.Competitors.Length));
    }

    [Theory]
    [InlineData("id,dock,yard\nash,3,14\nelm,9,6\nfir,9,12", "\"mart\"")]
    [InlineData("id,dock,yard,mart\nash,3,14,8\nelm,9,6,5", "\"fir\"")]
    public void APlaceWithoutAnyDistanceIsAskedAbout(string table, string place)
    {
        Table("distances.csv", table);
        Assert.Equal(3, Answered(place)[0].Distances.ToSites[0][0]);
    }

    [Fact]
    public void ABlankAmongTheSizesOfOurStoresIsAskedAbout()
    {
        Table("sites.csv", "id,lon,lat,open,attractiveness\ndock,11.52,48.12,yes,5\nyard,11.58,48.17,yes,");
        Assert.Null(Answered("\"yard\"")[0].Sites[1].Attractiveness);
    }

    [Fact]
    public void AnUnreadStatusOrAMisspeltColumnIsAskedAbout()
    {
        Table("sites.csv", "id,lon,lat,state\ndock,11.52,48.12,existing");
        Assert.Equal([1, null], Answered("\"state\"").Select(market => market.Sites[0].Open));
        Table("sites.csv", "id,lon,lat,kind,attractiveness\ndock,11.52,48.12,new,4\nhall,11.53,48.1,rival,8");
        Assert.Equal([2, 1], Answered("\"kind\"").Select(market => market.Competitors.Length));
        Table("sites.csv", "id,lon,lat,atractiveness\ndock,11.52,48.12,4");
        Assert.Equal([4, null], Answered("\"atractiveness\"").Select(market => market.Sites[0].Attractiveness));
    }

    [Theory]
    [InlineData("odd")]
    [InlineData("odd.xlsx")]
    public void AnOddInstanceIsWrittenWithItsAnswers(string name)
    {
        Table("customers.csv", "id,lon,lat,demand\nash,11.5,48.1,300\nelm,11.6,48.2,420\nfir,0,0,999999");
        Table("competitors.csv", "id,lon,lat,attractiveness\nmart,11.56,48.14,0\ntwin,11.56,48.14,9");
        var odd = Read(
            "customers.missing=none",
            "customers.far=keep",
            "competitors.unsized=keep",
            "competitors.twins=keep"
        );
        Assert.Equal(InstanceFile.ToJson(odd), InstanceFile.ToJson(InstanceFile.Read(Put(name, odd))));
        Assert.Equal(InstanceFile.ToJson(odd), InstanceFile.ToJson(InstanceFile.Read(Put("odd.json", odd))));
    }
}
