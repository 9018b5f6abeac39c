using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>One instance of a study, with each solver's runs.</summary>
internal sealed record InstanceResults(
    string Name,
    int Sites,
    Reference? Reference,
    IReadOnlyDictionary<string, SolverSummary> Solvers
);

/// <summary>Everything that a study's folder holds, measured against each instance's reference.</summary>
public sealed class StudyResults
{
    private readonly Dictionary<string, KnownValue> _known;
    private readonly List<string> _remarks = [];

    public StudyResults(string folder, StudyReportOptions? options = null)
    {
        options ??= new StudyReportOptions();
        Target = options.Target;
        _known = (
            options.KnownValues is { } table ? KnownValueTable.Read(table, options.Settings, _remarks.Add) : []
        ).ToDictionary(known => known.Instance);
        var stored = new StudyFolder(folder);
        var files = stored.ReadFiles();
        var originals = files.DistinctBy(file => file.Run.Key).ToArray();
        Name = new DirectoryInfo(folder.Length > 0 ? folder : ".").Name;
        Runs = [.. originals.Select(file => file.Run)];
        Copies =
        [
            .. files
                .Select(file => file.File)
                .Except(originals.Select(file => file.File))
                .Select(file => Path.GetRelativePath(folder, file)),
        ];
        if (Runs.Length == 0)
        {
            throw new InputException($"{folder}: there are no runs here; make some with cohilp study run");
        }

        Study.RefuseMixing(
            folder,
            files
                .Select(file => file.Run)
                .Select(run => (run.Instance, run.InstanceHash, run.Outcome.Solver, run.Settings))
        );
        Solvers = [.. Runs.Select(run => run.Outcome.Solver).Distinct().Order(StringComparer.Ordinal)];
        Instances =
        [
            .. from run in Runs
            group run by run.Instance into runs
            let found = ReferenceOf(runs.Key, [.. runs.Select(run => run.Outcome.Result).OfType<SolveResult>()])
            let reference = stored.Certificates.Marked(found, runs.Key, runs.First().InstanceHash)
            select new InstanceResults(
                runs.Key,
                runs.First().Sites,
                reference,
                runs.GroupBy(run => run.Outcome.Solver, run => run.Outcome)
                    .ToDictionary(
                        outcomes => outcomes.Key,
                        outcomes => new SolverSummary(outcomes.Key, outcomes, reference)
                    )
            ),
        ];
        Untested = options.TestsReference ? null : ReferenceSolver();
        if (options.KnownValues is not null)
        {
            string[] strays = [.. _known.Keys.Except(Instances.Select(instance => instance.Name))];
            _remarks.Add(
                $"{Path.GetFileName(options.KnownValues)} has a value for {_known.Count - strays.Length} of "
                    + $"{Wording.Count(Instances.Length, "instance")}, which is taken on trust."
                    + (
                        strays.Length > 0
                            ? $" It also names {Account.Some(strays)}, which the study does not have."
                            : ""
                    )
            );
        }
    }

    /// <summary>The gap within which a run has reached its target.</summary>
    internal double Target { get; }

    /// <summary>Whether any values were given from elsewhere.</summary>
    internal bool HasKnownValues => _known.Count > 0;

    internal string Name { get; }

    internal StoredRun[] Runs { get; }

    internal string[] Solvers { get; }

    /// <summary>The solver that gives the references, where it is left out of the tests of significance.</summary>
    internal string? Untested { get; }

    internal InstanceResults[] Instances { get; }

    /// <summary>What a reader must know before trusting the figures.</summary>
    public IEnumerable<string> Caveats => _remarks.Concat(StudyCaveats.Of(this));

    /// <summary>Files that repeat a run, and are not counted.</summary>
    internal string[] Copies { get; }

    internal IEnumerable<SolverSummary> Of(string solver) =>
        Instances.Select(instance => instance.Solvers.GetValueOrDefault(solver)).OfType<SolverSummary>();

    internal Sheet ToSheet()
    {
        var references = Instances.ToDictionary(instance => instance.Name, instance => instance.Reference);
        return RunSheet.Of(
            Runs.Select(run =>
                (
                    run.Instance,
                    run.Outcome,
                    references[run.Instance],
                    new object?[]
                    {
                        run.Sites,
                        run.Conditions.Threads,
                        run.Conditions.Jobs,
                        run.Settings,
                        run.InstanceHash,
                        run.Version,
                        run.Machine,
                    }
                )
            ),
            ["sites", "threads", "jobs", "settings", "instance_hash", "version", "machine"]
        );
    }

    // It is the solver with the least bound on most instances. Where several prove the same, it is our own tree.
    private string? ReferenceSolver()
    {
        static IEnumerable<string> WithLeastBound(InstanceResults instance)
        {
            SolveResult[] results =
            [
                .. instance
                    .Solvers.Values.SelectMany(solver => solver.Runs)
                    .Select(run => run.Result)
                    .OfType<SolveResult>(),
            ];
            var least = results.Except(Reference.Refuted(results)).Min(result => result.Bound);
            return results
                .Where(result => result.Scale.Between(result.Bound, least) <= Reference.HitWithin)
                .Select(result => result.Solver)
                .Distinct();
        }

        return Instances
            .SelectMany(WithLeastBound)
            .CountBy(solver => solver)
            .OrderByDescending(solver => solver.Value)
            .ThenByDescending(solver => solver.Key == "bnb")
            .ThenBy(solver => solver.Key, StringComparer.Ordinal)
            .Select(solver => solver.Key)
            .FirstOrDefault();
    }

    private Reference? ReferenceOf(string instance, SolveResult[] results)
    {
        var own = Reference.Of(results);
        var (reference, remark) = _known.TryGetValue(instance, out var known)
            ? KnownValues.Combine(own, results, known)
            : (own, null);
        _remarks.AddRange(remark is null ? [] : [remark]);
        return reference;
    }
}
