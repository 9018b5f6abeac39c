using Cohilp.Exact.BranchAndBound.Parameters;

namespace Cohilp.Tests;

public sealed class CentroidTests
{
    [Fact]
    public void TheBoundAndItsCertificateAgreeWithBruteForce() => Check.Seeds(Check.Cases, seed =>
        {
            var market = Centroids.Tiny(seed);
            var ranked = DrawnMarkets.Ranked(market);
            var (result, certificate) = Certified.Solve(market);
            var found = Certified.Verify(market, certificate);

            Certified.IsTrue(market, found, ranked.FirstOrDefault()?.Profit, seed);
            Assert.Equal(ranked.Length > 0 ? SolveStatus.Optimal : SolveStatus.Infeasible, result.Status);
            Assert.Equal(ranked.Length > 0, found.IsOptimal());
            if (ranked is [var best, ..])
            {
                Check.Close(best.Profit, result.Profit);
                Check.Claims(result, best.Profit, gap: 1e-6);
            }
        });

    [Fact]
    public void AChangedCertificateProvesNothingFalse()
    {
        var followed = 0;
        Check.Seeds(Check.Cases / 2, seed =>
        {
            var market = Centroids.Tiny(seed);
            var certificate = Certified.Solve(market).Certificate;
            Interlocked.Add(
                ref followed,
                ForgeryTests.FollowChanged(market, certificate, RandomInstances.Seeded(seed))
            );
        });

        Check.AtLeast(Check.Cases / 2, followed, "changed certificates that were followed to their end");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ATreeOfManyNodesFindsWhatEnumerationDoesOnAnyNumberOfThreads(int seed)
    {
        var market = Centroids.OfPoints(seed, points: 24, side: 40, stores: 3);
        SolveResult On(int threads) =>
            new BranchAndBoundSolver { Parameters = new TreeParameters { MostEnumerationWork = 0 } }.Solve(
                market,
                new SolveOptions { Threads = threads }
            );

        Check.Close(new EnumerationSolver().Solve(market).Profit, On(1).Profit);
        Assert.Equal(Check.Fingerprint(On(1)), Check.Fingerprint(On(3)));
        Assert.True(Certified.Verify(market, Certified.Solve(market).Certificate).IsOptimal());
    }
}
