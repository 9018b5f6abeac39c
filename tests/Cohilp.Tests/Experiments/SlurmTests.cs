namespace Cohilp.Tests;

/// <summary>The process boundary, with a shell script standing in for sbatch. CI also runs a real Slurm.</summary>
public sealed class SlurmTests : Workspace
{
    private const string Submit =
        "PATH=bin:$PATH exec env --default-signal=INT $COHILP study run \"$STUDY\" --instances a.json "
        + "--solvers bnb --slurm";

    public SlurmTests() => Put("a.json", InstanceGenerator.SmallSuite().First());

    [Needs("/bin/sh")]
    public void WaitingNamesTheJobAtOnceAndCtrlCSaysThatItGoesOn()
    {
        Script("bin/sbatch", "echo '4711;cluster'; exec sleep 600");
        var outcome = Shell(
            "(until grep -qs 4711 said; do sleep 0.05; done; kill -INT $$) > /dev/null 2>&1 & STUDY=s; "
                + $"{Submit} --slurm-wait 2> said"
        );
        Assert.Equal(130, outcome.ExitCode);
        Check.Mentions(File.ReadAllText(At("said")), "Waiting for Slurm job 4711", "still running", "scancel 4711");
    }

    [Needs("/bin/sh")]
    public void AThrottleJoinsOurArrayAndAnotherArrayIsRefused()
    {
        Script("bin/sbatch", """printf '%s\n' "$@" > arguments; echo 7""");
        Check.Each(["--array=1-20%5", "--arr=3", "-a1-5", "-Ha2"], option =>
        {
            var outcome = Shell($"STUDY=s; {Submit} --slurm-option={option}");
            Assert.Equal((2, false), (outcome.ExitCode, File.Exists(At("arguments"))));
            Check.Mentions(outcome.Errors, option, "--slurm-throttle");
        });
        Assert.Equal(0, Shell($"STUDY=s; {Submit} --slurm-throttle 5 --slurm-option=--account=a").ExitCode);
        Assert.Contains("--array=1-1%5", File.ReadAllLines(At("arguments")));
    }

    [Needs("/bin/sh")]
    public void ATestSubmitsNothingAndSaysSo()
    {
        Script("bin/sbatch", "echo 'sbatch: Job 9 to start at noon' >&2");
        var outcome = Shell($"STUDY=s; {Submit} --slurm-wait --slurm-option=--test-only");
        Assert.Equal(0, outcome.ExitCode);
        Assert.DoesNotContain("Submitted", outcome.Output, StringComparison.Ordinal);
        Check.Mentions(outcome.Errors, "No job was submitted", "to start at noon");
    }

    [Needs("/bin/sh")]
    public void ABackslashInThePathStaysOutOfSbatchsPatterns()
    {
        Script(
            "bin/sbatch",
            """printf '%s\n' "$@" > arguments; for script; do :; done; SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=1 sh "$script"; echo 7"""
        );
        Check.Mentions(
            Shell($"STUDY='a\\b'; {Submit} --slurm-wait").Output,
            "Submitted Slurm job 7. 1 of 1 runs stored"
        );
        Assert.Contains("--output=/dev/null", File.ReadAllLines(At("arguments")));
        Check.Mentions(File.ReadAllText(At("a\\b/slurm/7_1.log")), "1 of 1 runs stored");
    }
}
