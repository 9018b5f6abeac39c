using Cohilp.Auto;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Problem;

namespace Cohilp.Tests;

/// <summary>Closing, replacing and the user's rules, in every solver that takes them, against brute force.</summary>
public sealed class RuleTests : Workspace
{
    private static IEnumerable<int> Seeds => Enumerable.Range(0, Check.Cases);

    [Fact]
    public void TheRulesAllowExactlyThePlansOfThePlainReading() => Check.Each(Seeds, seed =>
        {
            var instance = seed % 4 == 1 ? RuledInstances.Crowded(seed / 4, sites: 6) : RuledInstances.Tiny(seed);
            var rules = Market.RulesOf(instance);
            var all = instance.Sites.Aggregate(Enumerable.Repeat<int[]>([], 1), (plans, site) =>
                plans.SelectMany(plan => PlainModel.Choices(instance, site).Select(level => (int[])[.. plan, level]))
            );
            Check.Each(all, levels =>
                Assert.True(
                    PlainModel.MeetsCounts(instance, levels) == rules.Allows([.. levels.Select(level => level - 1)]),
                    $"{instance.Name}: {string.Join(' ', levels)}"
                )
            );
        });

    [Fact]
    public void TheTreeProvesTheOptimumAndNeverCutsItOff() =>
        Check.Each(Seeds, seed => Audited.Proves(RuledInstances.Tiny(seed)));

    [Fact]
    public void TheTreeProvesTheOptimumWhereTheLimitOnLossDecides()
    {
        var decided = 0;
        foreach (var instance in Seeds.Take(Check.Cases / 4).Select(seed => RuledInstances.Crowded(seed)))
        {
            Audited.Proves(instance);
            var free = new BranchAndBoundSolver().Solve(new Instance(instance.Parts with { MaxLoss = null }));
            decided += free.Profit > PlainModel.BruteForce(instance) + 1e-6 ? 1 : 0;
        }

        Check.AtLeast(Check.Cases / 8, decided);
    }

    [Fact]
    public void TheTreeProvesTheOptimumWithTheMatrixFreeBound() =>
        Check.Each(Seeds.Take(Check.Cases / 4), seed => Audited.Proves(
                RuledInstances.Tiny(4 * seed),
                new TreeParameters
                {
                    MostEnumerationWork = 0,
                    MatrixFree = new MatrixFreeParameters
                    {
                        Above = 0,
                        CheapTable = 0,
                        DearTable = 0,
                    },
                }
            ));

    [Fact]
    public void AHugeClosingCostHidesNothing() => Check.Each(Seeds.Take(Check.Cases / 4), seed =>
        {
            var parts = RuledInstances.Tiny(seed).Parts;
            Site Dear(Site site) => site with { ClosingCost = site.ClosingCost > 0 ? 1e20 : 0 };

            Audited.Proves(new Instance(parts with { Sites = [.. parts.Sites!.Value.Select(Dear)] }));
        });

    [Fact]
    public void TheTreeTakesThemAgainstAReply() => Check.Each(Seeds.Take(Check.Cases / 2), seed =>
        {
            var instance = PlainReplies.Tiny(seed).Ruled(seed);
            var optimum = PlainReplies.Best(instance);
            Check.Close(optimum?.Profit ?? 0, Audited.Solve(instance, optimum).Profit ?? 0, 2e-6, instance.Name);
        });

    [Fact]
    public void TheOtherSolversKeepThem()
    {
        var hits = 0;
        foreach (var instance in Seeds.Take(100).Select(RuledInstances.Tiny))
        {
            var optimum = PlainModel.BruteForce(instance);
            var found = new SearchSolver().Solve(instance);
            Check.Honest(instance, optimum, found);
            hits += found.Profit < optimum - 1e-6 ? 0 : 1;
            foreach (var exact in new ISolver[] { new EnumerationSolver(), new AutoSolver() })
            {
                var result = exact.Solve(instance);
                Check.Honest(instance, optimum, result);
                Assert.Contains(result.Status, new[] { SolveStatus.Optimal, SolveStatus.Infeasible });
            }
        }

        Check.AtLeast(95, hits);
    }

    [Fact]
    public void TheResultIsTheSameOnAnyNumberOfThreads() => Check.Each(Enumerable.Range(0, 4), seed =>
        {
            var instance = RuledInstances.Crowded(seed, sites: 30);
            string Run(int threads)
            {
                var result = new Inquiry { Plans = 3 }.Solve(
                    new AutoSolver(),
                    instance,
                    new SolveOptions { Threads = threads }
                );
                return string.Join('\n', result.Alternatives!.Value.Prepend(result).Select(Check.Fingerprint));
            }

            Assert.Equal(Run(1), Run(3));
        });

    [Fact]
    public void EveryAllowedPlanIsAPointOfTheFormulationWorthItsProfit() => Check.Each(Formulated(40), instance =>
        {
            var formulation = new Formulation(instance);
            var evaluator = new Evaluator(instance);
            foreach (
                var plan in PlainModel
                    .Layouts(instance)
                    .Take(20)
                    .Select(levels => evaluator.Evaluate(PlainModel.ToPlan(instance, levels)))
            )
            {
                var point = formulation.PointOf(plan.Plan);
                Assert.Empty(formulation.Model.Violations(point).Select(violation => $"{instance.Name}: {violation}"));
                Check.Close(plan.Profit, formulation.Model.Objective.Evaluate(point), context: instance.Name);
            }

            Assert.True(formulation.Model.IsConvex, instance.Name);
        });

