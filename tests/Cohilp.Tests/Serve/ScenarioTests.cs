using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using static Cohilp.Tests.MapClient;

namespace Cohilp.Tests;

/// <summary>A scenario keeps its meaning, and all that is said of it is true.</summary>
public sealed class ScenarioTests : ServedWorkspace
{
    private const string Steps = """
        {"kind":"open","as":"a","x":-29.88,"y":40.06,"size":20}, {"kind":"move","name":"Old Town","x":-29.95,"y":40.05},
        {"kind":"open","name":"Plot 3"}, {"kind":"resize","name":"Plot 3","size":9}, {"kind":"open","name":"Plot 4"},
        {"kind":"addRival","as":"b","x":-29.9,"y":40.03,"size":5}, {"kind":"removeRival","name":"Otter Hill"}
        """;

    [Fact]
    public async Task AWhatIfHasTheFiguresOfTheCommandLineAndItsExportsScoreTheSame()
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        var outcome = await client.Outcome(Scenario(Steps));
        var expected = ProfitOf(
            "evaluate",
            "--open=-29.88,40.06,size=20",
            "--move=Old Town,to=-29.95,40.05",
            "--open=Plot 3,size=9",
            "--open=Plot 4",
            "--add-rival=-29.9,40.03,size=5",
            "--remove-rival=Otter Hill"
        );
        Check.Close(expected, (double)outcome["profit"]!);
        Assert.Equal(
            "the plan has 3 new stores, but the limit on new stores is 2",
            (string?)outcome["brokenRules"]![0]
        );
        var withoutUs = ProfitOf("evaluate", "--add-rival=-29.9,40.03,size=5", "--remove-rival=Otter Hill");
        Check.Close(withoutUs - ProfitOf("evaluate"), (double)outcome["byRivals"]!);

