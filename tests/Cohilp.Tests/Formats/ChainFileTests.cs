using System.Text.Json;
using Cohilp.Auto;
using Json.Schema;

namespace Cohilp.Tests;

/// <summary>The keys and columns of version 2, in every kind of file.</summary>
public sealed class ChainFileTests : ShopWorkspace
{
    private static readonly JsonSchema Schema = JsonSchema.FromFile(
        Repository("schemas/instance.schema.json"),
        new BuildOptions { SchemaRegistry = new() }
    );

    [Theory]
    [InlineData(".json")]
    [InlineData(".xlsx")]
    [InlineData("")]
    public void EveryRuleSurvivesConversion(string extension)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var instance = MixedInstances.Tiny(seed);
            var json = InstanceFile.ToJson(instance);
            Assert.Equal(json, InstanceFile.ToJson(InstanceFile.Read(Put($"copy{seed}{extension}", instance))));
            Assert.True(Schema.Evaluate(JsonDocument.Parse(json).RootElement).IsValid, instance.Name);
        }
    }

    [Fact]
    public void OnlyAMarketWithANewKeyIsWrittenAsVersion2()
    {
        Check.Mentions(InstanceFile.ToJson(Read()), "\"version\": 1");
        Check.Mentions(InstanceFile.ToJson(Read("shop.investment=5")), "\"version\": 2");
    }

    [Theory]
    [InlineData("\"choice\": {\"ours\": 0}", "choice.ours", "from 1")]
    [InlineData("\"choice\": {\"theirs\": \"many\"}", "choice.theirs", "neither a whole number")]
    [InlineData("\"choice\": {\"outside\": -1}", "choice.outside", "negative")]
    [InlineData("\"choice\": {\"attractivenessExponent\": 0}", "choice.attractivenessExponent", "positive")]
    [InlineData("\"sizing\": \"each\"", "sizing", "per-level, per-store")]
    [InlineData("\"maxNew\": -1", "maxNew", "negative")]
    [InlineData("\"budget\": 5", "budget", "nothing takes from it")]
    [InlineData("\"sites\": [{\"id\": \"s\", \"x\": 0, \"y\": 0, \"appeal\": 0}]", "sites[0].appeal", "positive")]
    [InlineData(
        "\"sites\": [{\"id\": \"s\", \"x\": 0, \"y\": 0, \"investment\": [1, 2]}]",
        "sites[0].investment",
        "one for each level"
    )]
    public void ABadValueIsRefusedByPlaceAndCause(string key, string place, string cause)
    {
        var path = Put(
            "bad.json",
            $$"""
            {"format": "cohilp-instance", "version": 1, "levels": [{"fixedCost": 1, "attractivenessCost": 1}],
             "customers": [{"id": "c", "x": 0, "y": 0, "demand": [1]}], {{key}}}
            """
        );
        Check.Refused(() => InstanceFile.Read(path), "bad.json", place, cause);
    }

    [Fact]
    public void ABadCellIsRefusedByRowAndColumn()
    {
        Table("customers.csv", "id,lon,lat,demand,ours\nash,11.5,48.1,300,All\nelm,11.6,48.2,420,0");
        Check.Refused(() => Read(), "customers.csv, row 3", "\"ours\"", "from 1");
    }

    [Fact]
    public void ABudgetInTheSettingsCanBeWhatLimitsSizes()
    {
        Table("levels.csv", "fixed_cost,attractiveness_cost,attractiveness_investment\n0,0,3");
        Assert.Equal(90, Read("budget=90").Budget);
        Check.Refused(() => Read("maxNew=1"), "levels.csv, row 2", "no optimum");
        Check.Refused(() => Read("budget=-1"), "--set budget", "negative");
    }

    [Fact]
    public void ASettingThatCustomersOverrideSaysSo()
    {
        Table("customers.csv", "id,lon,lat,demand,theirs\nash,11.5,48.1,300,2\nelm,11.6,48.2,420,");
        Assert.Equal(ChoiceRule.All, Read("choice.theirs=all").Choice.Theirs);
        Warned("choice.theirs does not change the 1 customer");
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.csv")]
    [InlineData("plan.xlsx")]
    public void AResultWithASizeForEachStoreIsAPlan(string file)
    {
        var market = Put(
            "chain.json",
            InstanceGenerator.Chain(new ChainDesign(200, 12) { ChoosesSizes = true, MaxNew = 2 })
        );
        var solved = Cli("solve", market, "--json", "-o", At(file)).Json;
        var scored = Cli("evaluate", market, At(file), "--json").Json;
        Check.Close((double)solved["profit"]!, (double)scored["profit"]!, 1e-14);
        Check.Close(
            (double)scored["baseline"]!["revenue"]!,
            scored["facilities"]!.AsArray().Sum(store => (double?)store!["revenueBefore"])
        );
    }

    [Fact]
    public void AResultWhoseListByLevelWasEditedIsScoredAtThatList()
    {
        var result = Cli("solve", Market, "--json").Json;
        result["attractiveness"]![0] = 3;
        var scored = Cli("evaluate", Market, Put("edited.json", result.ToJsonString()), "--json");
        Assert.Equal(3, (double)scored.Json["facilities"]![0]!["attractiveness"]!);
        Check.Mentions(scored.Errors, "list \"attractiveness\" is used");
    }

    [Fact]
    public void ACflplcrFileKeepsEachCustomersCounts()
    {
        var instance = InstanceFile.ReadCflplcr(Put("mixed.txt", "2 1 1 20\n5 0 0 2 1\n7 1 1 4 3\n2 2\n3 3\n"));
        Assert.Equal([new(2, 1), new CustomerChoice(4, 3)], instance.Customers.Select(customer => customer.Choice));
        Assert.Equal(
            new ChoiceRule(3, 2),
            InstanceFile.ReadCflplcr(Put("alike.txt", "1 1 0 20\n5 0 0 3 2\n2 2\n")).Choice
        );
    }

    [Fact]
    public void OfTwoInstancesInAnHm14FileTheFirstIsRead()
    {
        const string First = "1 1 1\n7\n-4\n-2\n";
        Assert.Equal(7, InstanceFile.ReadHm14(Put("two.data", $"{First}1 1 1\n9\n-5\n-6\n")).Customers[0].Demand[0]);
        Check.Refused(() => InstanceFile.ReadHm14(Put("long.data", $"{First}-3\n")), "line 5", "more lines");
    }

    [Theory]
    [InlineData("3\t9999\tp\tS\r\n0\t0\t5\t\r\n1\t0\t7\t\r\n9\t0\t11\t")]
    [InlineData("2 3\nF 0 0.5 0 1\nF 1 9 0 1\nC 0 0 0 5\nC 1 1 0 7\nC 2 9 0 11\n")]
    public void ACoveringFileNeedsItsRadiusAndItsCount(string text)
    {
        string[] convert =
        [
            "convert",
            Put("cover.txt", text),
            At("cover.json"),
            "--from",
            "covering",
            "--set",
            "maxNew=1",
        ];

        Assert.Contains("--set choice.maxDistance=RADIUS", Cli(convert).Errors, StringComparison.Ordinal);
        Assert.Equal(0, Cli([.. convert, "--set", "choice.maxDistance=1"]).Code);
        Check.Close(12, new AutoSolver().Solve(InstanceFile.Read(At("cover.json"))).Profit);
    }

    [Theory]
    [InlineData("2 2 0\n0 0 5\n", "line 2", "ends before point 2")]
    [InlineData("7\n", "line 1", "to begin with 2 numbers")]
    [InlineData("1 1\nF 0 0 0 3\nC 0 0 0 5\n", "line 2", "cost must be 1")]
    [InlineData("1 1\nF 0 0 0 1\nF 1 0 0 1\n", "line 3", "C number x y demand")]
    public void AFaultInACoveringFileIsNamed(string text, string place, string cause) =>
        Check.Refused(() => InstanceFile.ReadCovering(Put("bad.txt", text)), "bad.txt", place, cause);

    [Fact]
    public void AnHm14FileBecomesALogitMarket()
    {
        var file = Put("hm.data", "2 2 1\n1 3\n-4 -6\n-2 -9\n-8 -3\n");
        Assert.Equal(
            0,
            Cli(
                "convert",
                file,
                At("hm.json"),
                "--from",
                "hm14",
                "--alpha",
                "0.5",
                "--set",
                "maxNew=1",
                "--set",
                "decay.exponent=2"
            ).Code
        );
        Check.Close(
            1.5 + 1 / (1 + Math.Exp(12)),
            new EnumerationSolver().Solve(InstanceFile.Read(At("hm.json"))).Profit
        );
        Check.Refused(
            () => InstanceFile.ReadHm14(Put("bad.data", "1 1 1\n1\n-4\n2\n")),
            "line 4",
            "negative of a cost"
        );
    }

    [Fact]
    public void PolygonsAndABackgroundInAnotherSystemReachTheMap()
    {
        Table(
            "customers.geojson",
            GeoJson(
                null,
                ("\"id\":\"ash\",\"demand\":3", "POLYGON ((11.4 48, 11.6 48, 11.6 48.2, 11.4 48.2, 11.4 48))")
            )
        );
        Table("background.geojson", GeoJson("EPSG:25832", ("", "LINESTRING (500000 5300000, 690000 5330000)")));
        var shapes = Open().Shapes;
        Assert.Equal(5, shapes.Customers[0][0].Length);
        Check.Close(9, shapes.BackgroundLines[0][0].X, 1e-6);
        Check.Mentions(Cli("convert", Market, At("copy.json")).Errors, "no polygons or background");
    }

    [Fact]
    public void ThePlannersExampleSaysWhatTheNewStoresTakeFromOurOwn()
    {
        var example = Repository("instances/sicily-chain");
        var outcome = Cli("solve", example, "--solver", "search", "--set", "maxNew=1");
        Check.Mentions(
            outcome.Output,
            "Today and the plan",
            "from our stores",
            "from outside",
            "revenue today",
            "of a budget of 3,000,000.00"
        );
        var sweep = Cli("sweep", example, "--solver", "enumerate", "--vary", "maxNew=0,1", "--json").Json["results"]!;
        Assert.True((double)sweep[1]!["marketShare"]! > (double)sweep[0]!["marketShare"]!);
    }
}
