using Cohilp.Model.Sizes;

namespace Cohilp.Tests;

/// <summary>The best attractiveness of a layout, what a plan may say of it, and the limits on new stores.</summary>
public sealed class SizingTests
{
    private static readonly InstanceParts Street = new(
        [new Level(0, 4) { Investment = 10, AttractivenessInvestment = 1 }],
        [new("c", new(0, 0), [1000])]
    )
    {
        Sites = [new("a", new(0, 0)), new("b", new(0, 0))],
        Competitors = [new("r", new(0, 0), 1, 40)],
        Choice = ChoiceRule.Huff,
        Sizing = Sizing.PerStore,
    };

    // Profit is concave, so sizes that no nearby allowed change improves are the best.
    [Fact]
    public void NoChangeOfOneSizeOrExchangeOfTwoGainsABillionth()
    {
        foreach (var (instance, plan) in ChoiceTests.Samples(400))
        {
            var stores = PlainModel.Stores(instance, plan);
            Assert.True(IsAllowed(instance, stores, 1e-9), instance.Name);
            var random = RandomInstances.Seeded(1);
            for (var attempt = 0; attempt < 40 && stores.Length > 0; attempt++)
            {
                var changed = Changed(instance, stores, random);
                var gain = IsAllowed(instance, changed, 1e-13) ? PlainModel.Profit(instance, changed) - plan.Profit : 0;
                Assert.True(gain <= 1e-9 * Math.Max(1, Math.Abs(plan.Profit)), $"{instance.Name} gains {gain}");
            }
        }
    }

    // 1000 * 40 / (A + 40)^2 = 4 at A = 60.
    [Fact]
    public void OfTwoStoresAtOnePlaceTheCheaperGetsAllTheSize()
    {
        var sites = Street.Sites!.Value;
        var plan = Score(
            Street with
            {
                Sites = [sites[0] with { AttractivenessCost = [4.001] }, sites[1]],
            },
            Store("a"),
            Store("b")
        );
        Assert.Equal([0, 60], plan.Facilities.Select(facility => Math.Round(facility.Attractiveness, 5)));
        Assert.Null(plan.Attractiveness[0]);
    }

    [Fact]
    public void WithoutCostsTheWholeBudgetBuysRevenue()
    {
        var plan = Score(
            Street with
            {
                Levels = [Street.Levels[0] with { AttractivenessCost = 0 }],
                Budget = 180,
            },
            Store("a"),
            Store("b")
        );
        Check.Close(180, plan.Investment, 1e-12);
        Check.Close(800, plan.Profit, 1e-10);
    }

    [Fact]
    public void WhatAPlanLeavesOutIsOptimised() =>
        Check.Close(35, Score(Street, Store("a", 25), Store("b")).Facilities[1].Attractiveness, 1e-7);

    [Fact]
    public void AGivenLevelHoldsTheOneAboveItUp()
    {
        var instance = new Instance(
            [new Level(0, 1), new Level(0, 50)],
            [new("c", new(0, 0), [100, 100])],
            [new("a", new(0, 0)), new("b", new(1, 0))],
            [new("r", new(0, 0), 2, 9)]
        );
        Assert.Equal(
            [30, 30],
            new Evaluator(instance)
                .Evaluate(new Plan([new("a", 1), new("b", 2)], [30, null]))
                .Attractiveness.AsEnumerable()
        );
    }

    [Fact]
    public void APlanIsRefusedByTheRuleThatItBreaks()
    {
        var stated = Street with { Sites = [Street.Sites!.Value[0] with { Attractiveness = 7 }] };
        Check.Refused(() => Score(Street with { MaxNew = 1 }, Store("a"), Store("b")), "2 new stores", "maxNew is 1");
        Check.Refused(() => Score(Street with { Budget = 15 }, Store("a"), Store("b")), "at least 20", "budget is 15");
        Check.Refused(() => Score(Street with { Budget = 15 }, Store("a", 6)), "take 16", "budget is 15");
        Check.Refused(() => Score(stated, Store("a", 8)), "facilities[0].attractiveness", "of its own, 7");
        Check.Refused(
            () => Score(Street with { Sizing = Sizing.PerLevel }, Store("a", 8), Store("b", 9)),
            "facilities[1]",
            "share one"
        );
    }