    [Fact]
    public void TheExportedFormulationHasTheSameOptimum() => Check.Each(Formulated(8), instance =>
        {
            if (
                PlainModel.BruteForce(instance) is { } optimum
                && new Formulation(instance) is { IsWellScaled: true } formulation
            )
            {
                ModelFile.Write(formulation.Model, At("ruled.lp"));
                Check.Close(optimum, Check.ScipBound(At("ruled.lp"), 1e-5), 1e-3, instance.Name);
                Check.Close(
                    optimum,
                    new SbbSolver().Solve(instance, new SolveOptions { Gap = 1e-4 }).Profit,
                    1e-3,
                    instance.Name
                );
            }
        });

    [Fact]
    public void TheAnnealersRefuseThemByName()
    {
        var instance = new Instance(RandomInstances.Tiny(1, mostLevels: 2).Parts with { MinNew = 1 });

        Check.Mentions(Assert.Throws<SolverException>(() => Annealer.Sascad().Solve(instance)).Message, "minNew");
    }

    [Fact]
    public void AWorkingPlanPricesTheClosingCost()
    {
        var parts = RuledInstances.Crowded(0).Parts with { MaxLoss = null };
        Site Closable(Site site) => site.Open is null ? site : site with { MayClose = true, ClosingCost = 77 };
        foreach (var choice in new ChoiceRule[] { new(), new(2, 2), ChoiceRule.Huff })
        {
            var sites = parts.Sites!.Value.Select(Closable).Select(site => site with { Attractiveness = null });
            var market = new PreparedMarket(new Instance(parts with { Sites = [.. sites], Choice = choice }));
            var plan = market.Begin();
            var expected = plan.Profit + plan.PriceDrop(0);
            plan.Drop(0);

            Check.Close(expected, plan.Profit);
            plan.OptimiseAttractiveness();
            Check.Close(market.Evaluate(plan.ToPlan()).Profit, plan.Profit, 1e-6);
        }
    }

    [Fact]
    public void AClashNamesOnlyRulesThatItNeeds()
    {
        var clashes = 0;
        foreach (
            var instance in Seeds
                .Select(RuledInstances.Tiny)
                .Where(instance => instance.FindClash()?.StartsWith("these", StringComparison.Ordinal) == true)
        )
        {
            var clash = instance.FindClash()!;
            var all = Market.RulesOf(instance).Constraints;
            var named = Array.FindAll(all, rule => clash.Contains(rule.Description, StringComparison.Ordinal));
            var only = all.Except(named)
                .Aggregate(instance.Parts with { IsDerived = true }, (parts, rule) => rule.Lift(parts) ?? parts);

            Assert.Empty(PlainModel.Layouts(new Instance(only)));
            Check.Each(named, rule => Assert.NotEmpty(PlainModel.Layouts(new Instance(rule.Lift(only)!))));
            clashes++;
        }

        Check.AtLeast(5, clashes);
    }

    // Trying every plan would never end: there are 10^24 ways to fill 24 of the districts.
    [Fact]
    public void MoreDistrictsThanStoresIsSeenAtOnce()
    {
        var parts = RuledInstances.Crowded(0, sites: 253).Parts;
        StoreRule District(Site[] sites, int n) =>
            new($"district {n}") { Sites = [.. sites.Select(site => site.Id)], Min = 1 };

        var instance = new Instance(
            parts with
            {
                MaxLoss = null,
                MaxNew = 24,
                StoreRules = [.. parts.Sites!.Value[3..].Chunk(10).Select(District)],
            }
        );
        var result = new BranchAndBoundSolver().Solve(instance);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Check.Mentions(result.Note!, "maxNew is 24", "\"district 0\" asks for at least 1", "and 14 more");
    }

    [Fact]
    public void CliquesCoverEveryClosePairAndNoOther()
    {
        var instance = RuledInstances.Crowded(2, sites: 120);
        var pairs = ClosePairs
            .Within(instance, 2)
            .Select(pair => (Math.Min(pair.Site, pair.Other), Math.Max(pair.Site, pair.Other)))
            .ToHashSet();
        var cliques = new CliqueCover(120, pairs).Find().ToList();
        var covered = cliques.SelectMany(clique =>
            from one in clique
            from other in clique
            where one < other
            select (one, other)
        );
        var all = Enumerable.Range(0, 120);

        Assert.True(pairs.SetEquals(covered));
        Assert.Equal(
            all.Sum(one => all.Count(other => one < other && ClosePairs.Distance(instance, one, other) < 2)),
            pairs.Count
        );
        Check.AtMost(pairs.Count / 4, cliques.Count);
    }

    // The formulation refuses a limit on loss where a store has a customer to itself.
    private static IEnumerable<Instance> Formulated(int count) =>
        Enumerable
            .Range(0, count)
            .SelectMany(seed =>
                new[]
                {
                    RuledInstances.Crowded(seed, sites: 6),
                    new(RuledInstances.Tiny(seed).Parts with { MaxLoss = null }),
                }
            );
}
