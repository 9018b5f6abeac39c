using Cohilp.Auto;
using Cohilp.Checker;

namespace Cohilp.Tests;

/// <summary>What the solver proves, the checker confirms.</summary>
public sealed class CertificateTests
{
    [Fact]
    public void TheCheckerConfirmsEveryOptimumThatBruteForceFinds() =>
        Check.Each(Enumerable.Range(0, Check.Cases).Where(seed => Certified.Covers(Certified.Market(seed))), seed =>
        {
            var instance = Certified.Market(seed);
            var optimum = Certified.Optimum(instance);
            var (result, certificate) = Certified.Solve(instance);
            var found = Certified.Verify(instance, certificate);
            Certified.IsTrue(instance, found, optimum, seed);
            Assert.True(optimum is null ? found.IsInfeasible : found.IsOptimal(), $"seed {seed}: {result} but {found}");
        });

    [Fact]
    public void ALargerMarketsCertificateVerifiesAsItsRunEnded() => Check.Seeds(Check.Cases, seed =>
        {
            var instance = DrawnMarkets.Draw(seed, mostPlans: 1e8, mostCustomers: 30);
            if (Certified.Covers(instance))
            {
                // The few markets whose bounds are weak are stopped with a gap, which the checker must find too.
                // Every other run gets so little time that it is stopped at almost any step.
                var seconds = seed % 2 == 0 ? 0.2 : 1e-4 * (seed % 20);
                var options = new SolveOptions { Threads = 1, TimeLimit = TimeSpan.FromSeconds(seconds) };
                var (result, certificate) = Certified.Solve(instance, options);
                var found = Certified.Verify(instance, certificate);
                var isConfirmed = result.Status switch
                {
                    SolveStatus.Optimal => found.IsOptimal(),
                    SolveStatus.Infeasible => found.IsInfeasible,
                    SolveStatus.Feasible => found.Gap <= (result.Gap ?? double.PositiveInfinity) * 1.001 + 1e-6,
                    _ => found.Plan is null,
                };
                var saysSo = result.Note?.Contains("may prove less", StringComparison.Ordinal) == true;
                Assert.True(isConfirmed || saysSo, $"{result}, but {found}");
            }
        });

    [Fact]
    public void AStoppedRunSaysThatItsCertificateMayProveLess()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(80) { Sites = 20 });
        var (stopped, _) = Certified.Solve(instance, new SolveOptions { TimeLimit = TimeSpan.FromTicks(1) });
        Check.Mentions(stopped.Note!, "certificate may prove less");
        Assert.Null(Certified.Solve(instance).Item1.Note);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(ChoiceRule.All, false)]
    [InlineData(1, true)]
    public void ATreeOfManyNodesIsTheSameOnAnyThreadsAndHolds(int weighed, bool replies)
    {
        var market = InstanceGenerator.Market(new MarketDesign(80) { Sites = 20 }).Parts;
        Level Fixed(Level level, int h) => level with { MinAttractiveness = 8 + 4 * h, MaxAttractiveness = 8 + 4 * h };
        var instance = new Instance(
            market with
            {
                Levels = weighed == 3 || replies ? [.. market.Levels.Select(Fixed)] : market.Levels,
                Choice = new ChoiceRule(weighed, weighed),
                Reaction = replies ? new Reaction(2, 1, 10) : null,
            }
        );
        var (result, certificate) = Certified.Solve(instance);
        var found = Certified.Verify(instance, certificate);
        Assert.True(found.IsOptimal(), $"{found}");
        Check.Close(result.Profit, found.Profit, 1e-7);
        Assert.Equal(certificate, Certified.Solve(instance, new SolveOptions { Threads = 4 }).Certificate);
    }

    [Fact]
    public void ARunThatStopsAtAGapHasItsOwnBoundConfirmed()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(80));
        var (result, certificate) = Certified.Solve(instance, new SolveOptions { Gap = 0.2 });
        var found = Certified.Verify(instance, certificate);
        Assert.True(found.IsOptimal(0.2) && !found.IsOptimal(), $"{found}");
        Check.AtMost(result.Bound * (1 + 1e-9), found.Bound);
        Check.AtLeast(new BranchAndBoundSolver().Solve(instance).Profit, found.Bound);
    }

    [Fact]
    public void ARunThatIsInterruptedStillWritesAWholeCertificate()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(80));
        var optimum = new BranchAndBoundSolver().Solve(instance).Profit;
        Check.Each([0, 1, 3, 6], steps =>
        {
            using var stop = new CancellationTokenSource();
            using var file = new MemoryStream();
            var left = steps;
            void Count(SolveProgress progress)
            {
                if (left-- == 0)
                {
                    stop.Cancel();
                }
            }

            var result = new AutoSolver().Solve(
                instance,
                new SolveOptions { Certificate = file, Progress = Count },
                stop.Token
            );
            var found = CertificateChecker.Verify(instance, file);
            Check.Close(result.Profit, found.Profit);
            Check.AtLeast(optimum, found.Bound);
        });
    }

    [Fact]
    public void WhatIsNotCoveredIsRefusedByNameBeforeAnythingIsWritten()
    {
        var instance = RuledInstances.Crowded(0);
        Check.Each<ISolver>([new AutoSolver(), new BranchAndBoundSolver()], solver =>
        {
            using var file = new MemoryStream();
            var error = Assert.Throws<SolverException>(() =>
                solver.Solve(instance, new SolveOptions { Certificate = file })
            );
            Check.Mentions(error.Message, "maxLoss");
            Assert.Equal(0, file.Length);
        });
    }

    [Fact]
    public void ASolverThatWritesNoneSaysSo() =>
        Check.Each<ISolver>([new SearchSolver(), new EnumerationSolver(), new SbbSolver()], solver =>
        {
            var options = new SolveOptions { Certificate = Stream.Null };
            Check.Mentions(
                Assert.Throws<SolverException>(() => solver.Solve(RandomInstances.Tiny(1), options)).Message,
                "writes no certificate"
            );
        });
}
