using System.Text.Json.Nodes;
using Cohilp.Formats.Files;

namespace Cohilp.Tests;

/// <summary>The real program, when the world around it fails.</summary>
public sealed class FaultTests : Workspace
{
    public FaultTests() => Put("small.json", InstanceGenerator.SmallSuite().First());

    [Needs("/bin/sh", "/proc/self")]
    public void CtrlCGivesTheBestPlanWithAValidBound()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(2500));
        Put("large.json", instance);
        Put("medium.json", InstanceGenerator.Thesis(50, 1));
        foreach (var (file, solver) in new[] { ("large.json", "bnb"), ("medium.json", "scip") })
        {
            // The signal waits for two seconds of processor time, not of the clock, so a busy machine cannot send it
            // early.
            var outcome = Shell(
                $$"""
                mkdir -p temp; (while [ "$(cut -d' ' -f14 /proc/$$/stat)" -lt 200 ]; do sleep 0.1; done; kill -INT $$) > /dev/null &
                TMPDIR=temp DOTNET_EnableDiagnostics=0 exec env --default-signal=INT $COHILP solve {{file}} --solver {{solver}} --json --output result.json
                """
            );
            var result = JsonNode.Parse(outcome.Output)!;
            Assert.Equal(
                (130, "feasible", outcome.Output),
                (outcome.ExitCode, (string?)result["status"], File.ReadAllText(At("result.json")))
            );
            Assert.True(solver == "scip" || (double?)result["bound"] > (double?)result["profit"]);
            Assert.Empty(Directory.GetFileSystemEntries(At("temp")));
        }
    }

    [Fact]
    public void AWriteThatFailsHalfWayLeavesTheEarlierFileAndNothingElse()
    {
        var path = Put("out/result.json", "earlier");
        Check.Refused(() => AtomicFile.Write(path, stream =>
                {
                    stream.Write(new byte[100_000]);
                    throw new IOException("No space left on device");
                }), "result.json", "No space left");
        Assert.Equal(("earlier", 1), (File.ReadAllText(path), Directory.GetFileSystemEntries(At("out")).Length));
    }

    [Needs("/bin/sh", "/dev/full")]
    public void AFullDiskLosesNoAnswer()
    {
        var file = Shell("ln -s /dev/full full.json; $COHILP solve small.json --output full.json");
        Assert.Equal(2, file.ExitCode);
        Check.Mentions(file.Errors + file.Output, "full.json: cannot be written", "proved optimal");

        var pipe = Shell("$COHILP solve small.json --json --output kept.json > /dev/full");
        Assert.Equal((2, true), (pipe.ExitCode, File.Exists(At("kept.json"))));
        Check.Mentions(pipe.Errors, "standard output cannot be written");
    }

    [Needs("/bin/sh", "/sys/kernel")]
    public void AReadOnlyFolderIsRefusedBeforeTheSolve()
    {
        var outcome = Cli("solve", At("small.json"), "--output", "/sys/kernel/result.json");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Check.Mentions(outcome.Errors, "/sys/kernel/result.json: cannot be written");
    }

    [Needs("/bin/sh", "mkfifo")]
    public void ANamedPipeIsWrittenToAndStaysAPipe()
    {
        var outcome = Shell(
            "mkfifo pipe.json; timeout 100 cat pipe.json > got & $COHILP solve small.json -o pipe.json; "
                + "wait; test -p pipe.json"
        );
        Assert.Equal(0, outcome.ExitCode);
        Check.Mentions(File.ReadAllText(At("got")), "cohilp-result");
    }

    [Fact]
    public void AWorkbookThatCouldNotHoldTheResultIsRefusedBeforeTheSolve()
    {
        var large = InstanceGenerator.Market(new MarketDesign(160_000) { Sites = 2, Levels = 4 });
        Check.Refused(() => ResultFile.CheckWritable(large, At("plan.xlsx")), "plan.xlsx", "too large");

        var wordy = InstanceGenerator.SmallSuite().First().With(name: new string('n', 40_000));
        var outcome = Cli("solve", Put("wordy.json", wordy), "-o", At("plan.xlsx"));
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
    }

    [Needs("/bin/sh")]
    public void AClosedPipeIsQuiet()
    {
        var outcome = Shell("$COHILP generate --customers 9000 | head -c 1");
        Assert.Equal(("{", ""), (outcome.Output, outcome.Errors));
    }

    [Needs("/bin/sh", "/proc/self")]
    public void OnlyScipAndSbbNeedTheNativeLibraries()
    {
        var outcome = Shell(
            """
            mkdir bare; cp "$COHILP" "$(dirname "$COHILP")"/*.dll "$(dirname "$COHILP")"/cohilp.runtimeconfig.json bare
            for solver in auto scip sbb; do bare/cohilp solve small.json --solver $solver > /dev/null; echo -n $?; done
            """
        );
        Assert.Equal("022", outcome.Output);
        Check.Mentions(outcome.Errors, "scip is unavailable", "sbb is unavailable");
    }
}
