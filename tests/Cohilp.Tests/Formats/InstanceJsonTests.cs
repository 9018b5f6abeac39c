using System.Text;
using System.Text.Json;
using Cohilp.Experiments.Studies;
using Cohilp.Formats.Json;
using Cohilp.Formats.Results;
using Json.Schema;
using JsonNode = System.Text.Json.Nodes.JsonNode;

namespace Cohilp.Tests;

public sealed class InstanceJsonTests : Workspace
{
    private const string Valid = """
        {"format":"cohilp-instance","version":1,"distance":{"metric":"great-circle"},
         "levels":[{"fixedCost":20,"attractivenessCost":1},{"fixedCost":60,"attractivenessCost":3}],
         "customers":[{"id":"a","x":10,"y":41,"demand":[12,30]},{"id":"b","x":11,"y":42,"demand":[5,6]}],
         "competitors":[{"id":"r","x":10.5,"y":41.5,"level":2,"attractiveness":25}]}
        """;

    private static readonly JsonSchema InstanceSchema = JsonSchema.FromFile(Repository("schemas/instance.schema.json"));
    private static readonly JsonSchema ResultSchema = JsonSchema.FromFile(Repository("schemas/result.schema.json"));

    [Theory]
    [InlineData("\"fixedCost\":20", "\"fixedcots\":20", "levels[0]", "did you mean \"fixedCost\"", true)]
    [InlineData("\"version\":1", "\"version\":5,\"weather\":5", "version", "newer", true)]
    [InlineData("[12,30]", "[12,-30]", "customers[0].demand[1]", "negative", true)]
    [InlineData("\"id\":\"b\"", "\"id\":7", "customers[1].id", "text", true)]
    [InlineData("great-circle", "manhattan", "distance.metric", "euclidean", true)]
    [InlineData("\"level\":2,", "", "competitors[0]", "\"level\" is missing", true)]
    [InlineData("[12,30]", "[12,1e999]", "customers[0].demand[1]", "finite", false)]
    [InlineData("[12,30]", "[12,NaN]", "line 3", "not valid JSON", false)]
    [InlineData("\"id\":\"b\"", "\"id\":\"a\"", "customers[1].id", "duplicate", false)]
    [InlineData("\"id\":\"b\"", "\"id\":\"\\ud800\"", "bad.json", "not valid", false)]
    [InlineData("\"x\":11", "\"x\":11,\"x\":12", "customers[1]", "twice", false)]
    [InlineData("[5,6]", "[5]", "customers[1].demand", "one for each level", false)]
    [InlineData("\"level\":2", "\"level\":3", "competitors[0].level", "out of range", false)]
    [InlineData("\"y\":42", "\"y\":200", "customers[1].y", "latitude", false)]
    [InlineData(
        "1},{",
        "1,\"maxAttractiveness\":10},{\"maxAttractiveness\":9,",
        "levels[1].maxAttractiveness",
        "must not fall",
        false
    )]
    [InlineData(":20,", ":20,\"minOpen\":2,\"maxOpen\":1,", "levels[0].maxOpen", "below the minimum", false)]
    [InlineData(
        ":20,",
        ":20,\"minAttractiveness\":5,\"maxAttractiveness\":4,",
        "levels[0].maxAttractiveness",
        "below the minimum",
        false
    )]
    [InlineData(
        "\"competitors\"",
        "\"sites\":[{\"id\":\"s\",\"x\":10,\"y\":41,\"open\":1,\"levels\":[2]}],\"competitors\"",
        "sites[0].open",
        "does not allow",
        false
    )]
    [InlineData(
        "\"great-circle\"",
        "\"matrix\",\"sites\":[[1,2]],\"competitors\":[[1],[2]]",
        "distance.sites",
        "each of the 2 customers",
        false
    )]
    [InlineData("Cost\":3", "Cost\":0", "levels[1].attractivenessCost", "no optimum", false)]
    public void BadInputNamesTheFileThePlaceAndTheCause(
        string from,
        string to,
        string place,
        string cause,
        bool isShape
    )
    {
        var text = Valid.Replace(from, to, StringComparison.Ordinal);
        var outcome = Cli("solve", Put("bad.json", text), "--json");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Check.Mentions(outcome.Errors, "bad.json", place, cause);
        Assert.False(isShape && Conforms(InstanceSchema, text));
    }

