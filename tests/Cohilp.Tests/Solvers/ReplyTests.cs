using Cohilp.Auto;
using Cohilp.Exact.BranchAndBound.Bounds.Replies;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Replies;
using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>Plans against a competitor who replies, against brute force.</summary>
public sealed class ReplyTests
{
    private static readonly Dictionary<string, ISolver> Solvers = new()
    {
        ["auto"] = new AutoSolver(),
        ["bnb"] = new BranchAndBoundSolver { Parameters = new() { MostEnumerationWork = 0 } },
        ["enumerate"] = new EnumerationSolver(),
        ["search"] = new SearchSolver(),
    };

    public static TheoryData<string> SolverNames => [.. Solvers.Keys];

    private static IEnumerable<Instance> Instances => Enumerable.Range(0, Check.Cases).Select(PlainReplies.Tiny);

    // Few replies are simply listed, so the mirrored market has to be asked for.
    [Theory]
    [InlineData(0)]
    [InlineData(ReplyFinder.UsuallyListed)]
    public void TheReplyFoundIsTheWorstOfAll(int mostListed)
    {
        foreach (var (seed, instance) in Instances.Index())
        {
            var random = RandomInstances.Seeded(seed);
            int[] levels = [.. instance.Sites.Select(site => random.Pick(PlainModel.Choices(instance, site)))];
            var stores = PlainModel.LeastStores(instance, levels);
            var sizes = new double[levels.Length];
            Array.ForEach(stores, store => sizes[store.Site] = store.Size);

            var finder = new ReplyFinder(new Market(instance), null, mostListed);
            var worst = finder.Find([.. levels.Select(level => level - 1)], sizes, double.NegativeInfinity);

            var after = PlainReplies.After(instance, worst.Reply.Sites.Select(site => instance.Sites[site].Id));
            Assert.True(worst.IsProved, instance.Name);
            Assert.InRange(worst.Reply.Sites.Length, 0, instance.Reaction!.Stores);
            Check.Close(
                PlainReplies.Profit(PlainReplies.Markets(instance), stores),
                PlainModel.Profit(after, stores),
                1e-7,
                instance.Name
            );
        }
    }

