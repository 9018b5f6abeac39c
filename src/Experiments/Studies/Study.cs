using System.ComponentModel;
using System.Reflection;
using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Studies;
using Cohilp.Formats;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Experiments;

/// <summary>
/// Instances by solvers by seeds, stored run by run in a folder. Run it again, and it does only what is missing.
/// </summary>
public sealed class Study
{
    /// <summary>More runs than this are refused.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int MostRuns = 1_000_000;

    private readonly SolveOptions _options;
    private readonly List<string> _superseded;
    private readonly OutsideCode _code;

    /// <summary>Plans a study. Instances, solvers and runs may be added to a folder later.</summary>
    /// <param name="folder">Where the runs are stored.</param>
    /// <param name="instances">Instances with distinct names.</param>
    /// <param name="solvers">Solvers with distinct names.</param>
    /// <param name="runs">How often a seeded solver runs on each instance; any other runs once.</param>
    /// <param name="options">The limits of each run, and the first seed.</param>
    /// <exception cref="InputException">
    /// Names repeat, or the folder holds runs of changed instances or with other settings.
    /// </exception>
    public Study(
        string folder,
        IEnumerable<Instance> instances,
        IEnumerable<ISolver> solvers,
        int runs = 5,
        SolveOptions? options = null
    )
        : this(folder, [.. instances], [.. solvers.Select(solver => (solver, ""))], runs, options ?? new SolveOptions())
    { }

    /// <summary>Plans a study whose solvers each come with a text of their settings.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Study(
        string folder,
        Instance[] instances,
        (ISolver Solver, string Settings)[] solvers,
        int runs,
        SolveOptions options
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(runs, 1);
        RefuseRepeats("instances", instances.Select(instance => instance.Name));
        RefuseRepeats("solvers", solvers.Select(entry => entry.Solver.Name));
        if (instances.Length * solvers.Sum(entry => entry.Solver.IsSeeded ? (long)runs : 1) is > MostRuns and var count)
        {
            throw new InputException(
                Invariant($"{folder}: {count:N0} runs are past the limit of {MostRuns:N0} for one study")
            );
        }

