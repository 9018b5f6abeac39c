using System.Text.Json.Nodes;

namespace Cohilp.Tests;

/// <summary><c>evaluate</c> with changes scores what the same market, edited by hand, would.</summary>
public sealed class WhatIfTests : Workspace
{
    private static readonly InstanceParts Town = new(
        [new Level(10, 1) { MinAttractiveness = 5, MaxAttractiveness = 5 }],
        [new("a", new(10, 50), [100]), new("b", new(12, 51), [200]), new("c", new(14, 50), [150])]
    )
    {
        Sites =
        [
            new("old", new(10, 51)) { Open = 1, ClosingCost = 7 },
            new("main, east", new(14, 51))
            {
                Open = 1,
                MayClose = true,
                ClosingCost = 3,
            },
            new("moved", new(11, 50)) { Replaces = "old" },
            new("plot", new(13, 50)),
        ],
        Competitors = [new("r", new(12, 50), 1, 8)],
        Choice = new ChoiceRule(ChoiceRule.All, ChoiceRule.All, 0.1),
    };

    [Fact]
    public void WithoutAPlanItScoresToday() =>
        Check.Close(Profit(Town, (0, 5), (1, 5)), (double)Evaluate(Town)["profit"]!);

    [Fact]
    public void AStoreOpensAtASiteOrAtCoordinates()
    {
        var result = Evaluate(Town, "--open", "13,50,size=9");

        Check.Close(Profit(Town, (0, 5), (1, 5), (3, 9)), (double)result["profit"]!);
        Check.Close((double)result["profit"]!, (double)Evaluate(Town, "--open", "plot,level=1,size=9")["profit"]!);
        Assert.Equal("new-1", (string)result["facilities"]![2]!["site"]!);
    }

    [Fact]
    public void AMoveAResizeAndAClosureShowBeforeAndAfter()
    {
        var result = Evaluate(Town, "--open", "moved", "--resize", "main, east,size=20");
        var closed = Evaluate(Town, "--close", "main, east");

        Check.Close(
            Profit(
                Town with
                {
                    Sites = [.. Town.Sites!.Value.Select(site => site with { ClosingCost = 0 })],
                },
                (2, 5),
                (1, 20)
            ),
            (double)result["profit"]!
        );
        Assert.Equal(["moves", "grows"], result["changes"]!.AsArray().Select(change => (string)change!["change"]!));
        Check.Close(Profit(Town, (0, 5), (1, 5)), (double)result["baseline"]!["profit"]!);
        Assert.Equal(("main, east", 3.0), ((string)closed["closed"]![0]!, (double)closed["closingCost"]!));
        Check.Close(Profit(Town, (0, 5)), (double)closed["profit"]!);
    }

    [Fact]
    public void RivalsComeAndGoButTodayStaysToday()
    {
        var result = Evaluate(Town, "--remove-rival", "r", "--add-rival", "plot,size=30");

        Check.Close(
            Profit(Town with { Competitors = [new("n", new(13, 50), 1, 30)] }, (0, 5), (1, 5)),
            (double)result["profit"]!
        );
        Check.Close(Profit(Town, (0, 5), (1, 5)), (double)result["baseline"]!["profit"]!);
    }

    [Fact]
    public void ATableOfDistancesServesItsOwnPlacesOnly()
    {
        var parts = Town with
        {
            Distances = Distances.Matrix(
                [
                    [1, 5, 2, 4],
                    [3, 3, 1, 2],
                    [6, 1, 4, 1],
                ],
                [
                    [2],
                    [1],
                    [2],
                ]
            ),
        };
        var edited = parts with
        {
            Competitors = [new("n", null, 1, 30)],
            Distances = Distances.Matrix(
                parts.Distances.ToSites.Select(row => row.AsEnumerable()),
                [
                    [4],
                    [2],
                    [1],
                ]
            ),
        };
        var result = Evaluate(
            parts,
            "--remove-rival",
            "r",
            "--add-rival",
            "plot,size=30",
            "--resize",
            "main, east,size=2"
        );

        Check.Close(Profit(edited, (0, 5), (1, 2)), (double)result["profit"]!);
        Check.Mentions(
            Cli("evaluate", At("m.json"), "--open", "13,50").Errors,
            "--open 13,50",
            "has none to a new place"
        );
    }

    [Fact]
    public void EveryBrokenRuleIsNamed()
    {
        var parts = Town with
        {
            MaxNew = 0,
            Spacing = 2,
            MaxLoss = 0.01,
            StoreRules = [new("no plot") { Sites = ["plot"], Max = 0 }],
        };
        string[] reasons =
        [
            "maxNew is 0",
            "\"no plot\" asks for at most 0, but the plan has 1",
            "1.41421 apart",
            "\"main, east\" loses",
        ];
        var broken = Evaluate(parts, "--open", "plot", "--close", "old")["brokenRules"]!.AsArray();
        var plan = Put(
            "plan.json",
            """{"facilities":[{"site":"old","level":1},{"site":"main, east","level":1},{"site":"plot","level":1}]}"""
        );
        var refusal = Cli("evaluate", At("m.json"), plan);

        Check.Mentions(
            string.Join('\n', broken.Select(rule => (string)rule!)),
            [.. reasons[..3], "\"old\" may not close"]
        );
        Assert.Equal(2, refusal.Code);
        Check.Mentions(refusal.Errors, reasons);
    }

    [Theory]
    [InlineData("--open", "plod", "did you mean \"plot\"")]
    [InlineData("--open", "old", "has a store already")]
    [InlineData("--open", "50,13", "the other way round")]
    [InlineData("--open", "plot,level=3", "the levels are 1")]
    [InlineData("--open", "plot,area=3", "\"area\" is unknown")]
    [InlineData("--close", "plot", "has no store")]
    [InlineData("--resize", "old", "add ,size=A")]
    [InlineData("--add-rival", "plot,size=-1", "at least 0")]
    [InlineData("--remove-rival", "old", "no competitor \"old\"")]
    public void AChangeThatCannotBeMadeSaysWhy(string option, string value, string cause)
    {
        var outcome = Cli("evaluate", Put("m.json", new Instance(Town)), option, value);

        Assert.Equal(2, outcome.Code);
        Check.Mentions(outcome.Errors, $"{option} {value}", cause);
    }

    private static double Profit(InstanceParts parts, params (int Site, double Size)[] stores) =>
        PlainModel.Profit(
            new Instance(parts),
            [.. stores.Select(store => new PlainModel.Store(store.Site, 1, store.Size))]
        );

    private JsonNode Evaluate(InstanceParts parts, params string[] changes)
    {
        var outcome = Cli(["evaluate", Put("m.json", new Instance(parts)), "--json", .. changes]);
        Assert.True(outcome.Code == 0, outcome.Errors);
        return outcome.Json;
    }
}
