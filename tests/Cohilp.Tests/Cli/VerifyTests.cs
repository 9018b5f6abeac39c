namespace Cohilp.Tests;

public sealed class VerifyTests : Workspace
{
    private static readonly string Market = Repository("instances/thesis/20.1.json");

    [Fact]
    public void VerifyPrintsWhatTheCheckerFound()
    {
        var solved = Cli("solve", Market, "--certificate", At("proof.cert"), "--json").Json;
        var verified = Cli("verify", Market, At("proof.cert"), "--json");
        Assert.Equal((0, "optimal"), (verified.Code, (string?)verified.Json["status"]));
        Check.Close((double?)solved["profit"], (double?)verified.Json["profit"]);
        Check.AtLeast((double?)solved["profit"], (double?)verified.Json["bound"]);
        Check.AtMost(1e-6, (double?)verified.Json["gap"]);
        Check.Mentions(Cli("verify", Market, At("proof.cert")).Output, "optimal", "No plan earns more than");
    }

    [Fact]
    public void AnOutputThatAnotherProgramHoldsIsRefusedBeforeTheSolve()
    {
        using var excel = new FileStream(Put("plan.xlsx", "open"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        var outcome = Cli("solve", Market, "--output", At("plan.xlsx"));
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Check.Mentions(outcome.Errors, "plan.xlsx", "open in another program");
    }

    [Fact]
    public void TheSameCertificateGivesAWiderGapForACheaperMarket()
    {
        Cli("solve", Market, "--certificate", At("proof.cert"));
        var verified = Cli("verify", Market, At("proof.cert"), "--set", "fixedCost1=0", "--json").Json;
        Assert.Equal("feasible", (string?)verified["status"]);
        Check.AtLeast(
            (double?)Cli("solve", Market, "--set", "fixedCost1=0", "--json").Json["profit"],
            (double?)verified["bound"]
        );
    }

    [Fact]
    public void AFileThatCannotBeFollowedIsBadInput()
    {
        using (var huge = File.Create(At("huge.cert")))
        {
            huge.SetLength(5L << 30);
        }

        Check.Each(
            [
                (Put("text.cert", "no proof"), "not a Cohilp certificate"),
                (At("none.cert"), "no such file"),
                (At("huge.cert"), "limit of 4 GB"),
            ],
            file =>
            {
                var outcome = Cli("verify", Market, file.Item1);
                Assert.Equal(2, outcome.Code);
                Check.Mentions(outcome.Errors, file.Item1, file.Item2);
            }
        );
    }

    [Fact]
    public void ARefusedRunLeavesNoFile()
    {
        var ruled = Put("ruled.json", RuledInstances.Crowded(0));
        Check.Mentions(Cli("solve", ruled, "--certificate", At("proof.cert")).Errors, "cannot cover maxLoss");
        Check.Mentions(
            Cli("solve", Market, "--solver", "search", "--certificate", At("proof.cert")).Errors,
            "writes no certificate"
        );
        Check.Mentions(
            Cli("compare", ruled, "--solvers", "search", "--certificates", At("proofs")).Errors,
            "cannot cover maxLoss"
        );
        Assert.Equal([ruled], Directory.GetFileSystemEntries(At("")));
    }

    [Fact]
    public void CompareKeepsACertificateAndMarksTheOptimum()
    {
        var compared = Cli(
            "compare",
            Market,
            "--solvers",
            "search",
            "--runs",
            "1",
            "--certificates",
            At("proofs"),
            "--json"
        ).Json["instances"]![0]!;
        Assert.True((bool?)compared["referenceVerified"]);
        Assert.Equal(
            "optimal",
            (string?)Cli("verify", Market, (string)compared["certificate"]!, "--json").Json["status"]
        );

        var loose = Cli("compare", Market, "--solvers", "search", "--gap", "0.3", "--certificates", At("proofs"));
        Check.Mentions(loose.Output, "verifies no optimum");
    }

    [Fact]
    public void AStudyCanGainCertificatesLaterAndShardByShard()
    {
        string[] study =
        [
            "study",
            "run",
            At("study"),
            "--instances",
            Market,
            Repository("instances/thesis/20.2.json"),
            "--solvers",
            "bnb",
        ];
        Cli(study);
        Assert.DoesNotContain("verified", Report(), StringComparison.Ordinal);

        Cli([.. study, "--certificates", "--shard", "1/2"]);
        Check.Mentions(Report(), "verified by a certificate for 1 of 2");
        Cli([.. study, "--certificates"]);
        Check.Mentions(Report(), "verified by a certificate for 2 of 2");
        Check.Each(File.ReadLines(At("study/runs.csv")).Skip(1), row =>
            Assert.EndsWith(",yes", row, StringComparison.Ordinal)
        );

        // Findings about another instance of that name confirm nothing.
        File.Copy(At("study/certificates/20.1.cert.json"), At("study/certificates/20.2.cert.json"), overwrite: true);
        Check.Mentions(Report(), "for 1 of 2");
    }

    private string Report()
    {
        Cli("study", "report", At("study"));
        return File.ReadAllText(At("study/tables.md"));
    }
}