        Folder = new StudyFolder(folder);
        _options = options;
        _code = new OutsideCode(folder, solvers.Select(entry => entry.Solver));
        var start = options.Start is { } plan
            ? $" start={FileNames.Hash(string.Join('\n', plan.Facilities))[..12]}"
            : "";
        var limits =
            Invariant($"seed={options.Seed} gap={options.Gap} ")
            + Invariant(
                $"time-limit={options.TimeLimit?.TotalSeconds.ToString(CultureInfo.InvariantCulture) ?? "none"}{start}"
            );
        Planned =
        [
            .. from instance in instances.OrderBy(instance => instance.Name, NaturalOrder.Instance)
            let hash = FileNames.Hash(InstanceFile.ToJson(instance))
            from entry in solvers
            from seed in Comparison.Seeds(entry.Solver, options.Seed, runs)
            select new PlannedRun(
                instance,
                hash,
                entry.Solver,
                seed,
                $"{limits} {entry.Settings}".Trim(),
                Folder.FileOf(instance.Name, entry.Solver.Name, seed)
            ),
        ];
        var files = Folder.ReadFiles();
        Corrected = [.. CorrectedSolvers(files.Select(file => file.Run))];
        _superseded = [.. files.Where(file => Corrected.Contains(file.Run.Outcome.Solver)).Select(file => file.File)];
        Stored = [.. files.Select(file => file.Run).Where(run => !Corrected.Contains(run.Outcome.Solver))];
        RefuseMixing(
            folder,
            Stored
                .Select(run => (run.Instance, run.InstanceHash, run.Outcome.Solver, run.Settings))
                .Concat(Planned.Select(run => (run.Instance.Name, run.InstanceHash, run.Solver.Name, run.Settings)))
        );
        _code.RefuseChanged(Stored);
    }

    /// <summary>The version that each run records.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string ProgramVersion { get; } =
        typeof(Study).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? "unknown";

    /// <summary>Where the runs are stored.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StudyFolder Folder { get; }

    /// <summary>Every run, in an order that all shards agree on.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PlannedRun[] Planned { get; }

    /// <summary>What the folder held when the study was planned.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StoredRun[] Stored { get; }

    /// <summary>The solvers whose stored runs all failed, and whose settings or code have since been changed.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string[] Corrected { get; }

    /// <summary>
    /// Does the missing runs, one at a time, and returns how many. A run that fails is recorded; one that is cancelled
    /// is not.
    /// </summary>
    /// <exception cref="InputException">The folder cannot be written.</exception>
    public int Run(CancellationToken cancellation = default)
    {
        var done = 0;
        DiscardSuperseded();
        Run(
            [.. Planned.Where(run => !File.Exists(run.File))],
            new RunConditions(_options.Threads, 1, false),
            (_, _) => done++,
            cancellation
        );
        return done;
    }

    /// <summary>An instance has one content, and a solver one set of settings, throughout a study.</summary>
    internal static void RefuseMixing(
        string folder,
        IEnumerable<(string Instance, string Hash, string Solver, string Settings)> runs
    )
    {
        var hashes = new Dictionary<string, string>();
        var settings = new Dictionary<string, string>();
        foreach (var run in runs)
        {
            if (!hashes.TryAdd(run.Instance, run.Hash) && hashes[run.Instance] != run.Hash)
            {
                throw new InputException(
                    $"{folder}: the instance {Wording.Quote(run.Instance)} has changed since some of its runs "
                        + "were stored. Restore it, or use a new folder"
                );
            }

            if (!settings.TryAdd(run.Solver, run.Settings) && settings[run.Solver] != run.Settings)
            {
                throw new InputException(
                    Wording.Printable(
                        $"{folder}: the settings of {run.Solver} have changed, "
                            + $"from [{settings[run.Solver]}] to [{run.Settings}]. Use the same, or a new folder"
                    )
                );
            }
        }
    }

    /// <summary>Deletes the failed runs of the <see cref="Corrected"/> solvers, so that they are done again.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void DiscardSuperseded()
    {
        _superseded.ForEach(file => FileFaults.Guard(file, "removed", () => File.Delete(file)));
        _superseded.Clear();
    }

    /// <summary>Does those of the given runs that are missing, and tells of each as it is stored.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void Run(
        PlannedRun[] runs,
        RunConditions conditions,
        Action<PlannedRun, StoredRun> stored,
        CancellationToken cancellation
    )
    {
        if (runs.Length == 0)
        {
            return;
        }

        using var presence = new Presence(Folder);
        var telling = new Lock();
        var jobs = new RunClock(new SolveOptions { Threads = conditions.Jobs }, cancellation);
        jobs.ForEach(runs.Length, (index, _) =>
        {
            if (!jobs.ShouldStop && RunOne(runs[index], conditions, presence, cancellation) is { } finished)
            {
                lock (telling)
                {
                    stored(runs[index], finished);
                }
            }
        });
    }

    // Failures hold no result that the new settings could be mixed with.
    private IEnumerable<string> CorrectedSolvers(IEnumerable<StoredRun> stored)
    {
        var settings = Planned
            .DistinctBy(run => run.Solver.Name)
            .ToDictionary(run => run.Solver.Name, run => run.Settings);
        return stored
            .GroupBy(run => run.Outcome.Solver)
            .Where(runs => runs.All(run => run.Outcome.Failure is not null))
            .Where(runs =>
                settings.TryGetValue(runs.Key, out var wanted)
                && runs.Any(run => run.Settings != wanted || _code.HasChangedSince(run))
            )
            .Select(runs => runs.Key);
    }

    private static void RefuseRepeats(string what, IEnumerable<string> names)
    {
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException(
                $"two {what} are named {Wording.Quote(repeated)}; a study tells them apart by name"
            );
        }
    }

    private StoredRun? RunOne(
        PlannedRun run,
        RunConditions conditions,
        Presence presence,
        CancellationToken cancellation
    )
    {
        // Looked for again under the claim, since another process may have finished it in between.
        using var claim = File.Exists(run.File) ? null : StudyFolder.TryClaim(run.File);
        if (claim is null || File.Exists(run.File))
        {
            return null;
        }

        var hadCompany = presence.HasCompany;
        var outcome = RunOutcome.Of(
            run.Solver,
            run.Instance,
            _options with
            {
                Seed = run.Seed,
                Threads = conditions.Threads,
            },
            _ => false,
            cancellation
        );

        // Ctrl-C reaches a child process a moment before it reaches us, and must not be recorded as its crash.
        if (cancellation.WaitHandle.WaitOne(outcome.Failure is null ? 0 : 50))
        {
            return null;
        }

        _code.RefuseEdited(run.Solver);

        // What a machine's memory cut short is no measure of the solver.
        if (outcome.Result is { RanOutOfMemory: true })
        {
            throw new SolverException(
                $"there is not enough memory for {run.Solver.Name} on {run.Instance.Name}; that run is not stored"
            );
        }

        outcome.CpuSeconds = conditions.Jobs == 1 ? outcome.CpuSeconds : null;
        conditions = conditions with { Sharded = conditions.Sharded || hadCompany || presence.HasCompany };
        var finished = new StoredRun(
            run.Instance.Name,
            run.InstanceHash,
            run.Instance.Sites.Length,
            run.Settings,
            ProgramVersion,
            conditions,
            outcome
        )
        {
            Choice = run.Instance.DescribeChoice(),
            Machine = Machine.Description,
            CodeHash = _code.HashOf(run.Solver),
        };
        finished.Write(run.File);
        return finished;
    }
}
