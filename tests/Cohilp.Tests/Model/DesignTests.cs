using Cohilp.Auto;
using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>Attributes, designs and the margin, on a market that can be worked out by hand.</summary>
public sealed class DesignTests
{
    // All stores stand one step from the only customer, and the competitor pulls as a plain store of size 10 does.
    private static readonly InstanceParts Town = new(
        [
            new Level(5, 0)
            {
                MinAttractiveness = 10,
                MaxAttractiveness = 10,
                Appeal = 2,
                Attributes = Values(("parking", 1)),
            },
        ],
        [new Customer("home", new Point(0, 0), [1000])]
    )
    {
        Sites = [new Site("plot", new Point(1, 0))],
        Competitors = [new Competitor("rival", new Point(0, 1), 1, 10)],
        AttributeWeights = Values(("parking", Math.Log(2))),
        Designs =
        [
            new Design("small"),
            new Design("large")
            {
                Attractiveness = 20,
                FixedCost = 30,
                Attributes = Values(("parking", 2)),
            },
        ],
        Margin = 0.5,
    };

    [Fact]
    public void AStoreInheritsFromItsSiteThenItsDesignAndThenItsLevel()
    {
        static double Revenue(Site site, string design) =>
            new Evaluator(new Instance(Town with { Sites = [site] }))
                .Evaluate(new Plan([new Facility("plot", 1) { Design = design }]))
                .Revenue;

        var plot = Town.Sites!.Value[0];
        Check.Close(1000 * 4 / 5.0, Revenue(plot, "small"));
        Check.Close(1000 * 16 / 17.0, Revenue(plot, "large"));
        Check.Close(1000 * 2 / 3.0, Revenue(plot with { Appeal = 1, Attributes = Values(("parking", 0)) }, "large"));
    }

    [Fact]
    public void TheMarginCutsTheProfitButNotTheRevenue()
    {
        var best = new AutoSolver().Solve(new Instance(Town)).Best!;
        var thin = new AutoSolver().Solve(new Instance(Town with { Margin = 0.1 })).Best!;

        Assert.Equal(("large", "small"), (best.Facilities[0].Design, thin.Facilities[0].Design));
        Check.Close(0.5 * 1000 * 16 / 17 - 35, best.Profit);
        Check.Close(0.8, thin.MarketShare);
        Check.Close(800, new PlanDetails(new Instance(Town with { Margin = 0.1 }), thin).Spending.WithUs()[0]);
    }

    [Theory]
    [InlineData(null, "needs a design")]
    [InlineData("huge", "allows only \"small\", \"large\"")]
    public void APlanMustNameADesignThatItsSiteAllows(string? design, string cause) =>
        Check.Refused(
            () => new Evaluator(new Instance(Town)).Evaluate(new Plan([new Facility("plot", 1) { Design = design }])),
            "plot",
            cause
        );

    [Fact]
    public void BadDataAreRefusedByName()
    {
        var plot = Town.Sites!.Value[0];
        Check.Refused(() => _ = new Instance(Town with { Margin = 27 }), "margin", "0.27");
        Check.Refused(
            () => _ = new Instance(Town with { Sites = [plot with { Designs = ["larg"] }] }),
            "no design \"larg\"",
            "\"large\""
        );
        Check.Refused(
            () => _ = new Instance(Town with { Designs = [new("same"), new("same")] }),
            "designs[1]",
            "name of its own"
        );
        Check.Refused(
            () => _ = new Instance(Town with { Sites = [plot with { Attributes = Values(("parking", 400)) }] }),
            "parking",
            "unit"
        );
    }

    [Fact]
    public void AStoreThatAWhatIfPutsAnywhereInheritsLikeAnyOther()
    {
        var whatIf = new WhatIf(new Instance(Town)).OpenAt(new Point(-1, 0), design: "small");

        Check.Close(800, whatIf.Evaluate().Result.Best!.Revenue);
        Check.Close(16_000 / 17.0, whatIf.Redesign("new-1", "large").Evaluate().Result.Best!.Revenue);
        Check.Refused(() => whatIf.Open("plot"), "name one");
    }

    [Fact]
    public void EverySolverThatTakesAMarketScoresItsPlanAsThePlainReadingDoes() => Check.Seeds(Check.Cases / 2, seed =>
        {
            var market = MixedInstances
                .Tiny(seed, ModelRuleBook.EveryChoice, sites: 3, mostCustomers: 6)
                .Designed(seed);
            var optimum = PlainModel.BruteForce(market);
            ISolver[] heuristics = [new SearchSolver { Brief = true }, Annealer.Sascad()];
            foreach (var solver in heuristics.Where(solver => (market.Rules & ~solver.Takes) == 0))
            {
                if (solver.Solve(market, new SolveOptions { Threads = 1 }).Best is { } plan)
                {
                    Check.Close(
                        PlainModel.Profit(market, PlainModel.Stores(market, plan)),
                        plan.Profit,
                        1e-8,
                        solver.Name
                    );
                    Check.AtMost(optimum + 1e-6, plan.Profit, solver.Name);
                }
            }
        });

    [Fact]
    public void DetailsNameTheUsersOwnSites() => Check.Seeds(Check.Cases / 2, seed =>
        {
            var market = MixedInstances.Tiny(seed).Designed(seed);
            if (new AutoSolver().Solve(market, new SolveOptions { Threads = 1 }).Best is not { } plan)
            {
                return;
            }

            var details = new PlanDetails(market, plan);
            var purchases = details
                .Spending.OfAll(0)
                .SelectMany(customer => customer.Purchases)
                .Where(purchase => purchase.IsOurs);
            foreach (var (site, store) in details.Sites.Zip(plan.Facilities))
            {
                Assert.Equal(store.Site, market.Sites[site].Id);
                Check.Close(
                    store.Revenue,
                    purchases.Where(purchase => purchase.Store == site).Sum(purchase => purchase.Amount)
                );
                Check.Close(
                    store.Revenue,
                    details.Spending.CustomersOf([site]).Single().Sum(customer => customer.Amount)
                );
            }
        });

    private static ImmutableDictionary<string, double> Values(params (string Name, double Value)[] values) =>
        values.ToImmutableDictionary(value => value.Name, value => value.Value);
}
