namespace Cohilp.Tests;

/// <summary>Each option of <c>generate</c> reaches the generator.</summary>
public sealed class GenerateCommandTests : Workspace
{
    [Fact]
    public void TheOptionsOfAMarketReachTheGenerator()
    {
        var design = new MarketDesign(30)
        {
            Sites = 9,
            Competitors = 4,
            Levels = 3,
            Layout = MarketLayout.Clustered,
            Side = 20,
        };
        Generates(
            InstanceGenerator.Market(design, seed: 7),
            "--customers 30 --sites 9 --competitors 4 --levels 3 --layout clustered --side 20 --seed 7"
        );
    }

    [Fact]
    public void TheOptionsOfAChainReachTheGenerator()
    {
        var design = new ChainDesign(30, 9)
        {
            Existing = 2,
            Competitors = 4,
            MaxNew = 3,
            ChoosesSizes = true,
        };
        Generates(
            InstanceGenerator.Chain(design, seed: 7),
            "--chain sized --customers 30 --sites 9 --existing 2 --competitors 4 --max-new 3 --seed 7"
        );
    }

    [Fact]
    public void AProblemOfTheThesisIsChosenBySizeAndNumber() =>
        Generates(InstanceGenerator.ThesisOnSide(20, 3, 10), "--problem 20.3 --side 10");

    [Fact]
    public void TheSmallSuiteIsTheOneThatIsShipped()
    {
        var written = Cli("generate", "--suite", "small", "--output", At("small"), "--json").Json["files"]!.AsArray();
        Assert.Equal(10, written.Count);
        Check.Each(written.Select(file => (string)file!), file =>
            Assert.Equal(
                InstanceFile.ToJson(InstanceFile.Read(Repository($"instances/small/{Path.GetFileName(file)}"))),
                File.ReadAllText(file)
            )
        );
    }

    [Theory]
    [InlineData("--chain fixed --levels 2", "--levels does not apply")]
    [InlineData("--max-new 2", "need --chain")]
    [InlineData("--problem 20.1 --customers 5", "choose one of")]
    [InlineData("--problem 20", "a size and a number")]
    public void OptionsThatDoNotGoTogetherAreRefused(string options, string cause)
    {
        var outcome = Cli(["generate", .. options.Split(' ')]);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Check.Mentions(outcome.Errors, cause);
    }

    private static void Generates(Instance expected, string options) =>
        Assert.Equal(InstanceFile.ToJson(expected), Cli(["generate", .. options.Split(' ')]).Output);
}
