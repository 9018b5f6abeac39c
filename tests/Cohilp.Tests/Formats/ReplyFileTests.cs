namespace Cohilp.Tests;

/// <summary>A competitor who replies, in instances, results and benchmark files.</summary>
public sealed class ReplyFileTests : ShopWorkspace
{
    private static readonly string[] Replying =
    [
        "--set=shop.minAttractiveness=9",
        "--set=shop.maxAttractiveness=9",
        "--set=reaction.stores=1",
        "--set=reaction.attractiveness=12",
    ];

    [Theory]
    [InlineData(".json")]
    [InlineData(".xlsx")]
    [InlineData("")]
    public void AReactionSurvivesConversion(string extension)
    {
        var instance = PlainReplies.Tiny(5);
        Assert.Equal(instance.Reaction, InstanceFile.Read(Put($"copy{extension}", instance)).Reaction);
        Check.Mentions(InstanceFile.ToJson(instance), "\"version\": 2");
        Assert.True(Check.MeetsSchema("instance", InstanceFile.ToJson(instance)));
    }

    [Fact]
    public void SettingsGiveAReactionWholeOrNotAtAll()
    {
        Assert.Equal(
            new Reaction(2, 1, 7),
            Read("reaction.stores=2", "reaction.level=shop", "reaction.attractiveness=7").Reaction
        );
        Check.Refused(() => Read("reaction.stores=2"), "reaction.attractiveness");
        Check.Refused(
            () => Read("reaction.stores=2", "reaction.attractiveness=7", "reaction.level=3"),
            "reaction.level",
            "shop"
        );
        Check.Refused(() => Read("reaction.stores=-1", "reaction.attractiveness=7"), "reaction.stores");
    }

    [Fact]
    public void AResultHasTheReplyAndWhatItTakes()
    {
        var outcome = Cli(["solve", Market, "--json", .. Replying]);
        var result = outcome.Json;
        Assert.True(Check.MeetsSchema("result", outcome.Output));
        Assert.Single(result["reply"]!.AsArray());
        Assert.True((bool)result["replyProved"]!);
        Assert.True((double)result["profitBeforeReply"]! > (double)result["profit"]!);
        Assert.True((double)result["ignoringReply"]!["profit"]! <= (double)result["profit"]!);
        var lost = result["facilities"]!
            .AsArray()
            .Sum(store => (double)store!["revenueBeforeReply"]! - (double)store["revenue"]!);
        Check.Close((double)result["profitBeforeReply"]! - (double)result["profit"]!, lost);
    }

    [Fact]
    public void EvaluateShowsTheReplyOnTheScreenTheMapAndInGeoJson()
    {
        var plan = Put("plan.json", """{"facilities": [{"site": "dock", "level": 1}]}""");
        var outcome = Cli([
            "evaluate",
            Market,
            plan,
            "--report",
            At("plan.html"),
            "-o",
            At("plan.geojson"),
            .. Replying,
        ]);
        Check.Mentions(outcome.Output, "worst reply opens at", "Stores that suffer");
        Check.Mentions(File.ReadAllText(At("plan.html")), "worst reply opens at", "Stores that suffer");
        Assert.Matches("\"kind\": ?\"reply\"", File.ReadAllText(At("plan.geojson")));
    }

    [Fact]
    public void GuosFormatIsALogitMarketWithItsOwnSites()
    {
        var instance = InstanceFile.ReadLeader(
            Put("pair.csv", "2,1, # demand points, # candidate sites\n1,2,7\n3,4,5\n8,9\n")
        );
        Assert.Equal([7, 5], instance.Customers.Select(customer => customer.Demand[0]));
        Assert.Equal(new Point(8, 9), instance.Sites.Single().Location);
        Assert.Equal((DecayFunction.Exponential, 0.1), (instance.Decay.Function, instance.Decay.Exponent));
    }

    [Fact]
    public void BiesingersFormatHasASiteAtEachCustomer()
    {
        var path = Put("two", "invented\n2 points: facilities and clients\n\n\tx\ty\tr\n\n0\t1.5\t2\t7\n1\t3\t4\t5\n");
        var outcome = Cli(
            "convert",
            path,
            At("two.json"),
            "--from",
            "leader",
            "--set",
            "maxNew=2",
            "--set",
            "reaction.stores=2"
        );
        Assert.Equal(0, outcome.Code);
        var instance = InstanceFile.Read(At("two.json"));
        Assert.Equal([new Point(1.5, 2), new Point(3, 4)], instance.Sites.Select(site => site.Location!.Value));
        Assert.Equal(
            (2, new Reaction(2, 1, 1), new Decay(Exponent: 1)),
            (instance.MaxNew, instance.Reaction, instance.Decay)
        );
    }

    [Theory]
    [InlineData("short.csv", "2,1\n1,2,7\n3,4,5\n", "site 1")]
    [InlineData("long.csv", "1,1\n1,2,7\n3,4\n5,6\n", "line 4")]
    [InlineData("uncounted", "invented\n0 1 2 7\n", "how many points")]
    public void ABrokenBenchmarkFileIsRefusedByPlace(string name, string text, string place) =>
        Check.Refused(() => InstanceFile.ReadLeader(Put(name, text)), name, place);
}