        await ZipFile.ExtractToDirectoryAsync(
            new MemoryStream(await client.Export(Scenario(Steps), "zip")),
            At("export")
        );
        Check.Close(
            expected,
            (double)Cli("evaluate", At("export/instance.json"), At("export/plan.json"), "--json").Json["profit"]!
        );
    }

    [Fact]
    public async Task EveryExportTellsTheWholeStoryInAReadersWords()
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        var scenario = Scenario(Steps + """,{"kind":"limit","name":"spacing","size":0.1}""");
        async Task<string> Text(string extension) => Encoding.UTF8.GetString(await client.Export(scenario, extension));
        await ZipFile.ExtractToDirectoryAsync(new MemoryStream(await client.Export(scenario, "zip")), At("export"));
        using var workbook = new ClosedXML.Excel.XLWorkbook(new MemoryStream(await client.Export(scenario, "xlsx")));
        string[] stories =
        [
            System.Net.WebUtility.HtmlDecode((await Text("html")).Split("<script")[0]),
            string.Join(
                ' ',
                JsonNode.Parse(await Text("geojson"))!["scenario"]!.AsObject().SelectMany(part => part.Value!.AsArray())
            ),
            string.Join(' ', workbook.Worksheet("scenario").CellsUsed().Select(cell => cell.GetString())),
            await File.ReadAllTextAsync(At("export/scenario.txt")),
        ];
        Check.Each(stories, story =>
        {
            Check.Mentions(
                story,
                "Board",
                $"{DateTime.Now.Year}",
                "Otter Hill closes",
                "by the rivals' doing",
                "Move Old Town to",
                "The spacing is 0.1",
                "the limit on new stores is 2"
            );
            Check.Each(["new-1", "rival-1", "-moved", "maxNew", "No rule", At("")], (string word) =>
                Assert.DoesNotContain(word, story)
            );
        });
    }

    [Theory]
    [InlineData("""{"kind":"close","name":"Old Twon"}""", "did you mean \"Old Town\"")]
    [InlineData("""{"kind":"open","as":"a","x":5,"y":5}""", "no road")]
    [InlineData("""{"kind":"open","name":"Plot 1","size":-1}""", "attractiveness")]
    [InlineData("""{"kind":"open","name":"Plot 1","level":"palace"}""", "no level")]
    [InlineData("""{"kind":"move","name":"Old Town"}""", "lacks")]
    [InlineData("""{"kind":"limit","name":"maxNew","size":-1}""", "maxNew")]
    public async Task AStepThatDoesNotFitIsNamedAndTheRestStillCount(string step, string cause)
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        var outcome = await client.Outcome(
            Scenario($$"""{"kind":"open","name":"Plot 3"},{{step}},{"kind":"open","name":"Plot 4"}""")
        );
        Check.Mentions((string)outcome["steps"]![1]!["fault"]!, cause);
        Check.Close(ProfitOf("evaluate", "--open=Plot 3", "--open=Plot 4"), (double)outcome["profit"]!);
    }

    [Fact]
    public async Task ASolveKeepsEveryStepByHandAndAPinFollowsItsStore()
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        var free = await client.Outcome(await client.Solved(Scenario("")));
        Check.Close(ProfitOf("solve"), (double)free["profit"]!);
        Assert.StartsWith("This plan is proved optimal", (string?)free["proof"]);

        var banned = Stores(free).Except(Stores(await client.Outcome(Scenario("")))).First();
        var steps = $$"""
            {"kind":"close","name":"Old Town"}, {"kind":"pin","name":"Plot 8"}, {"kind":"open","name":"Plot 8"},
            {"kind":"move","name":"Plot 8","x":-29.84,"y":40.02}, {"kind":"resize","name":"Plot 8","size":3}, {"kind":"ban","name":"{{banned}}"}
            """;
        var held = await client.Outcome(await client.Solved(Scenario(steps)));
        Assert.Empty(Stores(held).Intersect(["Old Town", banned]));
        var store = held["stores"]!.AsArray().Single(one => (string?)one!["id"] == "Plot 8")!;
        Assert.Equal((-29.84, 3.0), ((double)store["x"]!, (double)store["size"]!));
        Check.Mentions((string)held["proof"]!, "proved optimal", "keep the steps taken by hand");
    }

    [Fact]
    public async Task APlanThatSpendsItsBudgetIsStillScoredUnderALowerOne()
    {
        using var server = Serve(Repository("instances/sicily-chain"));
        using var client = await Open(server);
        var solved = await client.Solved(Scenario(""));
        Assert.Empty((await client.Outcome(solved))["brokenRules"]!.AsArray());

        solved["steps"]!.AsArray().Add(JsonNode.Parse("""{"kind":"limit","name":"budget","size":2000000}"""));
        var over = await client.Outcome(solved);
        Assert.Null(over["proof"]);
        Check.Mentions((string)over["brokenRules"]![0]!, "the budget is 2,000,000");
        Assert.InRange((double)(await client.Outcome(await client.Solved(solved)))["investment"]!, 1e6, 2e6 + 1e-3);
    }

    [Fact]
    public async Task ARunThatIsStoppedAtOnceGivesNoWorsePlanThanIsShown()
    {
        using var server = Serve(Put("large.json", InstanceGenerator.Market(new MarketDesign(3000) { Sites = 1500 })));
        using var client = await Open(server);
        var (scenario, profit) = (Scenario(""), 0.0);
        foreach (var waitsForAPlan in new[] { true, false })
        {
            var job = Guid.NewGuid();
            using var answer = await client.BeginSolve(scenario, job);
            using var lines = new StreamReader(await answer.Content.ReadAsStreamAsync());
            while (
                JsonNode.Parse((await lines.ReadLineAsync())!)!["progress"]!["stores"]!.AsArray().Count == 0
                && waitsForAPlan
            ) { }

            await client.Do("DELETE", $"api/solves/{job}");
            var best = JsonNode.Parse((await lines.ReadToEndAsync()).Trim().Split('\n')[^1])!["result"]!["plans"]![0]!;
            Assert.False((bool)best["isProved"]!);
            Assert.InRange((double)best["profit"]!, profit * (1 - 1e-9), double.MaxValue);
            (scenario, profit) = (await client.Adopt(scenario, best), (double)best["profit"]!);
            Check.Close(profit, (double)(await client.Outcome(scenario))["profit"]!);
        }
    }

    [Fact]
    public async Task ASavedPlanOutlastsNewStoresLevelsAndCustomers()
    {
        Put(
            "town/settings.csv",
            "key,value\nchoice.ours,all\nchoice.theirs,all\nmaxNew,2\ngrid.step,1.5\ngrid.attractiveness,20\nroads.file,none\n"
        );
        Put("town/levels.csv", "name,fixed_cost,attractiveness_cost\nstore,9000,100\n");
        Put("town/customers.csv", "id,lon,lat,demand1\nash,-29.9,40.05,900000\nelm,-29.85,40.02,700000\n");
        Put("town/sites.csv", "id,lon,lat,open,attractiveness\n");
        using var server = Serve(Town);
        using var client = await Open(server);
        var solved = await client.Solved(Scenario(""));
        var before = await client.Outcome(solved);

        Put("town/levels.csv", "name,fixed_cost,attractiveness_cost\nkiosk,10,1\nstore,9000,100\n");
        Put(
            "town/customers.csv",
            "id,lon,lat,demand1,demand2\nash,-29.9,40.05,900000,0\nelm,-29.85,40.02,700000,0\nwest,-30.05,40.09,5,0\n"
        );
        Put("town/sites.csv", "id,lon,lat,open,attractiveness\nDock,-29.95,40.03,kiosk,2\n");
        await client.ReadAgain("""{"competitors.default.level":"store"}""");
        var after = await client.Outcome(solved);
        static IEnumerable<(double, double, double)> Shapes(JsonNode outcome, int level) =>
            outcome["stores"]!
                .AsArray()
                .Where(store => (int)store!["level"]! == level)
                .Select(store => ((double)store!["x"]!, (double)store["y"]!, (double)store["size"]!));
        Assert.Equal(2, Shapes(before, 1).Count());
        Assert.Equal(Shapes(before, 1).Order(), Shapes(after, 2).Order());
        Assert.Contains("Dock", Stores(after));
        Assert.Null(after["proof"]);
    }

    [Fact]
    public async Task ScenariosSurviveEachOtherADamagedFileAndAMoveOfTheFolder()
    {
        var files = Directory.GetFileSystemEntries(Town).Select(Path.GetFileName).Order().ToArray();
        using (var server = Serve(Town))
        {
            using var client = await Open(server);
            await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => client.Save("../A", Scenario(Steps))));
            await client.Do(
                "POST",
                $"{client.Reading}/import?name=a.json",
                await client.Export(Scenario(Steps), "json")
            );
        }

        var folder = Directory.GetDirectories(At("workspace"), "scenarios", SearchOption.AllDirectories).Single();
        await File.WriteAllTextAsync(Path.Combine(folder, "cut.json"), "{");
        Directory.Move(Town, At("moved"));
        await File.AppendAllTextAsync(At("moved/settings.csv"), "roads.cache,none\n");
        using var restarted = Serve(At("moved"));
        using var again = await Open(restarted);
        Assert.Equal(["../A", "../A (2)", "Board"], (await again.Saved()).Select(entry => (string?)entry!["name"]));
        Check.Mentions((string)(await again.Json("GET", $"{again.Reading}/scenarios"))["faults"]![0]!, "cut.json");
        Assert.Equal(files, Directory.GetFileSystemEntries(At("moved")).Select(Path.GetFileName).Order());
    }

    // The profits are those that the release which saved these files showed for them.
    [Theory]
    [InlineData("by-hand", "riverside", "{}", 13449323.524935625)]
    [InlineData("solved-and-changed", "riverside", "{}", 22114215.147303812)]
    [InlineData("solved-with-sizes", "sicily-chain", "{}", 3018125.0625771717)]
    [InlineData("on-a-grid", "riverside", """{"grid.step":"1","grid.attractiveness":"20"}""", 21283085.847336188)]
    public async Task AScenarioOfVersionOneOpensWhole(string name, string market, string settings, double profit)
    {
        using var server = Serve(market == "riverside" ? Town : Repository($"instances/{market}"));
        using var client = await Open(server);
        await client.ReadAgain(settings);
        var home = Directory.GetDirectories(At("workspace"), "path-*").Single();
        var text = await File.ReadAllTextAsync(Repository($"tests/fixtures/scenarios/{name}.json"));
        Put(Path.Combine(home, "scenarios", "old.json"), text.Replace("Mill Road", Hostile));

        var outcome = await client.Outcome(Assert.Single(await client.Saved())!["scenario"]!);
        Assert.All(outcome["steps"]!.AsArray(), step => Assert.Null(step!["fault"]));
        Check.Close(profit, (double)outcome["profit"]!);
        Assert.Empty(outcome["brokenRules"]!.AsArray());
    }

    [Fact]
    public async Task ATradeAreaEnclosesTheShareThatItStates()
    {
        using var server = Serve(Town);
        using var client = await Open(server);
        var market = InstanceFile.Read(Town, new Dictionary<string, string> { ["roads.cache"] = "none" });
        var spent = new WhatIf(market).Explain().Details.Spending.CustomersOf([0]).Single();
        var areas = (await client.Json("POST", $"{client.Reading}/areas?store=Old Town", """{"steps":[]}"""))[
            "trade"
        ]!.AsArray();
        foreach (var (area, least) in areas.Zip([0.6, 0.8]))
        {
            var corners = area!["outline"]!
                .AsArray()
                .Select(number => (double)number!)
                .Chunk(2)
                .Select(corner => new NetTopologySuite.Geometries.Coordinate(corner[0], corner[1]));
            var polygon = new NetTopologySuite.Geometries.Polygon(new([.. corners]));
            var inside = spent.Where(one =>
                market.Customers[one.Customer].Location is var (x, y)
                && polygon.Covers(new NetTopologySuite.Geometries.Point(x, y))
            );
            Check.Close(inside.Sum(one => one.Amount) / spent.Sum(one => one.Amount), (double)area["share"]!);
            Assert.InRange((double)area["share"]!, least, least + 0.05);
        }
    }

    private static IEnumerable<string> Stores(JsonNode outcome) =>
        outcome["stores"]!.AsArray().Select(store => (string)store!["id"]!);
}
