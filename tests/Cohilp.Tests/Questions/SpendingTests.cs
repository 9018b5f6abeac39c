namespace Cohilp.Tests;

/// <summary>Where the demand goes, and the what-ifs that the live map adds.</summary>
public sealed class SpendingTests : Workspace
{
    [Fact]
    public void EveryPurchaseAddsUpToItsStoreAndItsCustomer()
    {
        foreach (var details in Solved())
        {
            var (instance, spending) = (details.Instance, details.Spending);
            var purchases = instance.Customers.Select((_, customer) => spending.Of(customer)).ToArray();
            double Total(bool isOurs, int store) =>
                purchases
                    .SelectMany(own => own)
                    .Where(one => (one.IsOurs, one.Store) == (isOurs, store))
                    .Sum(one => one.Amount);
            static bool AreClose(double first, double second) => Math.Abs(first - second) < 1e-7;
            Assert.Equal(
                details.Plan.Facilities.Select(store => store.Revenue),
                details.Sites.Select(site => Total(isOurs: true, site)),
                AreClose
            );
            Assert.Equal(
                spending.CompetitorRevenues(),
                spending.Competitors.Select((_, rival) => Total(isOurs: false, rival)),
                AreClose
            );
            Check.Each(purchases, (own, customer) =>
                Assert.InRange(
                    own.Sum(one => one.Amount),
                    spending.WithUs()[customer] - 1e-7,
                    instance.Customers[customer].Demand.Sum() + 1e-7
                )
            );
            Assert.Equal(details.Baseline?.Revenue ?? 0, details.SpendingToday.WithUs().Sum(), 1e-7);
        }
    }

    [Fact]
    public void CompetitorsShareByTheirPull()
    {
        var instance = new Instance(
            new InstanceParts([new Level(0, 1)], [new Customer("a", new(0, 0), [100])])
            {
                Sites = [new Site("s", new(1, 0)) { Open = 1, Attractiveness = 4 }],
                Competitors = [new("near", new(0, 1), 1, 8), new("far", new(0, 2), 1, 9)],
                Choice = ChoiceRule.Huff with { Outside = 1 },
            }
        );
        var spending = new PlanDetails(instance, new WhatIf(instance).Evaluate().Result.Best!).Spending;
        Assert.Equal([40, 20], spending.CompetitorRevenues().Select(revenue => Math.Round(revenue, 9)));
    }

    [Fact]
    public void AStoresCustomersBringInItsRevenue()
    {
        foreach (var details in Solved())
        {
            foreach (var (store, customers) in details.Plan.Facilities.Zip(details.Spending.CustomersOf(details.Sites)))
            {
                Check.Close(store.Revenue, customers.Sum(customer => customer.Amount));
            }
        }
    }

    [Fact]
    public void LeavingOutUnusedSitesChangesNoFigureAndNoBrokenRule()
    {
        for (var seed = 0; seed < Check.Cases; seed++)
        {
            var instance = RuledInstances.Tiny(seed);
            var whatIf = new WhatIf(instance);
            if (
                instance
                    .Sites.Where(site => site.Open is null && site.Levels?.IsEmpty != true)
                    .ElementAtOrDefault(seed % 3) is
                { } site
            )
            {
                whatIf = whatIf.Open(site.Id, site.Levels?[0] ?? 1).Require(site.Id, isOpen: seed % 2 == 0);
            }

            var (whole, trimmed) = (whatIf.Evaluate().Result, whatIf.WithoutUnusedSites().Evaluate().Result);
            Check.Close(whole.Profit!.Value, trimmed.Profit, 1e-9);
            Assert.Equal<string>(whole.BrokenRules, trimmed.BrokenRules);
        }
    }

    [Fact]
    public void AMovedStoreEarnsWhatOneAtItsNewPlaceWould()
    {
        var parts = InstanceGenerator.Chain(new ChainDesign(40, 3) { Existing = 2, Competitors = 4 }).Parts;
        var store = parts.Sites!.Value[0];
        var there = new Instance(
            parts with
            {
                Sites = parts.Sites.Value.SetItem(0, store with { Location = new(3, 4) }),
            }
        );
        var moved = new WhatIf(new(parts))
            .Move(store.Id, new(9, 9))
            .Move($"{store.Id}-moved", new(3, 4))
            .Evaluate()
            .Result;
        Check.Close(new WhatIf(there).Evaluate().Result.Profit!.Value, moved.Profit);
        Assert.Contains(moved.Best!.Facilities, facility => facility.Replaces == store.Id);
    }

    private static IEnumerable<PlanDetails> Solved()
    {
        foreach (
            var instance in Enumerable
                .Range(0, 60)
                .Select(seed => seed % 3 == 0 ? RandomInstances.Tiny(seed) : MixedInstances.Tiny(seed))
        )
        {
            if (new BranchAndBoundSolver().Solve(instance).Best is { } plan)
            {
                yield return new PlanDetails(instance, plan);
            }
        }
    }
}
