using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;

namespace Cohilp.Tests;

public sealed class DecompositionTests
{
    private static readonly TreeParameters Early = new()
    {
        Decomposition = new()
        {
            WorkBefore = 0,
            WorkBeforePerStore = 0,
            QuickTree = 0,
        },
    };

    private static readonly Dictionary<string, Func<Instance>> Markets = new()
    {
        ["fixed sizes"] = () => InstanceGenerator.Chain(new ChainDesign(800, 80) { MaxNew = 12 }, seed: 3),
        ["sizes to choose"] = () =>
            InstanceGenerator.Chain(new ChainDesign(600, 80) { MaxNew = 14, ChoosesSizes = true }, seed: 1),
        ["covering"] = () => Covering(seed: 2, customers: 300, stores: 16, radius: 11),
    };

    public static TheoryData<string> MarketNames => [.. Markets.Keys];

    [Theory]
    [MemberData(nameof(MarketNames))]
    public void RegionsProveTheOptimumOfTheWholeTreeAndTheCheckerAgrees(string name)
    {
        var market = Markets[name]();
        var alone = new BranchAndBoundSolver { Parameters = new() { Decomposition = new() { MostRegions = 1 } } }.Solve(
            market
        );
        var (result, progress, certificate) = SolveWithRegions(market, Early, alone.Best!.Plan);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Contains(progress, step => step.Worker == "decomposition");
        Check.Close(alone.Profit, result.Profit, 1e-6);
        Check.BoundsHold(progress, alone.Best.Profit, result);
        Assert.True(Certified.Verify(market, certificate).IsOptimal());
    }

    [Theory]
    [MemberData(nameof(MarketNames))]
    public void RegionsGiveTheSameResultOnAnyNumberOfThreads(string name)
    {
        string On(int threads) =>
            Check.Fingerprint(
                new BranchAndBoundSolver { Parameters = Early }.Solve(
                    Markets[name](),
                    new SolveOptions { Threads = threads }
                )
            );

        Assert.Equal(On(1), On(3));
    }

    [Theory]
    [MemberData(nameof(MarketNames))]
    public void ASweepThatStartsFromEarlierPlansAndSharesProvesWhatSeparateRunsDo(string name)
    {
        var market = Markets[name]();
        var solver = new BranchAndBoundSolver { Parameters = Early };
        var workers = new HashSet<string?>();
        int[] counts = [13, 12, 14];
        var options = new SolveOptions { Progress = step => workers.Add(step.Worker) };

        var sweep = Sweep.Run(market, "maxNew", counts.Select(count => Invariant($"{count}")), solver, options);

        Assert.Contains("decomposition", workers);
        foreach (var (count, point) in counts.Zip(sweep.Points))
        {
            Assert.Equal(SolveStatus.Optimal, point.Result.Status);
            Check.Close(
                solver.Solve(new Instance(market.Parts with { MaxNew = count })).Profit,
                point.Result.Profit,
                2e-6
            );
        }
    }

    [Fact]
    public void ExperienceOfAnotherMarketNeverChangesAnOptimum() => Check.Seeds(Check.Cases / 4, seed =>
        {
            var market = new Instance(
                DrawnMarkets.Draw(seed, mostCustomers: 30).Parts with
                {
                    MaxLoss = null,
                    Reaction = null,
                }
            );
            var unruled = new Instance(
                market.Parts with
                {
                    StoreRules = [],
                    MaxNew = 1,
                    Spacing = null,
                    MinNew = null,
                }
            );
            var solver = new BranchAndBoundSolver { Parameters = Trees.RegionsFirst(Trees.ForSize(market), seed % 20) };
            var options = new SolveOptions { Experience = new() };

            solver.Solve(unruled, options);

            Check.Honest(market, PlainModel.BruteForce(market), solver.Solve(market, options));
        });

    [Fact]
    public void NoChangeToTheRegionsOfACertificateProvesAnythingFalse()
    {
        var withRegions = 0;
        var followed = 0;
        Check.Seeds(2 * Check.Cases, seed =>
        {
            var market = new Instance(
                DrawnMarkets.Draw(seed, mostCustomers: 30).Parts with
                {
                    MaxLoss = null,
                    Reaction = null,
                }
            );
            var (_, progress, certificate) = SolveWithRegions(
                market,
                Trees.RegionsFirst(Trees.ForSize(market), seed % 20)
            );
            if (!progress.Exists(step => step.Worker == "decomposition"))
            {
                return;
            }

            Interlocked.Increment(ref withRegions);
            Interlocked.Add(
                ref followed,
                ForgeryTests.FollowChanged(market, certificate, RandomInstances.Seeded(seed))
            );
        });

        Check.AtLeast(Check.Cases / 10, withRegions, "certificates with regions");
        Check.AtLeast(withRegions, followed, "changed certificates that were followed to their end");
    }

    [Fact]
    public void ABoundIsRoundedDownOnlyWhereEveryProfitIsWhole() => Check.Seeds(Check.Cases / 2, seed =>
        {
            var covering = Covering(seed, customers: 9, stores: 3, radius: 30).Parts;
            var rival = new Competitor("rival", new Point(50, 50), 1, 1);
            var (parts, isWhole) = (seed % 5) switch
            {
                0 => (covering, true),
                1 => (
                    covering with
                    {
                        Competitors = [rival],
                        Choice = new ChoiceRule { Together = 1 },
                    },
                    true
                ),
                2 => (covering with { Competitors = [rival] }, false),
                3 => (covering with { Choice = covering.Choice with { Outside = 0.001 } }, false),
                _ => (covering with { Levels = [covering.Levels[0] with { FixedCost = 0.3 }] }, false),
            };
            var market = new Instance(parts);
            var optimum = PlainModel.BruteForce(market);
            var (result, certificate) = Certified.Solve(market);

            Assert.Equal(isWhole, new Market(market).HasWholeProfits());
            Check.Honest(market, optimum, result);
            Certified.IsTrue(market, Certified.Verify(market, certificate), optimum, seed);
            Assert.True(Certified.Verify(market, certificate).IsOptimal());
        });

    private static Instance Covering(int seed, int customers, int stores, double radius) =>
        new(
            Centroids.Scattered(RandomInstances.Seeded(seed), customers, side: 100, demands: (1, 100)) with
            {
                Choice = new ChoiceRule { MaxDistance = radius },
                MaxNew = stores,
            }
        );

    private static (SolveResult Result, List<SolveProgress> Progress, byte[] Certificate) SolveWithRegions(
        Instance market,
        TreeParameters parameters,
        Plan? audit = null
    )
    {
        using var file = new MemoryStream();
        var progress = new List<SolveProgress>();
        var solver = new BranchAndBoundSolver { Parameters = parameters, Audit = audit };
        var result = solver.Solve(market, new SolveOptions { Progress = progress.Add, Certificate = file });
        return (result, progress, file.ToArray());
    }
}
