namespace Cohilp.Tests;

public sealed class EvaluatorTests
{
    private static readonly Level[] Fixed =
    [
        new(0, 0) { MinAttractiveness = 10, MaxAttractiveness = 10 },
        new(0, 0) { MinAttractiveness = 30, MaxAttractiveness = 30 },
    ];

    [Fact]
    public void AgreesWithThePlainModelAndFindsTheBestAttractiveness()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var (instance, random) = (
                RandomInstances.Tiny(seed, sites: seed % 4 == 0 ? 40 : null, mostCustomers: 60),
                RandomInstances.Seeded(seed)
            );
            if (RandomInstances.AllowedPlan(instance, random) is not { } plan)
            {
                continue;
            }

            var best = new Evaluator(instance).Evaluate(plan);
            Check.Close(PlainModel.Profit(instance, plan.Facilities, best.Attractiveness), best.Profit, context: seed);
            Check.Close(best.Revenue, best.Facilities.Sum(facility => facility.Revenue), context: seed);

            static bool IsOrdered(IEnumerable<double?> values) =>
                values.OfType<double>().SequenceEqual(values.OfType<double>().Order());
            Assert.True(
                IsOrdered(best.Attractiveness)
                    && !best
                        .Attractiveness.Where(
                            (value, h) =>
                                value > instance.Levels[h].MaxAttractiveness
                                || value < instance.Levels[h].MinAttractiveness
                        )
                        .Any()
            );

            // Profit is concave, so a point that no allowed nudge improves is the peak.
            for (var trial = 0; trial < 12; trial++)
            {
                var below = 0.0;
                double?[] nudged =
                [
                    .. best.Attractiveness.Select(
                        (value, h) =>
                            value is null
                                ? null
                                : (double?)(
                                    below = Math.Clamp(
                                        Math.Max(
                                            below,
                                            value.Value + (value.Value + 0.1) * random.Pick(-0.01, 0, 0.01)
                                        ),
                                        instance.Levels[h].MinAttractiveness,
                                        instance.Levels[h].MaxAttractiveness
                                    )
                                )
                    ),
                ];
                Assert.True(
                    !IsOrdered(nudged) || PlainModel.Profit(instance, plan.Facilities, nudged) <= best.Profit + 1e-9,
                    $"seed {seed}"
                );
            }
        }
    }

    [Fact]
    public void OneCustomerHasTheClosedFormPeak()
    {
        // r = 10 * ((3 + 1) / (1 + 1))^2 = 40, so A = sqrt(1000 * 40 / 4) - 40 = 60.
        var instance = new Instance(
            [new Level(7, 4)],
            [new("c", new(0, 0), [1000])],
            [new("s", new(3, 0))],
            [new("r", new(0, 1), 1, 10)]
        );
        var result = new Evaluator(instance).Evaluate(new Plan([new("s", 1)]));
        Check.Close(60, result.Attractiveness[0]);
        Check.Close(600 - 7 - 240, result.Profit);
    }

    [Fact]
    public void ANearerWeakStoreLosesRevenueButATieGoesToTheHigherLevelAndThenTheEarlierSite()
    {
        Site[] sites =
        [
            new("weak", new(1, 0)),
            new("twin", new(0, 2)),
            new("strong", new(2, 0)),
            new("later", new(0, -2)),
        ];
        var evaluator = new Evaluator(
            new Instance(
                Fixed,
                [new("c", new(0, 0), [100, 0])],
                sites,
                [new("r", new(-2, 0), 1, 30), new("tied", new(-2, 0), 1, 5)]
            )
        );
        Assert.Equal(
            [0, 50, 0],
            evaluator
                .Evaluate(new Plan([new("twin", 1), new("strong", 2), new("later", 2)]))
                .Facilities.Select(facility => facility.Revenue)
        );
        Check.Close(
            100 * 10 / (10 + 30 * 4.0 / 9),
            evaluator.Evaluate(new Plan([new("weak", 1), new("strong", 2)])).Revenue
        );
    }

    [Fact]
    public void WithoutACompetitorNoAttractivenessWinsEverything()
    {
        var result = new Evaluator(new Instance([new Level(5, 1)], [new("c", new(0, 0), [80])])).Evaluate(
            new Plan([new("c", 1)])
        );
        Assert.Equal((0, 75), (result.Attractiveness[0], result.Profit));
    }

    [Fact]
    public void ClosingLossIsTheProfitLostAtUnchangedAttractiveness()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var instance = RandomInstances.Tiny(seed, sites: 12);
            if (
                RandomInstances.AllowedPlan(instance, RandomInstances.Seeded(seed)) is { } plan
                && new Evaluator(instance).Evaluate(plan) is var scored
            )
            {
                var details = new PlanDetails(instance, scored);
                Check.Each(plan.Facilities, (facility, n) =>
                    Check.Close(
                        scored.Profit
                            - PlainModel.Profit(instance, plan.Facilities.Remove(facility), scored.Attractiveness),
                        details.ClosingLoss[n],
                        context: seed
                    )
                );
                Check.Close(
                    scored.Revenue,
                    instance
                        .Customers.SelectMany(
                            (customer, j) => customer.Demand.Select((demand, k) => demand * details[j, k].Share)
                        )
                        .Sum()
                );
            }
        }
    }

    [Theory]
    [InlineData("open:2 ghost:1", null, "not a site")]
    [InlineData("open:2 free:3", null, "levels count from 1 to 2")]
    [InlineData("open:2 free:1 free:2", null, "twice")]
    [InlineData("open:1", null, "open already at level 2")]
    [InlineData("free:2", null, "must be in every plan")]
    [InlineData("open:2 low:2", null, "does not allow level 2")]
    [InlineData("open:2 low:1 free:1", null, "maxOpen is 1")]
    [InlineData("open:2 low:1", new[] { 9.0, 8 }, "must not fall")]
    [InlineData("open:2", new[] { 0.0, 51 }, "outside the limits")]
    [InlineData("open:2", new[] { 5.0 }, "one for each level")]
    public void ABrokenRuleIsNamed(string facilities, double[]? attractiveness, string cause)
    {
        Level[] levels = [new(1, 1) { MaxOpen = 1, MaxAttractiveness = 50 }, new(1, 1) { MaxAttractiveness = 50 }];
        var instance = new Instance(
            levels,
            [new("c", new(0, 0), [1, 1])],
            [new("open", new(0, 0)) { Open = 2 }, new("low", new(1, 0)) { Levels = [1] }, new("free", new(2, 0))]
        );
        var plan = new Plan(
            facilities.Split(' ').Select(text => new Facility(text[..^2], text[^1] - '0')),
            attractiveness?.Cast<double?>()
        );
        Check.Refused(() => new Evaluator(instance).Evaluate(plan), cause);
    }
}
