namespace Cohilp.Tests;

/// <summary>What a summary must say so that its figures are not misread.</summary>
public sealed class TruthTests : Workspace
{
    private static readonly Instance Street = new(
        [new Level(5, 1)],
        [new("c", new(0, 0), [100])],
        [new("old", new(1, 0)) { Open = 1 }, new("plot", new(0, 1))],
        [new("r", new(2, 0), 1, 10)],
        decay: new Decay(Exponent: 1.5, Offset: 0.25)
    );

    [Fact]
    public void AnOpenStoreWithoutASizeIsNamedInAWarningAndBesideTheBaseline()
    {
        var market = Put("street.json", Street);
        var outcome = Cli("solve", market, "--report", At("plan.html"));
        Check.Mentions(outcome.Errors, "warning", "no size", "\"old\"");
        Check.Mentions(outcome.Output, "No size is given for old");
        Check.Mentions(File.ReadAllText(At("plan.html")), "No size is given for old");
        Check.Mentions((string)Cli("solve", market, "--json").Json["baseline"]!["note"]!, "old");
    }

    [Fact]
    public void AnOpenStoreWithASizeGetsNoWarning()
    {
        var sized = new Instance(Street.Parts with { Sites = [Street.Sites[0] with { Attractiveness = 4 }] });
        Assert.Equal("", Cli("solve", Put("street.json", sized)).Errors);
    }

    [Fact]
    public void EverySummaryAndReportStatesTheChoiceAndTheDecay()
    {
        var market = Put("street.json", Street);
        string[] texts =
        [
            Cli("check", market).Output,
            Cli("solve", market, "--report", At("plan.html"), "--output", At("plan.csv")).Output,
            Cli("solve", market, "--json").Output.Replace("\\u002B", "+", StringComparison.Ordinal),
            Cli("compare", market, "--report", At("compared.html")).Output,
            Cli("sweep", market, "--vary", "maxNew=0,1", "--report", At("sweep.html")).Output,
            Cli("study", "run", At("study"), "--instances", market, "--solvers", "bnb").Output
                + Cli("study", "report", At("study")).Output,
            .. ((string[])["plan.html", "plan.summary.csv", "compared.html", "sweep.html", "study/report.html"]).Select(
                name => File.ReadAllText(At(name))
            ),
        ];
        Check.Each(texts, text => Check.Mentions(text, "the nearest rule", "(distance + 0.25)^1.5"));
    }

    [Theory]
    [InlineData(ChoiceRule.All, ChoiceRule.All, 0.2, "every store (logit choice), and an outside option of 0.2")]
    [InlineData(3, 1, 0, "the 3 nearest of ours and the nearest of the competitor's.")]
    public void OtherRulesHaveTheirOwnWords(int ours, int theirs, double outside, string words)
    {
        var parts = Street.Parts with
        {
            Choice = new(ours, theirs, outside, 0.8),
            Decay = new(DecayFunction.Exponential, 0.3),
        };
        Check.Mentions(new Instance(parts).DescribeChoice(), words, "attractiveness^0.8 * exp(-0.3 * distance)");
    }

    [Fact]
    public void AMarketWithoutCandidatesHadNothingToChoose()
    {
        var output = Cli("solve", Put("none.json", new Instance(Street.Parts with { Sites = [] }))).Output;
        Check.Mentions(output, "nothing to choose");
        Assert.DoesNotContain("no other plan", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve --solver bnb --node-log", "--node-log has no effect on bnb; it is an option of sbb")]
    [InlineData("solve --cooling 0.5", "--cooling has no effect on auto; it is an option of annealers")]
    [InlineData("solve --solver sarad:exact --inner published", "--inner has no effect on sarad:exact")]
    [InlineData("sweep --vary maxNew=1 --max-facilities 2", "--max-facilities has no effect on auto")]
    [InlineData("compare --formulation thesis", "--formulation has no effect on bnb, sascad, sarad")]
    public void AnOptionThatNoSolverTakesIsNamed(string command, string warning) =>
        Check.Mentions(Cli([.. command.Split(' '), Put("street.json", Street)]).Errors, warning);

    [Fact]
    public void AnOptionThatOneSolverTakesIsNot() =>
        Assert.DoesNotContain(
            "no effect",
            Cli("compare", Put("street.json", Street), "--cooling", "0.5").Errors,
            StringComparison.Ordinal
        );
}
