namespace Cohilp.Tests;

/// <summary>One customer between a store of ours and a competitor of the same pull, and another far away.</summary>
public sealed class ReplacementTests : Workspace
{
    private static readonly Site Mill = new("mill", new Point(1, 0))
    {
        Open = 1,
        Attractiveness = 20,
        Appeal = 0.5,
        MayClose = true,
    };
    private static readonly Site Refit = new("refit", null) { Replaces = "mill", Attractiveness = 60 };
    private static readonly Site Far = new("far", new Point(1000, 0)) { Attractiveness = 10 };

    [Theory]
    [InlineData(null, 750)]
    [InlineData(1.0, 6000.0 / 7)]
    public void AReplacementHasItsStoresAppealUnlessItStatesOne(double? stated, double revenue)
    {
        var market = Market(stated is { } appeal ? Refit with { Appeal = appeal } : Refit);
        Check.Each(["a.json", "a.xlsx", "a"], (string name) =>
            Check.Close(revenue, Details(InstanceFile.Read(Put(name, market)), "refit").Plan.Revenue)
        );
        Check.Close(revenue - 500, Details(market, "refit").GainOverReplaced[0]!.Value);
    }

    [Fact]
    public void AClosingElsewhereIsNotTakenByANewStore()
    {
        var details = Details(Market(Refit), "far");
        Assert.Equal(new RevenueSources(OwnStores: 0, Competitor: 0, Outside: 300), details.Sources[0]);
        Assert.Null(details.GainOverReplaced[0]);
    }

    private static PlanDetails Details(Instance market, string site) =>
        new(market, new Evaluator(market).Evaluate(new Plan([new Facility(site, 1)])));

    private static Instance Market(Site replacement) =>
        new(
            new InstanceParts(
                [new Level(1, 1)],
                [new Customer("ash", new Point(0, 0), [1000]), new Customer("elm", new Point(1001, 0), [300])]
            )
            {
                Sites = [Mill, replacement, Far],
                Competitors = [new Competitor("mart", new Point(-1, 0), 1, 10)],
                Choice = ChoiceRule.Huff with { MaxDistance = 50 },
            }
        );
}
