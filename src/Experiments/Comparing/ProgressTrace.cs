using Cohilp.Model;

namespace Cohilp.Experiments.Comparing;

/// <summary>Records a run's progress: every better plan, and the bound at ever longer intervals.</summary>
public sealed class ProgressTrace
{
    private readonly List<SolveProgress> _steps = [];

    public void Add(SolveProgress step)
    {
        if (_steps is not [.., var last] || step.Profit != last.Profit || step.Seconds > 1.02 * last.Seconds)
        {
            _steps.Add(step);
        }
    }

    public ImmutableArray<SolveProgress> Finish(SolveResult result) =>
        [.. _steps, new SolveProgress(result.Seconds, result.Profit, result.Bound) { Scale = result.Scale }];
}
