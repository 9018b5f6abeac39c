namespace Cohilp.Tests;

/// <summary>The reader accounts for everything that it was given.</summary>
public sealed class AccountTests : ShopWorkspace
{
    [Fact]
    public void EveryCommandSaysWhatItReadAndTheReportRepeatsIt()
    {
        Table("sites.csv", "id,lon,lat,owner\ndock,11.52,48.12,us");
        Put("shop/notes.txt", "call the landlord");
        var outcome = Cli("solve", Market, "--json", "--report", At("plan.html"));

        string[] lines = ["customers: 3 rows from", "ignored column", "great-circle, in km", "notes.txt"];
        Check.Mentions(outcome.Errors, lines);
        Check.Mentions(File.ReadAllText(At("plan.html")), lines);
        Assert.DoesNotContain("warning", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void CheckShowsEachColumnAndWarningAndSolvesNothing()
    {
        Remove("competitors.csv");
        var outcome = Cli("check", Market, "--set", "sites.default.fixed_cost1=7", "--set", "minOpen=3");
        Assert.Equal(0, outcome.Code);
        Check.Mentions(
            outcome.Output,
            "customers.longitude: column \"lon\"",
            "sites.fixed_cost1: the default \"7\"",
            "2 warnings"
        );
        Check.Mentions(outcome.Errors, "no competitors", "minOpen 3", "only 2");
        Assert.Equal(3, (int?)Cli("check", Market, "--json").Json["customers"]);
    }

    [Theory]
    [InlineData("competitors.kml")]
    [InlineData("competitors.parquet")]
    [InlineData("competitors.json")]
    [InlineData("competitors.gpkg")]
    [InlineData("competitors.zip")]
    [InlineData("competitors.xls")]
    [InlineData("distances.csv.gz")]
    public void AFileNamedForATableThatCannotBeReadIsAnError(string file)
    {
        Table(file, "{}");
        Check.Refused(() => Read(), file);
    }

    [Theory]
    [InlineData("rivals.csv", "brand\nmart", "competitors.file")]
    [InlineData("export8.csv", "what,lon,lat\na,1,2", "point a setting")]
    [InlineData("competitors.kml", "<kml/>", "ignored")]
    public void MarketDataBesideATableOfItsKindIsWarnedOf(string file, string text, string hint)
    {
        Put($"shop/{file}", text);
        Read();
        Warned(file, hint);
    }

    [Fact]
    public void OurOwnResultsInTheFolderAreNoNews()
    {
        Check.Each(["plan.csv", "plan.xlsx", "plan.geojson", "plan.json"], file =>
            Assert.Equal(0, Cli("solve", Market, "-o", At($"shop/{file}")).Code)
        );
        Read();
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("competitors", "id,lon,lat,attractiveness", "no competitors")]
    [InlineData("sites", "id,lon,lat", "no sites")]
    public void AnEmptyTableIsWarnedOf(string table, string text, string warning)
    {
        Table($"{table}.csv", text);
        Read();
        Warned(warning);
    }

    [Fact]
    public void NoOutputReplacesAFileThatASettingPointsAt()
    {
        var rivals = Put("elsewhere/rivals.csv", "id,lon,lat,attractiveness\nr,11.5,48.1,3");
        Check.Mentions(
            Cli("solve", Market, "--set", $"competitors.file={rivals}", "-o", rivals).Errors,
            "this is the input"
        );
    }

    [Fact]
    public void AnInfeasibleMarketSaysWhichLimitsClash()
    {
        Table("sites.csv", "id,lon,lat,open\ndock,11.52,48.12,1\nyard,11.58,48.17,1");
        Check.Mentions(
            new SearchSolver().Solve(Read("maxOpen=1")).Note!,
            "shop has 2 sites open already",
            "maxOpen is 1"
        );
        Check.Mentions(new SearchSolver().Solve(Read("minOpen=5")).Note!, "minOpen 5", "only 2");
    }

    [Theory]
    [InlineData("plan.csv")]
    [InlineData("plan.xlsx")]
    public void AWrittenTableServesAsAPlan(string file)
    {
        var solved = Cli("solve", Market, "--json", "-o", At(file)).Json;
        Assert.NotEmpty(solved["facilities"]!.AsArray());
        Assert.Equal((double?)solved["profit"], (double?)Cli("evaluate", Market, At(file), "--json").Json["profit"]);
    }
}