    [Fact]
    public void AnyUnicodeEncodingReadsTheSame()
    {
        var expected = InstanceFile.ToJson(InstanceFile.Read(Put("a.json", Valid)));
        foreach (
            var encoding in new[]
            {
                new UTF8Encoding(true),
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.UTF32,
            }
        )
        {
            File.WriteAllText(At("a.json"), Valid.ReplaceLineEndings("\r\n"), encoding);
            Assert.Equal(expected, InstanceFile.ToJson(InstanceFile.Read(At("a.json"))));
        }
    }

    [Fact]
    public void WhatIsWrittenMeetsTheSchemas()
    {
        Assert.True(Conforms(InstanceSchema, Valid));
        for (var seed = 0; seed < 40; seed++)
        {
            var instance = RandomInstances.Tiny(seed);
            Assert.True(Conforms(InstanceSchema, InstanceFile.ToJson(instance)), $"seed {seed}");
            Assert.True(
                Conforms(ResultSchema, ResultFile.ToJson(instance, new BranchAndBoundSolver().Solve(instance))),
                $"seed {seed}"
            );
        }
    }

    [Fact]
    public void VersionOneFilesAlwaysOpen()
    {
        string Fixture(string name) => Repository($"tests/fixtures/v1/{name}");
        var instance = InstanceFile.Read(Fixture("instance.json"));
        Assert.True(
            Conforms(InstanceSchema, File.ReadAllText(Fixture("instance.json")))
                && Conforms(ResultSchema, File.ReadAllText(Fixture("result.json")))
        );
        Check.Each(["instance.xlsx", "tables"], name =>
            Assert.Equal(InstanceFile.ToJson(instance), InstanceFile.ToJson(InstanceFile.Read(Fixture(name))))
        );
        Check.Close(
            JsonValue.ReadFile(Fixture("result.json"), ResultJson.ReadStored).Profit,
            new Evaluator(instance).Evaluate(ResultFile.ReadPlan(Fixture("result.json"))).Profit
        );

        // Nothing is left to run, so the hash and the settings still match.
        Assert.Equal(
            0,
            new Study(Fixture("study"), [instance], [new BranchAndBoundSolver(), Annealer.Sarad()], runs: 2).Run()
        );
        Assert.Equal(3, new StudyResults(Fixture("study")).Runs.Length);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("reply")]
    public void VersionTwoFilesAlwaysOpen(string market)
    {
        string Fixture(string name) => Repository($"tests/fixtures/v2/{market}/{name}");
        var stored = File.ReadAllText(Fixture("instance.json"));
        var instance = InstanceFile.Read(Fixture("instance.json"));
        Assert.True(Conforms(InstanceSchema, stored));
        Assert.True(Conforms(ResultSchema, File.ReadAllText(Fixture("result.json"))));
        Check.Each(["instance.json", "instance.xlsx", "tables"], name =>
            Assert.True(
                JsonNode.DeepEquals(
                    JsonNode.Parse(stored),
                    JsonNode.Parse(InstanceFile.ToJson(InstanceFile.Read(Fixture(name))))
                ),
                name
            )
        );
        Check.Close(
            JsonValue.ReadFile(Fixture("result.json"), ResultJson.ReadStored).Profit,
            new Evaluator(instance).Evaluate(ResultFile.ReadPlan(Fixture("result.json"))).Profit
        );

        var study = new Study(Fixture("study"), [instance], [new BranchAndBoundSolver(), new SearchSolver()], runs: 2);
        Assert.Equal(0, study.Run());
        Assert.Equal(3, new StudyResults(Fixture("study")).Runs.Length);
    }

    [Fact]
    public void ReadsCflplcrFiles()
    {
        const string file = "2\t1\t1\t50\n100 0 0 1 1\n300 6 0 1 1\n2 0\n4 0\n";
        Assert.Equal(0, Cli("convert", Put("b.txt", file), At("b.json"), "--from", "cflplcr").Code);
        Check.Close(100 * 0.8 + 300 * 0.2 - 50, (double?)Cli("solve", At("b.json"), "--json").Json["profit"]);
        Check.Refused(
            () => InstanceFile.ReadCflplcr(Put("b.txt", file.Replace("6 0 1", "6 0 0", StringComparison.Ordinal))),
            "b.txt",
            "line 3",
            "not a count from 1"
        );
        Check.Refused(() => InstanceFile.ReadCflplcr(Put("b.txt", file[..^4])), "ends before competitor 1");
    }

    private static bool Conforms(JsonSchema schema, string json) =>
        schema.Evaluate(JsonDocument.Parse(json).RootElement).IsValid;
}
