using Cohilp.Experiments.Comparing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>The code of a study's outside heuristics as it is when the study is planned. Runs of two versions must not be pooled.</summary>
internal sealed class OutsideCode(string folder, IEnumerable<ISolver> solvers)
{
    private readonly Dictionary<string, string?> _hashes = solvers
        .OfType<IOutsideSolver>()
        .ToDictionary(solver => solver.Name, solver => solver.CodeHash());

    public string? HashOf(ISolver solver) => _hashes.GetValueOrDefault(solver.Name);

    /// <summary>A run of an earlier release has no hash, so nothing can be said of it.</summary>
    public bool HasChangedSince(StoredRun run) =>
        run.CodeHash is not null && _hashes.TryGetValue(run.Outcome.Solver, out var hash) && hash != run.CodeHash;

    public void RefuseChanged(IEnumerable<StoredRun> stored)
    {
        if (stored.FirstOrDefault(HasChangedSince) is { } run)
        {
            throw Changed(run.Outcome.Solver);
        }
    }

    /// <summary>Call it after each run, since a script can be edited while its study goes on.</summary>
    public void RefuseEdited(ISolver solver)
    {
        if (solver is IOutsideSolver outside && outside.CodeHash() != HashOf(solver))
        {
            throw Changed(solver.Name);
        }
    }

    private InputException Changed(string solver) =>
        new(
            $"{folder}: the code of {Wording.Quote(solver)} has changed since its runs began. "
                + "Restore it, give the new version another name, or use a new folder"
        );
}
