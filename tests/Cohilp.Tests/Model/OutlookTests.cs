using Cohilp.Auto;

namespace Cohilp.Tests;

/// <summary>Futures and years, on a market that can be worked out by hand and against the plain reading.</summary>
public sealed class OutlookTests
{
    // Each plot stands one step from its own town, where a store of ours wins half of the demand.
    private static readonly InstanceParts Towns = new(
        [
            new Level(100, 0)
            {
                MinAttractiveness = 1,
                MaxAttractiveness = 1,
                Investment = 500,
            },
        ],
        [new Customer("west", new Point(0, 0), [1000]), new Customer("east", new Point(100, 0), [800])]
    )
    {
        Sites = [new Site("west", new Point(1, 0)), new Site("east", new Point(101, 0))],
        Choice = new ChoiceRule { MaxDistance = 5, Outside = 0.25 },
    };

    private static readonly InstanceParts Threatened = Towns with
    {
        MaxNew = 1,
        Futures = [new Future("calm") { Probability = 3 }, new Future("a rival comes")],
        Competitors = [new Competitor("rival", new Point(0, 1), 1, 8) { Futures = ["a rival comes"] }],
    };

    [Fact]
    public void TheScheduleOpensTheBetterTownFirst()
    {
        var market = new Instance(
            Towns with
            {
                Horizon = new Horizon(4) { DiscountRate = 0.25, Phases = [new() { MaxNew = 1 }, new()] },
            }
        );
        var plan = new AutoSolver().Solve(market).Best!;
        var outlook = new PlanDetails(market, plan).Outlook!;

        Assert.Equal([1, 2], plan.Facilities.Select(store => store.Opens));
        Assert.Equal([-100, 200, 700, 700], outlook.Years.Select(year => Math.Round(year.CashFlow, 6)));
        Check.Close(400 * 0.8 + 700 * (0.64 + 0.512 + 0.4096) - 500 - 500 * 0.8, plan.Profit);
        Assert.Equal(3, outlook.PaybackYear);
    }

    [Fact]
    public void AStoreThatLosesEachYearClosesThoughClosingCostsMoreThanOneYearsLoss()
    {
        var losing = Towns with
        {
            Sites =
            [
                new Site("far", new Point(50, 0))
                {
                    Open = 1,
                    MayClose = true,
                    ClosingCost = 150,
                },
            ],
        };

        Assert.Empty(new AutoSolver().Solve(new Instance(losing)).Best!.Closed);
        Assert.Equal<string>(
            ["far"],
            new AutoSolver().Solve(new Instance(losing with { Horizon = new Horizon(5) })).Best!.Closed
        );
    }

    [Fact]
    public void PlanningForTheWorstFutureAvoidsTheRival()
    {
        var market = new Instance(Threatened with { Objective = PlanObjective.Worst });
        var result = new Inquiry { FutureRegret = true }.Solve(new AutoSolver(), market);

        Assert.Equal("east", result.Best!.Facilities[0].Site);
        Check.Close(300, result.Profit);
        Assert.Equal([100, 0], result.Futures!.Regrets.Select(regret => Math.Round(regret.Loss!.Value.Amount, 6)));
        Check.Close(300, result.Futures.GainOverLikeliest);
        Assert.Empty(result.Futures.SitesInEveryFuture);
    }

    [Fact]
    public void BadDataAreRefusedByName()
    {
        static void Refused(InstanceParts parts, params string[] words) =>
            Check.Refused(() => _ = new Instance(parts), words);

        Refused(
            Threatened with
            {
                Futures = [new("calm"), new("a rival came")],
            },
            "no future \"a rival comes\"",
            "came"
        );
        Refused(Towns with { Futures = [new("never") { Probability = 0 }] }, "futures[0]", "positive");
        Refused(
            Towns with
            {
                Futures = [.. Enumerable.Range(0, 1001).Select(n => new Future($"{n}"))],
            },
            "futures",
            "1,000"
        );
        Refused(Towns with { Horizon = new Horizon(1) { Phases = [new(), new()] } }, "2 phases and 1 year");
        Refused(Towns with { Horizon = new Horizon(101) }, "years", "100");
        Refused(Towns with { Horizon = new Horizon(9) { DiscountRate = 8 } }, "discountRate", "0.08");
        Refused(
            Towns with
            {
                Competitors = [new("rival", new Point(0, 1), 1, 8) { Opens = 2029 }],
            },
            "opens",
            "count from 1"
        );
        Refused(Threatened with { Reaction = new Reaction(1, 1, 1) }, "reaction", "futures");
        Refused(Threatened with { Objective = PlanObjective.Worst, Levels = [new Level(1, 1)] }, "objective", "fixed");
    }

    [Fact]
    public void AStoreOpensOnlyInAYearThatItsSiteAllows()
    {
        var market = new Instance(Towns with { Horizon = new Horizon(3) { Phases = [new(), new()] } });
        var whatIf = new WhatIf(market).Open("west");

        Check.Close(2 * 400 - 500, whatIf.Schedule("west", 2).Evaluate().Result.Profit);
        Assert.Equal(
            2,
            new AutoSolver().Solve(whatIf.Schedule("west", 2).Keep("west").ToInstance()).Best!.Facilities[0].Opens
        );
        Check.Refused(() => whatIf.Schedule("west", 3), "the years 1, 2");
        Check.Refused(
            () => new Evaluator(market).Evaluate(new Plan([new Facility("west", 1) { Opens = 3 }])),
            "west",
            "year 3"
        );
    }

    [Fact]
    public void TheFiguresOfEachFutureAndYearAreThoseOfThePlainReading() => Check.Seeds(Check.Cases, seed =>
        {
            var market = MixedInstances.Tiny(seed, sites: 4).Ruled(seed).WithOutlook(seed);
            if (
                new SearchSolver { Brief = true }
                    .Solve(market, new SolveOptions { Threads = 1 })
                    .Best
                is not { } plan
            )
            {
                return;
            }

            var details = new PlanDetails(market, plan);
            var stores = PlainModel.Stores(market, plan);
            Assert.True(PlainOutlook.KeepsPhases(market, stores));
            Check.Close(PlainModel.Profit(market, stores), plan.Profit, 1e-8);
            Check.Close(plan.Revenue, details.Spending.WithUs().Sum(), 1e-8);
            Check.Close(
                plan.Profit,
                details.Outlook!.Years.Select(year => year.PresentValue).DefaultIfEmpty(plan.Profit).Sum(),
                1e-8
            );
            foreach (var (future, outcome) in market.Futures.Zip(details.Outlook.Futures))
            {
                var last = market.Horizon?.Years ?? 1;
                Check.Close(PlainOutlook.ProfitIn(market, stores, future), outcome.Profit, 1e-8);
                Check.Close(
                    PlainOutlook.Revenue(market, stores, future, last),
                    details.Spending.In(future.Name, last).OurRevenues().Sum(),
                    1e-8
                );
            }
        });

    [Fact]
    public void AWorkingPlanHasTheEvaluatorsProfit() => Check.Seeds(Check.Cases, seed =>
        {
            var prepared = new PreparedMarket(MixedInstances.Tiny(seed, sites: 4).WithOutlook(seed));
            if (new AutoSolver().Solve(prepared.Instance, new SolveOptions { Threads = 1 }).Best is { } best)
            {
                Check.Close(best.Profit, prepared.Begin(best.Plan).Profit, 1e-5);
            }
        });
}
