using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace Cohilp.Tests;

public sealed class CommandTests : TableWorkspace
{
    private static readonly string Small = Repository("instances/small/8.1.json");

    [Fact]
    public void TheHelpOfSolveListsTheCommonOptionsFirst()
    {
        var lines = Cli("solve", "--help").Output.Split('\n').Select(line => line.Trim());
        var options = lines.Where(line => line.StartsWith('-')).Select(line => line.Split(' ')[0]);
        Assert.Equal(["-o,", "--report", "--json", "--set", "--time-limit"], options.Take(5));
    }

    [Fact]
    public void AResultServesAsAPlanAndAsAStart()
    {
        var solved = Cli("solve", Small, "--json", "--output", At("result.json"));
        Assert.Equal(
            (0, "", "optimal", solved.Output),
            (solved.Code, solved.Errors, (string?)solved.Json["status"], File.ReadAllText(At("result.json")))
        );
        var evaluated = Cli("evaluate", Small, At("result.json"), "--json").Json;
        Assert.Equal(
            ((double?)solved.Json["profit"], "feasible", null),
            ((double?)evaluated["profit"], (string?)evaluated["status"], evaluated["bound"])
        );
        Assert.Equal(
            (double?)solved.Json["profit"],
            (double?)
                Cli(
                    "solve",
                    Small,
                    "--solver",
                    "bnb",
                    "--time-limit",
                    "0",
                    "--start",
                    At("result.json"),
                    "--json"
                ).Json["profit"]
        );
        Check.Mentions(
            Cli("evaluate", Small, Put("plan.json", """{"facilities":[{"site":"zz","level":1}]}""")).Errors,
            "plan.json: facilities[0]",
            "\"zz\""
        );
    }

    [Fact]
    public void NoPlanExitsWithThreeAndStillPrints()
    {
        var outcome = Cli("solve", Small, "--set", "levels.1.minOpen=9", "--json", "--report", At("none.html"));
        Assert.Equal((3, "infeasible", null), (outcome.Code, (string?)outcome.Json["status"], outcome.Json["profit"]));
        Assert.Equal(3, Cli("compare", Small, "--set", "minOpen1=9").Code);
    }

