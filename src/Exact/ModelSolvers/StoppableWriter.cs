using Cohilp.Model.Runs;

namespace Cohilp.Exact.ModelSolvers;

/// <summary>Writes a model file, but gives up between two lines once the run is stopped.</summary>
internal sealed class StoppableWriter(string path, RunClock clock) : StreamWriter(path)
{
    public override void WriteLine(string? value)
    {
        clock.ThrowIfStopped();
        base.WriteLine(value);
    }
}