    [Fact]
    public void AMarketWithoutABestSizeIsRefusedWithTheReason()
    {
        var free = Street with { Levels = [Street.Levels[0] with { AttractivenessCost = 0 }] };
        var open = Street.Sites!.Value[0] with { Open = 1 };
        Check.Refused(() => _ = new Instance(free), "levels[0].attractivenessCost", "no optimum");
        Check.Refused(
            () => _ = new Instance(free with { Budget = 50, Sites = [open] }),
            "sites[0].attractiveness",
            "does not limit a store that is open"
        );
        Check.Refused(
            () => _ = new Instance(Street with { Choice = new(AttractivenessExponent: 1.2) }),
            "attractivenessExponent",
            "not concave"
        );
        Check.Refused(
            () => _ = new Instance(Street with { Levels = [new Level(1, 1)], Budget = 5 }),
            "budget",
            "nothing takes from it"
        );
        Check.Close(500, Score(free with { Sites = [open with { Attractiveness = 40 }] }, Store("a")).Profit);
    }

    // Taking the cheapest site for level 1 first would leave level 2 the dear one.
    [Fact]
    public void TheCheapestWayToMeetTheCountsIsFound()
    {
        var level = new Level(0, 1) { MinOpen = 1 };
        var parts = new InstanceParts([level, level], [new("c", new(0, 0), [1, 1])])
        {
            Sites = [new("a", new(0, 0)) { Investment = [1, 2] }, new("b", new(0, 0)) { Investment = [3, 50] }],
        };
        Assert.Null(new Instance(parts with { Budget = 5 }).FindClash());
        Check.Mentions(new Instance(parts with { Budget = 4 }).FindClash()!, "at least 5.00", "budget is 4.00");
        Check.Mentions(new Instance(parts with { MaxNew = 1 }).FindClash()!, "2 new stores", "maxNew is 1");
    }

    [Fact]
    public void PullsThatAreNotKeptGiveTheSameSizes()
    {
        foreach (var (instance, plan) in ChoiceTests.Samples(200))
        {
            var evaluator = new Evaluator(instance);
            var problem = new SizeProblem(evaluator.Market, mostKept: 0);
            problem.Load(evaluator.Plans.Layout(plan.Plan), null);
            Check.Close(plan.Profit, problem.Solve(new double[instance.Sites.Length], LayoutSizing.Exact).Profit, 1e-9);
        }
    }

    private static Facility Store(string site, double? size = null) => new(site, 1) { Attractiveness = size };

    private static Evaluation Score(InstanceParts parts, params Facility[] facilities) =>
        new Evaluator(new Instance(parts)).Evaluate(new Plan(facilities));

    // One size, or all of a run of levels, goes up or down. Half of the time another makes up the investment.
    private static PlainModel.Store[] Changed(Instance instance, PlainModel.Store[] stores, Random random)
    {
        bool[] Group()
        {
            var one = random.Pick(stores);
            var top = one.Level + random.Next(2) * random.Next(3);
            return Array.ConvertAll(stores, store =>
                instance.Sites[store.Site].Attractiveness is null
                && (instance.Sizing == Sizing.PerStore ? store == one : store.Level >= one.Level && store.Level <= top)
            );
        }

        PlainModel.Store[] Moved(PlainModel.Store[] from, bool[] group, double step) =>
            [.. from.Select((store, n) => group[n] ? store with { Size = store.Size + step } : store)];
        double Added(PlainModel.Store[] after) =>
            PlainModel.Investment(instance, after) - PlainModel.Investment(instance, stores);

        var length = random.Pick(-1, 1) * random.Pick(1, 0.03, 0.001);
        var changed = Moved(stores, Group(), length);
        var other = Group();
        var rate = Added(Moved(stores, other, 1));
        return random.Next(2) == 0 ? changed : Moved(changed, other, rate > 0 ? -Added(changed) / rate : -length);
    }

    private static bool IsAllowed(Instance instance, PlainModel.Store[] stores, double tolerance)
    {
        var chosen = stores
            .Where(store => instance.Sites[store.Site].Attractiveness is null)
            .OrderBy(store => store.Level)
            .ToArray();
        return chosen.All(store =>
                store.Size >= instance.Levels[store.Level - 1].MinAttractiveness
                && store.Size <= instance.Levels[store.Level - 1].MaxAttractiveness
            )
            && (
                instance.Sizing == Sizing.PerStore
                || chosen.Zip(chosen.Skip(1)).All(pair => pair.First.Size <= pair.Second.Size)
            )
            && !(PlainModel.Investment(instance, stores) > instance.Budget * (1 + tolerance));
    }
}