    [Theory]
    [MemberData(nameof(SolverNames))]
    public void ASolverIsHonestAgainstAnyReply(string name)
    {
        foreach (var instance in Instances)
        {
            var optimum = PlainReplies.BruteForce(instance);
            var progress = new List<SolveProgress>();
            var result = Solvers[name].Solve(instance, new SolveOptions { Progress = progress.Add, Threads = 1 });
            Honest(instance, optimum, result);
            if (optimum is { } best)
            {
                Assert.True(name == "search" || result.Status == SolveStatus.Optimal, $"{result}");
                Assert.True(progress.TrueForAll(step => step.Bound is null || step.Bound >= best - 1e-9), $"{result}");
            }
        }
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void NoStepCutsOffTheBestPlan(bool hasManyReplies, bool isWide)
    {
        for (var seed = 0; seed < (hasManyReplies ? Check.Cases / 8 : Check.Cases); seed++)
        {
            var plain = hasManyReplies ? PlainReplies.WithManyReplies(seed) : PlainReplies.Tiny(seed);
            var instance = isWide ? plain.Widened(seed) : plain;
            var optimum = PlainReplies.Best(instance);
            Honest(instance, optimum?.Profit, Audited.Solve(instance, optimum));
        }
    }

    // A city that the competitor has all but won is most of its revenue, and next to none of ours.
    [Theory]
    [InlineData(1e5, 900)]
    [InlineData(1e9, 900)]
    [InlineData(1e13, 900)]
    [InlineData(1e9, 140)]
    [InlineData(1e13, 160)]
    public void ALargeCustomerHidesNoReply(double demand, double away)
    {
        var town = Duel(sites: 11, ours: 2, theirs: 3).Parts;
        var instance = new Instance(
            town with
            {
                Customers = [.. town.Customers, new("city", new(away, away), [demand])],
                Sites = [.. town.Customers.Select(customer => new Site(customer.Id, customer.Location))],
                Competitors = [new("r", new(away, away), 1, 1)],
                Choice = new ChoiceRule(2, 2),
                Decay = new Decay(DecayFunction.Exponential, 0.2),
            }
        );
        var optimum = PlainReplies.BruteForce(instance);
        Check.Each(Solvers.Where(solver => solver.Key != "search"), solver =>
        {
            var result = solver.Value.Solve(instance);
            Honest(instance, optimum, result);
            Assert.Equal(SolveStatus.Optimal, result.Status);
        });
    }

    [Theory]
    [MemberData(nameof(SolverNames))]
    public void ARunCutShortIsNeverWorseThanDoingNothing(string name)
    {
        var duel = Duel(sites: 14, ours: 4, theirs: 4).Parts;
        var instance = new Instance(duel with { Levels = [duel.Levels[0] with { FixedCost = 9 }] });
        var start = new Plan(instance.Sites.Take(4).Select(site => new Facility(site.Id, 1)));
        for (var microseconds = 0; microseconds < 30_000; microseconds = 3 * microseconds + 100)
        {
            var options = new SolveOptions { TimeLimit = TimeSpan.FromMicroseconds(microseconds), Start = start };
            Check.AtLeast(0, Solvers[name].Solve(instance, options).Profit, microseconds);
        }
    }

    [Fact]
    public void RunningOutOfMemoryKeepsThePlanThatWasFound()
    {
        var instance = Duel(sites: 20, ours: 3, theirs: 2);
        var run = new SolverRun("test", instance, null, default);
        var result = ReplyRun.Solve(run, new SearchSolver(), run.Market.Rules.Today(), _ =>
            throw new InsufficientMemoryException()
        );
        Assert.True(result is { RanOutOfMemory: true, Best.Facilities.Length: 3, Best.Reply.IsProvedWorst: true });
        Check.Close(result.IgnoringReply!.Profit, result.Profit);
    }

    [Fact]
    public void TheLibrarysEvaluationsCanBeCancelled()
    {
        var instance = Duel(sites: 40, ours: 2, theirs: 3);
        var plan = new Plan([new(instance.Sites[0].Id, 1)]);
        var cancelled = new CancellationToken(true);
        Assert.False(new Evaluator(instance).Evaluate(plan, null, cancelled).Reply!.IsProvedWorst);
        Check.Mentions(SolveResult.FromPlan(instance, "own", plan, TimeSpan.Zero, null, cancelled).Note!, "not proved");
    }

    // A plan found early would hide a bound that is too low, so here nothing is ever set aside.
    [Fact]
    public void AMixturesBoundHoldsForEveryPlan()
    {
        foreach (var instance in Instances.Where(instance => instance.FindClash() is null))
        {
            var run = new SolverRun("test", instance, new SolveOptions { Threads = 1 }, default);
            var optimum = PlainReplies.BruteForce(instance);
            if (RelativePulls.Suits(run.Market))
            {
                var root = PrimalDualRelaxation.Root(run.Market);
                var relaxation = new ReplyBound(run, run.Market.Rules.Today(), Trees.Usual).CreateRelaxation();
                Trees.Solver(run, relaxation).StaysOpen(root, Trees.Undemanding(run));
                Check.AtLeast(optimum - 1e-9, root.Bound, instance.Name);
            }
        }
    }

    [Fact]
    public void ACompetitorWhoCanCopyAnyPlanHoldsItToHalfTheMarket()
    {
        var instance = Duel(sites: 40, ours: 4, theirs: 4);
        var result = new BranchAndBoundSolver().Solve(instance);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Check.Close(instance.TotalDemand / 2, result.Bound, 1e-6);
    }

    [Fact]
    public void ThePlanThatIgnoresTheReplyIsBestWithoutItAndWorseAfterIt()
    {
        var instance = Duel(sites: 30, ours: 3, theirs: 2, competitors: 2);
        var result = new AutoSolver().Solve(instance);
        var naive = result.IgnoringReply!;
        var unanswered = new AutoSolver().Solve(new Instance(instance.Parts with { Reaction = null }));
        Check.Close(unanswered.Profit, naive.Reply!.Before!.Profit, 1e-6);
        Assert.True(naive.Profit < result.Profit);
    }

    [Theory]
    [MemberData(nameof(SolverNames))]
    public void ARunCutShortAnywhereClaimsOnlyWhatIsGuaranteed(string name)
    {
        var instance = Duel(sites: 11, ours: 2, theirs: 3);
        var optimum = new EnumerationSolver().Solve(instance).Profit;
        for (var microseconds = 0; microseconds < 30_000; microseconds = 3 * microseconds + 100)
        {
            var options = new SolveOptions { TimeLimit = TimeSpan.FromMicroseconds(microseconds) };
            Honest(instance, optimum, Solvers[name].Solve(instance, options));
        }
    }

    [Fact]
    public void AnEvaluationCutShortSaysSoAndGivesTheGuaranteedProfit()
    {
        var instance = Duel(sites: 40, ours: 2, theirs: 3);
        var plan = new Plan([new(instance.Sites[0].Id, 1), new(instance.Sites[1].Id, 1)]);
        var whole = SolveResult.Evaluate(instance, plan);
        var cut = SolveResult.Evaluate(instance, plan, cancellation: new CancellationToken(true));
        Assert.Equal((true, false), (whole.Best!.Reply!.IsProvedWorst, cut.Best!.Reply!.IsProvedWorst));
        Assert.InRange(whole.Profit!.Value, cut.Profit!.Value, cut.Best.Profit);
        Check.Mentions(cut.Note!, "not proved", "guaranteed");
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("bnb")]
    [InlineData("search")]
    public void GivesOneResultOnAnyNumberOfThreads(string name)
    {
        var instance = Duel(sites: 50, ours: 5, theirs: 2);
        var results = Enumerable
            .Range(1, 3)
            .Select(threads => Solvers[name].Solve(instance, new SolveOptions { Threads = threads }));
        Assert.Single(
            results
                .Select(result => $"{Check.Fingerprint(result)} {string.Join(' ', result.Best!.Reply!.Sites)}")
                .Distinct()
        );
    }

    [Fact]
    public void OtherSolversRefuseAReactionByName()
    {
        ISolver[] others = [Annealer.Sascad(), Annealer.Sarad(), new SbbSolver(), new ScipSolver(), new GurobiSolver()];
        foreach (var solver in others)
        {
            var error = Assert.Throws<SolverException>(() => solver.Solve(Duel(sites: 3, ours: 1, theirs: 1)));
            Check.Mentions(error.Message, solver.Name, "reaction");
        }
    }

    [Fact]
    public void SizesMustBeFixedToSolveAndGivenToEvaluate()
    {
        var market = InstanceGenerator.Market(new MarketDesign(8)).Parts;
        var instance = new Instance(market with { Reaction = new Reaction(1, 2, 10) });
        Check.Mentions(Assert.Throws<SolverException>(() => new AutoSolver().Solve(instance)).Message, "fixed");

        var store = new Facility(instance.Sites[2].Id, 2);
        Check.Refused(() => new Evaluator(instance).Evaluate(new Plan([store])), "must give it", store.Site);
        var sized = new Evaluator(instance).Evaluate(new Plan([store with { Attractiveness = 13 }]));
        Check.Close(PlainReplies.Profit(PlainReplies.Markets(instance), [new(2, 2, 13)]), sized.Profit);
    }

    // One level of equal stores at no cost, as in the literature.
    private static Instance Duel(int sites, int ours, int theirs, int competitors = 0)
    {
        var random = RandomInstances.Seeded(sites);
        Point Anywhere() => new(100 * random.NextDouble(), 100 * random.NextDouble());
        var level = new Level(0, 0) { MinAttractiveness = 1, MaxAttractiveness = 1 };
        var customers = Enumerable.Range(0, sites).Select(j => new Customer($"c{j}", Anywhere(), [1 + random.Next(9)]));
        return new Instance(
            new InstanceParts([level], [.. customers])
            {
                Competitors =
                [
                    .. Enumerable.Range(0, competitors).Select(k => new Competitor($"r{k}", Anywhere(), 1, 1)),
                ],
                Decay = new Decay(Exponent: 1),
                MaxNew = ours,
                Reaction = new Reaction(theirs, 1, 1),
            }
        );
    }

    private static void Honest(Instance instance, double? optimum, SolveResult result)
    {
        if (optimum is not { } best)
        {
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            return;
        }

        var plan = result.Best!;
        var stores = PlainModel.Stores(instance, plan);
        var truth = PlainReplies.Profit(PlainReplies.Markets(instance), stores);
        Check.Close(
            PlainModel.Profit(PlainReplies.After(instance, plan.Reply!.Sites), stores),
            plan.Profit,
            context: result
        );
        Check.Close(
            PlainModel.Profit(PlainReplies.After(instance, []), stores),
            plan.Reply.Before!.Profit,
            context: result
        );

        // The worst reply is proved to a two-hundredth of the gap.
        Check.AtMost(truth + Check.Slack(result, truth, 5e-9), result.Profit, result);
        if (plan.Reply.IsProvedWorst)
        {
            Check.AtLeast(truth - Check.Slack(result, truth, 1e-10), result.Profit, result);
        }

        Check.Claims(result, best, gap: 1e-6);
        Assert.True(plan.Reply.IsProvedWorst || result.Status != SolveStatus.Optimal, $"{result}");
    }
}
