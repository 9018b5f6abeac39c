namespace Cohilp.Tests;

/// <summary>The public prices of moves, against scoring each plan afresh.</summary>
public sealed class WorkingPlanTests
{
    private static readonly Instance Town = new(
        InstanceGenerator.Market(new MarketDesign(12)).Parts with
        {
            MaxNew = 1,
        }
    );

    [Fact]
    public void UnderEveryRuleAMoveGainsItsPriceAndTheRulesAreKnown()
    {
        var moves = 0;
        for (var seed = 0; seed < Check.Cases; seed++)
        {
            var instance = seed % 3 == 0 ? RandomInstances.Tiny(seed) : MixedInstances.Tiny(seed);
            if (instance.FindClash() is not null || instance.Sites.IsEmpty)
            {
                continue;
            }

            var market = new PreparedMarket(instance);
            var plan = market.Begin();
            var random = RandomInstances.Seeded(seed);
            for (var step = 0; step < 20; step++)
            {
                var before = plan.Profit;
                if (TryMove(instance, plan, random) is { } price && instance.Budget is null)
                {
                    Check.AtMost(
                        1e-6 * Math.Max(1, Math.Abs(before)),
                        Math.Abs(before + price - plan.Profit),
                        instance.Name
                    );
                    moves++;
                }
            }

            plan.OptimiseAttractiveness();
            Check.Close(market.Evaluate(plan.ToPlan()).Profit, plan.Profit, 1e-5, instance.Name);
        }

        Check.AtLeast(Check.Cases, moves);
    }

    [Fact]
    public void AgainstAReplyTheProfitIsExactAndAPriceIsAnUpperLimit() =>
        Check.Each(
            Enumerable
                .Range(0, 40)
                .Select(PlainReplies.Tiny)
                .Where(instance => instance.FindClash() is null && !instance.Sites.IsEmpty),
            instance =>
            {
                var market = new PreparedMarket(instance);
                var plan = market.Begin();
                var random = RandomInstances.Seeded(1);
                for (var step = 0; step < 10; step++)
                {
                    var limit = plan.Profit + (TryMove(instance, plan, random) ?? 0);
                    Check.Close(market.Evaluate(plan.ToPlan()).Profit, plan.Profit, 1e-6, instance.Name);
                    Check.AtMost(limit + 1e-6 * Math.Max(1, Math.Abs(limit)), plan.Profit, instance.Name);
                }
            }
        );

    [Fact]
    public void AWorkingPlanGoesBackToAPlanThatWasKept()
    {
        var plan = new PreparedMarket(Town).Begin(new Plan([new Facility(Town.Sites[3].Id, 2)]));
        var (kept, profit) = (plan.ToPlan(), plan.Profit);

        plan.Swap(3, 7, 1);
        plan.MoveTo(kept);

        Assert.Equal([3], plan.OpenSites);
        Check.Close(profit, plan.Profit);
    }

    [Fact]
    public void AMistakeIsRefusedAndChangesNothing()
    {
        var plan = new PreparedMarket(Town).Begin();
        plan.Add(0, 1);

        Assert.Throws<InvalidOperationException>(() => plan.Add(1, 1));
        Assert.Throws<ArgumentException>(() => plan.PriceAdd(0, 2));
        Assert.Throws<ArgumentException>(() => plan.PriceDrop(1));
        Assert.Throws<ArgumentOutOfRangeException>(() => plan.PriceAdd(12, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => plan.CanAdd(1, 0));
        Assert.Equal([0], plan.OpenSites);
    }

    // Makes a random move if the rules allow it, and returns its price.
    private static double? TryMove(Instance instance, WorkingPlan plan, Random random)
    {
        var site = random.Next(instance.Sites.Length);
        var level = 1 + random.Next(instance.Levels.Length);
        var closing = random.Pick([-1, .. plan.OpenSites]);
        var drops = closing >= 0 && random.Next(3) == 0;
        int[] before = [.. Enumerable.Range(0, instance.Sites.Length).Select(plan.LevelAt)];
        int[] after =
        [
            .. before.Select(
                (old, other) =>
                    other == site && !drops ? level
                    : other == closing ? 0
                    : old
            ),
        ];

        var can =
            drops ? plan.CanDrop(closing)
            : closing < 0 ? plan.CanAdd(site, level)
            : plan.CanSwap(closing, site, level);
        var isMove = drops || (site == closing ? before[site] != level : before[site] == 0);
        var isAllowed = after
            .Index()
            .All(store => PlainModel.Choices(instance, instance.Sites[store.Index]).Contains(store.Item));
        Assert.Equal(isMove && isAllowed && PlainModel.MeetsCounts(instance, after), can);
        if (!can)
        {
            return null;
        }

        var price =
            drops ? plan.PriceDrop(closing)
            : closing < 0 ? plan.PriceAdd(site, level)
            : plan.PriceSwap(closing, site, level);
        Action move =
            drops ? () => plan.Drop(closing)
            : closing < 0 ? () => plan.Add(site, level)
            : () => plan.Swap(closing, site, level);
        move();
        return price;
    }
}
