using Cohilp.Auto;

namespace Cohilp.Tests;

/// <summary>The best few plans, what rules cost and the regret of sites, against brute force.</summary>
public sealed class InquiryTests : Workspace
{
    [Theory]
    [InlineData("bnb")]
    [InlineData("enumerate")]
    public void TheBestPlansAreThoseOfBruteForce(string name) =>
        Check.Each(Enumerable.Range(0, Check.Cases / 2), seed =>
        {
            var instance = (seed % 5) switch
            {
                0 => PlainReplies.Tiny(seed).Ruled(seed),
                1 => RandomInstances.Tiny(seed, sites: 4),
                2 => RuledInstances.Crowded(seed / 5, sites: 8),
                _ => RuledInstances.Tiny(seed),
            };
            ISolver solver =
                name == "bnb"
                    ? new BranchAndBoundSolver { Parameters = new() { MostEnumerationWork = 0 } }
                    : new EnumerationSolver();
            double[] expected = [.. Scored(instance).Select(plan => plan.Profit).Take(7)];
            var plans = Ranked(new Inquiry { Plans = 7 }.Solve(solver, instance));

            Assert.Equal(
                expected.Length,
                plans
                    .DistinctBy(plan =>
                        string.Join(' ', plan.Best!.Facilities.Select(store => (store.Site, store.Level)))
                    )
                    .Count()
            );
            foreach (var (profit, plan) in expected.Zip(plans))
            {
                Assert.True(plan.Status == SolveStatus.Optimal, $"{instance.Name}: {plan}");
                Check.Claims(plan, profit, 1e-6, 1e-8);
                Check.Close(profit, plan.Profit, 3e-6, instance.Name);
            }
        });

    [Fact]
    public void AStoppedRunClaimsNoRankThatItHasNotProved() => Check.Each(Enumerable.Range(0, 20), seed =>
        {
            var instance = RuledInstances.Crowded(2 * seed);
            using var stop = new CancellationTokenSource();
            var reports = 0;
            var options = new SolveOptions { Progress = _ => stop.CancelAfter(++reports > seed % 4 ? 0 : -1) };
            var result = new Inquiry { Plans = 5 }.Solve(new BranchAndBoundSolver(), instance, options, stop.Token);

            Check.Each(Scored(instance).Zip(Ranked(result)), pair =>
                Check.Claims(pair.Second, pair.First.Profit, 1e-6)
            );
        });

    [Fact]
    public void VariedPlansHaveStoresElsewhere() => Check.Each(Enumerable.Range(0, 6), seed =>
        {
            var instance = new Instance(
                RuledInstances.Crowded(2 * seed, sites: 11).Parts with
                {
                    MaxLoss = null,
                    MaxNew = 2,
                }
            );
            var plans = Ranked(
                new Inquiry
                {
                    Plans = 3,
                    DifferBy = 2,
                    Apart = 1.5,
                }.Solve(new AutoSolver(), instance)
            );
            bool Differs(Evaluation plan, Evaluation better)
            {
                Point PlaceOf(FacilityOutcome store) =>
                    instance.Sites.Single(site => site.Id == store.Site).Location!.Value;
                bool IsElsewhere(Point place) =>
                    better
                        .Facilities.Skip(3)
                        .Select(PlaceOf)
                        .All(other => double.Hypot(place.X - other.X, place.Y - other.Y) >= 1.5);

                return plan.Facilities.Skip(3).Select(PlaceOf).Count(IsElsewhere) >= 2;
            }

            var all = Scored(instance);
            for (var rank = 0; rank < 3; rank++)
            {
                var next = all.FirstOrDefault(plan => plans.Take(rank).All(better => Differs(plan, better.Best!)));
                Check.Close(next?.Profit ?? 0, plans.ElementAtOrDefault(rank)?.Profit ?? 0, 2e-6);
            }
        });

    [Fact]
    public void ARuleCostsWhatLiftingItGains()
    {
        var parts = RuledInstances.Crowded(4).Parts with
        {
            Spacing = 2,
            MaxNew = 2,
            StoreRules = [new("not s4") { Sites = ["s4"], Max = 0 }],
        };
        var result = new Inquiry { RuleCosts = true }.Solve(new AutoSolver(), new Instance(parts));
        InstanceParts[] lifted =
        [
            parts with
            {
                MaxNew = null,
            },
            parts with
            {
                StoreRules = [],
            },
            parts with
            {
                Spacing = null,
            },
            parts with
            {
                MaxLoss = null,
            },
        ];

        Assert.Equal(["maxNew", "not s4", "spacing", "maxLoss"], result.RuleCosts!.Value.Select(cost => cost.Rule));
        Check.Each(result.RuleCosts!.Value.Zip(lifted), pair =>
            Holds(PlainModel.BruteForce(new Instance(pair.Second)) - result.Profit, pair.First.Loss)
        );
        Assert.Contains(result.RuleCosts!.Value, cost => cost.Loss?.AtLeast > 1);
    }

