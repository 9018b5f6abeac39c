using Cohilp.Model.Markets;
using Cohilp.Model.Sizes;

namespace Cohilp.Tests;

/// <summary>Who weighs which store under the rules beyond the thesis's, and what that earns.</summary>
public sealed class ChoiceTests
{
    private static readonly Level Free = new(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 };

    [Fact]
    public void RevenuesAndClosingLossesAgreeWithThePlainModel()
    {
        foreach (var (instance, plan) in Samples(600))
        {
            var stores = PlainModel.Stores(instance, plan);
            var details = new PlanDetails(instance, plan);
            foreach (var (n, revenue) in PlainModel.Revenues(instance, stores).Index())
            {
                Check.Close(revenue, plan.Facilities[n].Revenue, context: instance.Name);
                var without = PlainModel.Profit(instance, [.. stores.Where((_, other) => other != n)]);
                Check.Close(plan.Profit - without, details.ClosingLoss[n], context: instance.Name);
            }

            Check.Close(PlainModel.Investment(instance, stores), plan.Investment);
        }
    }

    [Fact]
    public void ANewStoresSourcesAddUpToItsRevenue()
    {
        foreach (var (instance, plan) in Samples(300))
        {
            foreach (var (facility, sources) in plan.Facilities.Zip(new PlanDetails(instance, plan).Sources))
            {
                Assert.Equal(instance.Sites.Single(site => site.Id == facility.Site).Open is null, sources is not null);
                Check.Close(
                    facility.Revenue,
                    sources?.OwnStores + sources?.Competitor + sources?.Outside ?? facility.Revenue
                );
            }
        }
    }

    [Fact]
    public void TheGeneralScorerAgreesWithTheNearestOne()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var instance = RandomInstances.Tiny(seed);
            if (RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed)) is { } plan)
            {
                var evaluator = new Evaluator(instance);
                var layout = evaluator.Plans.Layout(plan);
                Check.Close(evaluator.BestProfit(layout), GeneralProfit(evaluator.Market, layout), 1e-9, seed);
            }
        }
    }

    // Today 1 / (1 + 2 + 1) of 100 is ours. A pull of 4 takes half from each of the three.
    [Fact]
    public void ANewStoreTakesFromOursTheCompetitorAndOutside()
    {
        var instance = Town(
            ChoiceRule.Huff with
            {
                Outside = 1,
            },
            [At("old", 0) with { Open = 1 }, At("new", 0) with { Appeal = 4 }],
            [Rival(0, 2)]
        );
        var details = new PlanDetails(instance, OpenAll(instance));
        Check.Close(25, details.Baseline?.Revenue);
        Check.Close(25, details.RevenueBefore[0]);
        Check.Close(12.5, details.Plan.Facilities[0].Revenue);
        Check.Close(12.5, details.Sources[1]?.OwnStores);
        Check.Close(25, details.Sources[1]?.Competitor);
        Check.Close(12.5, details.Sources[1]?.Outside);
        Check.Close(0.25, details.GapOfGain(75));
        Assert.Equal((1, 0), (details[0, 0].Site, details[0, 0].Competitor));
    }

    [Fact]
    public void ACustomerWeighsOnlyItsNearestAndTheEarlierInATie()
    {
        var instance = Town(
            new ChoiceRule(Ours: 2),
            [At("far", 3), At("first", 1), At("second", 1), At("near", 0)],
            [Rival(0, 1)]
        );
        Assert.Equal([false, true, false, true], OpenAll(instance).Facilities.Select(facility => facility.Revenue > 0));
    }

    [Fact]
    public void AStoreOnTheSpotLeavesOutEveryOtherAndTheOutside()
    {
        var instance = Town(
                ChoiceRule.Huff with
                {
                    Outside = 9,
                },
                [At("here", 0), At("there", 1)],
                [Rival(0, 3), Rival(1, 50)]
            )
            .With(new Decay(Offset: 0));
        Assert.Equal([25, 0], OpenAll(instance).Facilities.Select(facility => Math.Round(facility.Revenue, 9)));
    }

    [Fact]
    public void SteepDecayDoesNotUnderflow()
    {
        var instance = Town(ChoiceRule.Huff, [At("a", 5000), At("b", 5000.1)], [Rival(5000, 1)])
            .With(new Decay(DecayFunction.Exponential, 10));
        Check.Close(100 / (2 + 1 / Math.E), OpenAll(instance).Facilities[0].Revenue);

        var overwhelming = Town(ChoiceRule.Huff, [At("a", 100), At("b", 100.1)], [Rival(5000, 1)]).With(instance.Decay);
        Check.Close(100 / (1 + 1 / Math.E), OpenAll(overwhelming).Facilities[0].Revenue);
    }

    [Fact]
    public void StoresOfNoAttractivenessShareAnUncontestedCustomerEqually()
    {
        var instance = Town(
            ChoiceRule.Huff,
            [At("a", 1) with { Attractiveness = 0 }, At("b", 2) with { Attractiveness = 0 }],
            []
        );
        Assert.Equal([50, 50], OpenAll(instance).Facilities.Select(facility => facility.Revenue));
    }

    internal static IEnumerable<(Instance Instance, Evaluation Plan)> Samples(int count) =>
        from seed in Enumerable.Range(0, count)
        let instance = MixedInstances.Tiny(seed)
        let plan = RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed))
        where plan is not null
        select (instance, new Evaluator(instance).Evaluate(plan));

    private static Site At(string id, double x) => new(id, new Point(x, 0));

    private static Competitor Rival(double x, double attractiveness) =>
        new($"r{x}", new Point(x, 0), 1, attractiveness);

    private static Instance Town(ChoiceRule choice, Site[] sites, Competitor[] rivals) =>
        new(
            new InstanceParts([Free], [new("town", new(0, 0), [100])])
            {
                Sites = [.. sites],
                Competitors = [.. rivals],
                Choice = choice,
            }
        );

    private static Evaluation OpenAll(Instance instance) =>
        new Evaluator(instance).Evaluate(new Plan(instance.Sites.Select(site => new Facility(site.Id, 1))));

    private static double GeneralProfit(Market market, int[] layout)
    {
        var problem = new SizeProblem(market);
        problem.Load(layout);
        return problem.Solve(new double[layout.Length], LayoutSizing.Exact).Profit;
    }
}
