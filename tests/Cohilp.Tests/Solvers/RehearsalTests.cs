using Cohilp.Model.Solving;

namespace Cohilp.Tests;

/// <summary>What is solved before a timed run, so that compiling is not part of it.</summary>
public sealed class RehearsalTests
{
    private static readonly Instance Nearest = InstanceGenerator.Thesis(20, 1);
    private static readonly Instance Huff = new(Nearest.Parts with { Choice = ChoiceRule.Huff });

    // What has been rehearsed is kept for the whole process.
    private readonly string _key = Guid.NewGuid().ToString();
    private readonly Recorder _solver = new();

    [Fact]
    public void TheFirstInstanceOfEachKindIsRehearsed()
    {
        var alike = InstanceGenerator.Thesis(20, 2);
        var larger = InstanceGenerator.Thesis(100, 1);
        foreach (var instance in new[] { Nearest, Nearest, alike, Huff, larger, Huff })
        {
            Rehearse(instance, new SolveOptions());
        }

        var toys = Enum.GetValues<Metric>().Length;
        Assert.Equal([Nearest, Huff, larger], _solver.Calls.Skip(toys).Select(call => call.Instance));
    }

    [Theory]
    [InlineData(null, 0.5)]
    [InlineData(600.0, 0.5)]
    [InlineData(0.1, 0.1)]
    public void ARehearsalIsBrief(double? runLimit, double expected)
    {
        Rehearse(Huff, new SolveOptions { TimeLimit = runLimit is { } seconds ? TimeSpan.FromSeconds(seconds) : null });
        Assert.Equal(TimeSpan.FromSeconds(expected), _solver.Calls[^1].Options.TimeLimit);
    }

    [Fact]
    public void TheUserSeesNoProgressOfARehearsal()
    {
        List<SolveProgress> seen = [];
        new Rehearsal(Huff, new SolveOptions { Progress = seen.Add }, default).Run(_key, new SearchSolver());
        Assert.Empty(seen);
    }

    [Fact]
    public void ARefusalIsLeftToTheTimedRun()
    {
        _solver.OnHuff = new SolverException("cannot take it");
        Rehearse(Huff, new SolveOptions());
        Assert.Same(Huff, _solver.Calls[^1].Instance);
    }

    [Fact]
    public void ACrashDoesNotFailLaterRuns()
    {
        _solver.OnHuff = new InvalidOperationException("once");
        Assert.Throws<InvalidOperationException>(() => Rehearse(Huff, new SolveOptions()));

        _solver.OnHuff = null;
        Rehearse(Huff, new SolveOptions());
        Assert.Equal(2, _solver.Calls.Count(call => call.Instance == Huff));
    }

    [Fact]
    public void EveryBuiltInSolverGetsThroughItsRehearsal()
    {
        var instance = InstanceGenerator.Market(new MarketDesign(3));
        ISolver[] solvers = [new Auto.AutoSolver(), new EnumerationSolver(), new SbbSolver(), new ScipSolver()];
        var comparison = Comparison.Run(instance, new BranchAndBoundSolver(), solvers, 1, new() { Gap = 1e-3 });
        Assert.Equal(1 + solvers.Length, comparison.Results.Count(result => result.Status == SolveStatus.Optimal));
    }

    private void Rehearse(Instance instance, SolveOptions options) =>
        new Rehearsal(instance, options, default).Run(_key, _solver);

    private sealed class Recorder : ISolver
    {
        public List<(Instance Instance, SolveOptions Options)> Calls { get; } = [];

        public Exception? OnHuff { get; set; }

        public string Name => "recorder";

        public bool IsSeeded => false;

        public SolveResult Solve(
            Instance instance,
            SolveOptions? options = null,
            CancellationToken cancellation = default
        )
        {
            Calls.Add((instance, options ?? new SolveOptions()));
            return instance == Huff && OnHuff is not null
                ? throw OnHuff
                : SolveResult.FromPlan(instance, Name, new Plan([]), TimeSpan.Zero, options, cancellation);
        }
    }
}