    [Fact]
    public void ABudgetThatAloneLimitsSizeHasNoCost()
    {
        var parts = new InstanceParts([new Level(1, 0) { AttractivenessInvestment = 1 }], [new("c", new(0, 0), [50])])
        {
            Budget = 5,
        };
        var result = new Inquiry { RuleCosts = true }.Solve(new AutoSolver(), new Instance(parts));

        Assert.Equal(new RuleCost("budget", null, null), Assert.Single(result.RuleCosts!.Value));
    }

    [Fact]
    public void RegretIsThatOfTheBestPlanWithTheSiteDecidedTheOtherWay() => Check.Each(Enumerable.Range(0, 8), seed =>
        {
            var instance = RuledInstances.Crowded(seed, sites: 8);
            var result = new Inquiry { Regret = 2 }.Solve(new AutoSolver(), instance);
            var all = Scored(instance);
            var changed =
                result.Best?.Facilities.Count(store =>
                    instance.Sites.Any(site => site.Id == store.Site && site.Open is null)
                ) + result.Best?.Closed.Length;

            Check.AtLeast(changed ?? 0, result.Regrets!.Value.Length);
            foreach (var regret in result.Regrets!.Value)
            {
                var forced = all.FirstOrDefault(plan =>
                    plan.Facilities.Any(store => store.Site == regret.Site) != regret.IsInPlan
                );
                Holds(result.Profit - forced?.Profit, regret.Loss);
            }
        });

    [Fact]
    public void ASweepFindsThePlanOfLeastRegret()
    {
        var instance = new Instance(RuledInstances.Crowded(6, sites: 12).Parts with { MaxLoss = null, MaxNew = 2 });
        string[] values = ["0.5", "2", "6"];
        var sweep = Sweep.Run(instance, "decay.exponent", values, new AutoSolver());
        double Worst(Plan plan) =>
            sweep.Points.Max(point =>
            {
                var variant = instance.With(
                    new Decay(Exponent: double.Parse(point.Value, CultureInfo.InvariantCulture))
                );
                return (point.Result.Profit!.Value - new Evaluator(variant).Evaluate(plan).Profit)
                    / Math.Abs(point.Result.Profit!.Value);
            });

        Check.AtLeast(2, sweep.Plans.Length);
        Check.Each(sweep.Plans, plan => Check.Close(Worst(plan.Plan), plan.WorstRegret));
        Check.Close(sweep.Plans.Min(plan => Worst(plan.Plan)), sweep.LeastRegret!.WorstRegret);

        // Only the smallest plan is allowed under every count.
        var counts = Sweep.Run(instance, "maxNew", ["2", "0", "1"], new AutoSolver());
        Assert.Equal(("0", null), (counts.LeastRegret!.Value, counts.Plans[0].WorstRegret));
    }

    [Fact]
    public void EveryAnswerReachesTheTerminalTheJsonAndTheTables()
    {
        var market = Put("m.json", RuledInstances.Crowded(4));
        string[] ask = ["solve", market, "--plans", "3", "--rule-costs", "--regret-sites", "1"];
        var json = Cli([.. ask, "--json", "-o", At("r.csv")]).Json;
        var second = Put("second.json", json["alternatives"]![0]!.ToJsonString());

        Check.Close(
            (double)json["alternatives"]![0]!["profit"]!,
            (double)Cli("evaluate", market, second, "--json").Json["profit"]!
        );
        Assert.Equal("maxLoss", (string)json["ruleCosts"]![0]!["rule"]!);
        Assert.Equal(json["regrets"]!.AsArray().Count + 1, File.ReadAllLines(At("r.regrets.csv")).Length);
        Assert.Equal(4, File.ReadAllLines(At("r.alternatives.csv")).Length);
        Check.Mentions(
            Cli([.. ask, "-o", At("r.xlsx")]).Output,
            "The best plans",
            "What each rule costs",
            "decided the other way"
        );
        Check.Mentions(Cli("solve", market, "--plans", "2", "--solver", "search").Errors, "search cannot rank plans");
        Check.Mentions(Cli("solve", market, "--apart", "2").Errors, "need --plans");
    }

    private static SolveResult[] Ranked(SolveResult result) =>
        result.Best is null ? [] : [result, .. result.Alternatives!.Value];

    private static Evaluation[] Scored(Instance instance)
    {
        var evaluator = new Evaluator(instance);
        var plans = PlainModel
            .Layouts(instance)
            .Select(levels => evaluator.Evaluate(PlainModel.ToPlan(instance, levels)));
        return [.. plans.OrderByDescending(plan => plan.Profit)];
    }

    private static void Holds(double? expected, ProfitLoss? loss)
    {
        Assert.Equal(expected is null, loss is null);
        Check.Close(expected ?? 0, loss?.Amount ?? 0, 1e-3);
        Check.AtLeast((loss?.AtLeast ?? 0) - 1e-3, expected ?? 0);
        Check.AtMost((loss?.AtMost ?? 0) + 1e-3, expected ?? 0);
    }
}
