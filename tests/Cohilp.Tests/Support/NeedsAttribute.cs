using Cohilp.Model.Processes;

namespace Cohilp.Tests;

/// <summary>A test that is skipped unless these programs are on PATH, or these files exist.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsAttribute : FactAttribute
{
    public NeedsAttribute(params string[] things)
    {
        Things = things;
        var missing = things.FirstOrDefault(thing =>
            thing == "gurobi_cl" ? GurobiSolver.Find() is null
            : thing.StartsWith('/') ? !Path.Exists(thing)
            : ChildProcess.Find(thing) is null
        );
        Skip = missing is null ? null : $"Needs {missing}.";
    }

    public IReadOnlyList<string> Things { get; }
}
