using Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Support;

namespace Cohilp.Tests;

public sealed class BranchAndBoundTests
{
    // Each takes small markets down a path that only large ones take by themselves.
    private static readonly Dictionary<string, TreeParameters> Paths = new()
    {
        ["whole table"] = Trees.Usual,
        ["short lists"] = new() { Nearest = new() { ListedVectors = 8 } },
        ["matrix-free, then a table"] = Trees.MatrixFreeFirst,
        ["matrix-free alone"] = Trees.MatrixFreeAlone,
    };

    public static TheoryData<string> PathNames => [.. Paths.Keys];

    [Theory]
    [MemberData(nameof(PathNames))]
    public void EveryBoundOnTheWayHoldsAgainstBruteForce(string path)
    {
        for (var seed = 1000; seed < 1100 + Check.Cases; seed++)
        {
            var instance = RandomInstances.Tiny(seed);

            // A weakened bound may have to try every plan in every box, so it ends by enumeration, as a real run would.
            var isWide = seed % 2 == 1;
            var parameters =
                isWide || path is "short lists" or "matrix-free alone"
                    ? Paths[path] with
                    {
                        WorkBeforeCounting = 500_000,
                    }
                    : Paths[path] with
                    {
                        MostEnumerationWork = 0,
                    };
            Audited.Proves(isWide ? instance.Widened(seed) : instance, parameters);
        }
    }

    [Theory]
    [InlineData("whole table")]
    [InlineData("matrix-free, then a table")]
    public void NoStepCutsOffAGoodPlanBeyondBruteForce(string path)
    {
        var instances = Enumerable
            .Range(0, Check.Cases / 2)
            .Select(seed => RandomInstances.Tiny(seed, mostLevels: 2, sites: 14, mostCustomers: 40));
        Check.Each(instances.Where(instance => instance.FindClash() is null), instance =>
        {
            var plan = new SearchSolver { Brief = true }
                .Solve(instance)
                .Best!;
            var result = new BranchAndBoundSolver { Parameters = Paths[path], Audit = plan.Plan }.Solve(instance);
            Check.AtLeast(plan.Profit - 1e-9, result.Bound, instance.Name);
        });
    }

    [Theory]
    [MemberData(nameof(PathNames))]
    public void ARunCutShortAnywhereHasAValidBound(string path)
    {
        for (var seed = 1; seed <= 6; seed++)
        {
            var instance = InstanceGenerator.Market(new MarketDesign(60) { Sites = 9 }, seed);
            var optimum = new EnumerationSolver().Solve(instance).Profit;
            for (var microseconds = 0; microseconds < 20_000; microseconds = 2 * microseconds + 100)
            {
                var result = new BranchAndBoundSolver { Parameters = Paths[path] }.Solve(
                    instance,
                    new SolveOptions { TimeLimit = TimeSpan.FromMicroseconds(microseconds) }
                );
                Check.Honest(instance, optimum, result);
                Assert.NotNull(result.Bound);
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void HonoursTheGap(double gap)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var instance = RandomInstances.Tiny(seed);
            var result = new BranchAndBoundSolver().Solve(instance, new SolveOptions { Gap = gap });
            Check.Honest(instance, PlainModel.BruteForce(instance), result, gap * 1.1);
            Assert.True(result.Status is SolveStatus.Optimal or SolveStatus.Infeasible, $"{result}");
        }
    }

    [Fact]
    public void AgreesWithTheSearchBeyondBruteForce()
    {
        foreach (var instance in InstanceGenerator.ThesisSuite().Where((_, n) => n % 5 == 0))
        {
            var proof = new BranchAndBoundSolver().Solve(instance);
            Assert.Equal(SolveStatus.Optimal, proof.Status);
            Check.Close(proof.Profit, new SearchSolver().Solve(instance).Profit, 1e-6, instance.Name);
        }
    }

    [Fact]
    public void TheEnvelopeLiesAboveEveryTangentAndFallsWithR()
    {
        var random = RandomInstances.Seeded(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var high = Math.Pow(10, 8 * random.NextDouble() - 4);
            var envelope = new Envelope(random.Pick(0, 1, random.NextDouble()) * high, high);
            var (at, r) = (
                double.Lerp(envelope.Low, high, random.NextDouble()),
                Math.Pow(10, 10 * random.NextDouble() - 5)
            );
            Assert.True(
                envelope.Share(Simd.All(r))[0] >= (at * at + r * envelope.Charged) / (at + r) / (at + r) - 1e-14
            );
            Assert.True(envelope.Share(Simd.All(r))[0] >= envelope.Share(Simd.All(1.01 * r))[0] - 1e-14);
        }
    }
}