    [Theory]
    [InlineData("", "name a command")]
    [InlineData("slove", "did you mean solve")]
    [InlineData("solve", "argument")]
    [InlineData("solve missing.json", "no such file")]
    [InlineData("solve FILE --solver bbn", "did you mean bnb")]
    [InlineData("solve FILE --time-limt 5", "did you mean --time-limit")]
    [InlineData("solve FILE --gap 1,5", "--gap needs")]
    [InlineData("solve FILE --time-limit NaN", "--time-limit needs")]
    [InlineData("solve FILE --threads 0", "at least 1")]
    [InlineData("solve FILE --output plan.txt", "must end in")]
    [InlineData("solve FILE --output FILE", "this is the input")]
    [InlineData("solve FILE --solver sarad --cooling 2", "cooling")]
    [InlineData("compare FILE --jsno", "did you mean --json")]
    [InlineData("sweep FILE --vary decay.exponent=2,-1", "negative")]
    [InlineData("sweep FILE --vary levels.3.maxOpen=1", "unknown key")]
    [InlineData("generate --problem 30.1", "no problem 30.1")]
    [InlineData("generate --customers 9999999", "250,000")]
    [InlineData("export FILE model.mps", ".lp or .gms or .nl")]
    [InlineData("study run never --instances FILE --shard 0/2", "--shard needs")]
    [InlineData("study report never", "no runs")]
    public void BadUsageExitsWithTwoAndOneLine(string line, string cause)
    {
        var outcome = Cli([
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "FILE" ? Small : word),
        ]);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Check.Mentions(
            Assert.Single(outcome.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)),
            "error: ",
            cause
        );
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void NothingDependsOnTheLocale(string culture)
    {
        string Everything(CultureInfo under)
        {
            CultureInfo.CurrentCulture = under;
            var folder = Folder((_, text) => text.Replace("id,", "ID,", StringComparison.Ordinal));
            Cli("export", folder, At("model.lp"));
            Cli("solve", folder, "--seed", "-3", "--output", At("plan.csv"));
            var result = Cli(
                "solve",
                folder,
                "--solver",
                "SASCAD",
                "--gap",
                "0.001",
                "--set",
                "hierarchy=INCLUSIVE",
                "--json"
            )
                .Json.AsObject();
            result.Remove("seconds");
            return result
                + File.ReadAllText(At("model.lp"))
                + File.ReadAllText(At("plan.csv"))
                + Cli("generate", "--layout", "UNIFORM").Output
                + Cli("sweep", folder, "--vary", "decay.exponent=1.5,2").Output;
        }

        Assert.Equal(Everything(CultureInfo.InvariantCulture), Everything(CultureInfo.GetCultureInfo(culture)));
    }

    [Fact]
    public void ResultsGoOutAsTablesAndMapsWithTextKeptAsText()
    {
        var folder = Folder((_, text) => text.Replace("B,", "=B1,", StringComparison.Ordinal));
        Check.Each(["plan.csv", "plan.xlsx", "plan.geojson"], file =>
            Assert.Equal(0, Cli("solve", folder, "--output", At(file)).Code)
        );
        Check.Mentions(File.ReadAllText(At("plan.csv")), "closing_loss", "\n'=B1,29.1,41.05,1,express,");
        Check.Mentions(File.ReadAllText(At("plan.customers.csv")), "store1,competitor1,share1", "\n0607.10,");
        Check.Mentions(File.ReadAllText(At("plan.summary.csv")), "market_share,0.");

        using var workbook = new XLWorkbook(At("plan.xlsx"));
        Assert.False(workbook.Worksheet("facilities").CellsUsed().Single(cell => cell.GetString() == "=B1").HasFormula);
        var store = JsonNode.Parse(File.ReadAllText(At("plan.geojson")))!["features"]!
            .AsArray()
            .Single(feature => (string?)feature!["properties"]!["id"] == "=B1")!;
        Assert.Equal("[29.1,41.05]", store["geometry"]!["coordinates"]!.ToJsonString());
    }

    [Fact]
    public void ASweepSolvesEachValueAndNamesTheSitesThatStay()
    {
        var sweep = Cli("sweep", Folder(), "--vary", "levels.supermarket.fixed_cost=100,1e9", "--json").Json;
        var plans = sweep["results"]!
            .AsArray()
            .Select(result => result!["facilities"]!.AsArray().Select(facility => (string?)facility!["site"]))
            .ToArray();
        Assert.Equal(plans[0].Intersect(plans[1]), sweep["sitesInEveryPlan"]!.AsArray().Select(site => (string?)site));
        Assert.NotEqual(plans[0], plans[1]);
        Assert.Equal(
            (double?)Cli("solve", At("market"), "--set", "fixedCost2=100", "--json").Json["profit"],
            (double?)sweep["results"]![0]!["profit"]
        );
        Assert.Null(sweep["results"]![1]!["attractiveness"]![1]);
    }

    [Fact]
    public void CompareTakesAFolderAndTheRealExampleOpensBothLevels()
    {
        Assert.Equal(
            10,
            Cli("compare", Repository("instances/small"), "--solvers", "sarad:exact", "--runs", "1", "--json").Json[
                "instances"
            ]!
                .AsArray()
                .Count
        );
        var sicily = Cli("solve", Repository("instances/sicily"), "--solver", "bnb", "--json");
        Assert.Equal("optimal", (string?)sicily.Json["status"]);
        Assert.DoesNotContain("warning", sicily.Errors, StringComparison.Ordinal);
        Check.Each(sicily.Json["attractiveness"]!.AsArray(), Assert.NotNull);
    }
}
