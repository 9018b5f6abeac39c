namespace Cohilp.Tests;

public sealed class GeneratorTests
{
    [Theory]
    [InlineData("thesis", 96)]
    [InlineData("small", 10)]
    public void TheShippedFilesAreWhatTheGeneratorMakes(string suite, int count)
    {
        var (files, made) = (
            InstanceFile.Expand(Workspace.Repository($"instances/{suite}")),
            suite == "thesis" ? InstanceGenerator.ThesisSuite() : InstanceGenerator.SmallSuite()
        );
        Assert.Equal(count, files.Length);
        Assert.Equal(made.Select(InstanceFile.ToJson), files.Select(File.ReadAllText));
    }

    [Theory]
    [InlineData(20, 1, "20 1 60 3", 2, 2)]
    [InlineData(50, 10, "20 3 75 12", 2, 1)]
    [InlineData(100, 23, "70 4 280 12", 1, 2)]
    [InlineData(20, 32, "50 3 150 9", 1, 1)]
    public void ProblemsFollowTheThesisTables(int size, int number, string costs, int small, int large)
    {
        var instance = InstanceGenerator.Thesis(size, number);
        Assert.Equal(
            costs,
            string.Join(' ', instance.Levels.Select(level => $"{level.FixedCost} {level.AttractivenessCost}"))
        );
        Assert.Equal(
            [.. Enumerable.Repeat(10.0, small), .. Enumerable.Repeat(20.0, large)],
            instance.Competitors.Select(rival => rival.Attractiveness)
        );
    }

    [Fact]
    public void ProblemsShareCustomersAndInFoursTheirCompetitors()
    {
        Instance[] problems = [.. Enumerable.Range(1, 8).Select(number => InstanceGenerator.Thesis(50, number))];
        Assert.Single(
            problems
                .Select(problem =>
                    string.Concat(
                        problem.Customers.Select(customer =>
                            (customer.Location, customer.Demand[0], customer.Demand[1])
                        )
                    )
                )
                .Distinct()
        );
        Assert.Equal(
            [4, 4],
            problems.CountBy(problem => string.Concat(problem.Competitors)).Select(group => group.Value)
        );
    }

    [Fact]
    public void AnotherSideScalesTheSameMap()
    {
        var plain = InstanceGenerator.Thesis(20, 3);
        var small = InstanceGenerator.ThesisOnSide(20, 3, side: 10);
        Assert.Equal(InstanceFile.ToJson(small), Workspace.Cli("generate", "--problem", "20.3", "--side", "10").Output);
        Check.Each(plain.Customers.Zip(small.Customers), pair =>
            Check.Close(pair.First.Location?.X / 10, pair.Second.Location?.X)
        );
        Check.Close(plain.Competitors[0].Location?.Y / 10, small.Competitors[0].Location?.Y);
        Check.Refused(() => InstanceGenerator.ThesisOnSide(20, 3, side: 0), "side");
    }

    [Fact]
    public void ClusteredMarketsAreTighterThanUniformOnes()
    {
        static double Spacing(MarketLayout layout) =>
            InstanceGenerator
                .Market(new MarketDesign(400) { Layout = layout })
                .Customers.Select(customer => customer.Location!.Value)
                .ToArray()
                is var points
                ? points.Average(a => points.Where(b => b != a).Min(b => double.Hypot(a.X - b.X, a.Y - b.Y)))
                : 0;
        Assert.True(Spacing(MarketLayout.Clustered) < 0.85 * Spacing(MarketLayout.Uniform));
    }
}
