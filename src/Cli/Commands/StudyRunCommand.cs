using System.CommandLine;
using System.Diagnostics;
using Cohilp.Cli.Options;
using Cohilp.Cli.Screen;
using Cohilp.Exact;
using Cohilp.Exact.BranchAndBound;
using Cohilp.Experiments;
using Cohilp.Experiments.Comparing;
using Cohilp.Experiments.Studies;
using Cohilp.Formats.Files;
using Cohilp.Formats.Json;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Cli.Commands;

internal sealed class StudyRunCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _folder;
    private readonly Option<string[]> _instances;
    private readonly FieldOptions _field;
    private readonly LimitOptions _limits;
    private readonly Option<int?> _jobs;
    private readonly Option<string?> _shard;
    private readonly Option<bool> _retry;
    private readonly Option<bool> _certifies;
    private readonly Option<bool> _json;
    private readonly SlurmOptions _slurm;
    private readonly InputOptions _input;
    private readonly SolverCatalog _catalog;

    public StudyRunCommand(Terminal terminal, string[] arguments)
        : base(
            "run",
            "Runs instances by solvers by seeds, storing each run at once. The same command goes on where it stopped."
        )
    {
        _terminal = terminal;
        _folder = this.Positional<string>("DIR", "The study's folder.");
        _instances = this.Texts("--instances", "PATH", "Instances, or folders of JSON files.");
        _instances.Required = true;
        _instances.AllowMultipleArgumentsPerToken = true;
        _field = new FieldOptions(this, terminal, "bnb,sascad,sarad");
        _limits = new LimitOptions(this, terminal);
        _jobs = this.Whole(
            "--jobs",
            "Runs at once. More than one can distort times, and the report says so. [default: 1]",
            most: 1024
        );
        _shard = this.Text("--shard", "I/N", "Does only the I-th of N shares of the runs, counted from 1.");
        _retry = this.Switch("--retry-failed", "Does again the runs that are stored as failed.");
        _certifies = this.Switch(
            "--certificates",
            "Proves each optimum once more, untimed, and keeps and verifies its certificate."
        );
        _json = this.Switch("--json", "Prints the counts of runs as JSON.");
        _slurm = new SlurmOptions(this, arguments);
        _input = new InputOptions(this, terminal);
        _catalog = new SolverCatalog(this, terminal);
        SetAction(parsed => (int)Run(parsed));
    }

    private static PlannedRun[] Missing(IEnumerable<PlannedRun> runs) => [.. runs.Where(run => !File.Exists(run.File))];

    private static PlannedRun[] Failed(IEnumerable<PlannedRun> runs) =>
        [.. runs.Where(run => File.Exists(run.File) && StoredRun.Read(run.File).Outcome.Failure is not null)];

    private static IEnumerable<PlannedRun> ShareOf(PlannedRun[] runs, string? shard) =>
        shard is null ? runs
        : shard.Split('/') is [var first, var second]
        && int.TryParse(first, out var index)
        && int.TryParse(second, out var count)
        && index >= 1
        && index <= count
            ? runs.Where((_, n) => n % count == index - 1)
        : throw new InputException(
            $"--shard needs I/N with I from 1 to N, such as 2/8, but got {Wording.Quote(shard)}"
        );

    private ExitCode Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(_folder);
        var shard = parsed.GetValue(_shard);
        var jobs = parsed.GetValue(_jobs) ?? 1;
        var list = _slurm.TaskList(parsed);
        if (_slurm.Submits(parsed) && _terminal.Client is not null)
        {
            throw new InputException(
                "--slurm works only on the command line, since its tasks cannot reach this process"
            );
        }

        var given = _input.ReadAll(parsed, parsed.GetRequiredValue(_instances));
        var (instances, solvers) = _field.Read(parsed, given, _catalog, hasCommands =>
            hasCommands ? ["bnb"] : ["bnb", "sascad", "sarad"]
        );
        _catalog.WarnOfUnusedOptions(parsed, solvers);

        Array.ForEach(parsed.GetValue(_certifies) ? instances : [], CertifiedRun.Check);
        var study = new Study(
            folder,
            instances,
            [.. solvers.Select(solver => (solver, _catalog.SettingsOf(parsed, solver)))],
            _field.Runs(parsed),
            _limits.Read(parsed, instances)
        );
        PlannedRun[] share = [.. ShareOf(list is null ? study.Planned : SlurmArray.Listed(study, list), shard)];
        AtomicFile.CheckWritable(Path.Combine(folder, "runs.csv"));
        if (study.Stored.FirstOrDefault(run => run.Version != Study.ProgramVersion) is { } older)
        {
            _terminal.Warn(
                $"{folder} holds runs of version {older.Version}, and this is {Study.ProgramVersion}. "
                    + "Each run records its own."
            );
        }

        foreach (var solver in study.Corrected)
        {
            _terminal.Warn(
                $"every stored run of {solver} failed and its settings or code have changed, so those runs are replaced."
            );
        }

        study.DiscardSuperseded();
        if (parsed.GetValue(_retry) && list is null)
        {
            Array.ForEach(Failed(share), run => File.Delete(run.File));
        }

        var missing = Missing(share);
        var job = (string?)null;
        var threads = _limits.Threads(parsed)
            ?? (list is not null || _slurm.Submits(parsed) ? 1 : Math.Max(1, Environment.ProcessorCount / jobs));
        if (!_slurm.Submits(parsed))
        {
            RunHere(study, missing, new RunConditions(threads, jobs, shard is not null));
            if (parsed.GetValue(_certifies))
            {
                Certify(study, share, _limits.Read(parsed, instances) with { Threads = threads });
            }
        }
        else if (missing.Length > 0)
        {
            job = shard is null
                ? _slurm.Submit(parsed, study, missing, threads * jobs, _terminal)
                : throw new InputException("--slurm makes its own shards, so leave out --shard");
        }
        else if (
            parsed.GetValue(_certifies) && !instances.All(instance => study.Folder.Certificates.Has(instance.Name))
        )
        {
            _terminal.Warn(
                "every run is stored, so nothing is submitted. Leave out --slurm to make the missing certificates."
            );
        }

        var left = Missing(share).Length;
        Summarise(parsed, study, share, share.Length - left, missing.Length - left, job);
        return job is not null && _slurm.Waits(parsed) && left > 0 && !_terminal.Cancellation.IsCancellationRequested
            ? throw new SolverException(
                $"Slurm job {job} ended with {Wording.Count(left, "run")} missing. "
                    + $"Its logs are in {Path.Combine(folder, "slurm")}; the same command submits what is left."
            )
            : ExitCode.Plan;
    }

    private void RunHere(Study study, PlannedRun[] missing, RunConditions conditions)
    {
        if (conditions.Jobs > 1)
        {
            _terminal.Warn(
                $"{conditions.Jobs} runs in parallel share this machine, which can distort their times. "
                    + "Plans are not affected, unless a time limit cuts a run."
            );
        }

        using var status = _terminal.BeginSolving();
        var clock = Stopwatch.StartNew();
        var done = 0;
        var lastLine = 0.0;
        var isShared = conditions.Sharded;
        status.Begin($"0/{missing.Length} runs");
        study.Run(
            missing,
            conditions,
            (run, stored) =>
            {
                var outcome = stored.Outcome;
                if (stored.Conditions.Sharded && !isShared)
                {
                    isShared = true;
                    _terminal.Warn(
                        "another process on this machine is at work on this study, which can distort times. "
                            + "The report says so."
                    );
                }
                var left = clock.Elapsed * ((double)(missing.Length - ++done) / done);
                var line =
                    Invariant($"{done}/{missing.Length} runs, about ")
                    + Invariant($"{(int)left.TotalHours}:{left.Minutes:00}:{left.Seconds:00} left");
                status.Begin(line);
                if ((outcome.Failure ?? (run.Solver is IOutsideSolver ? outcome.Result?.Note : null)) is { } trouble)
                {
                    _terminal.Warn($"{run.Instance.Name}, {run.Solver.Name}, seed {run.Seed}: {trouble}");
                }

                // A log gets a line now and then.
                if (!_terminal.IsLive && (done == 1 || clock.Elapsed.TotalSeconds > lastLine + 10))
                {
                    lastLine = clock.Elapsed.TotalSeconds;
                    _terminal.Complain(line);
                }
            },
            _terminal.Cancellation
        );
    }

    // An instance's certificate falls to the share that has its first run.
    private void Certify(Study study, PlannedRun[] share, SolveOptions options)
    {
        var folder = study.Folder.Certificates;
        var firstRuns = study.Planned.DistinctBy(run => run.Instance.Name).Intersect(share);
        using var status = _terminal.BeginSolving();
        foreach (var instance in firstRuns.Select(run => run.Instance).Where(instance => !folder.Has(instance.Name)))
        {
            if (_terminal.Cancellation.IsCancellationRequested)
            {
                return;
            }

            status.Begin($"{instance.Name}, certificate");
            folder.Add(instance, new BranchAndBoundSolver(), options, _terminal.Cancellation);
        }
    }

    private void Summarise(ParseResult parsed, Study study, PlannedRun[] share, int stored, int added, string? job)
    {
        var failed = Failed(share).Length;
        if (parsed.GetValue(_json))
        {
            _terminal.Output.Write(
                JsonOutput.Document(json =>
                {
                    json.WriteHeader("cohilp-study-status");
                    json.WriteNumber("planned", share.Length);
                    json.WriteNumber("stored", stored);
                    json.WriteNumber("added", added);
                    json.WriteNumber("failed", failed);
                    json.WriteString("slurmJob", job);
                })
            );
            return;
        }

        _terminal.Say(
            $"{(job is null ? "" : $"Submitted Slurm job {job}. ")}{stored} of {share.Length} runs stored "
                + $"({added} new, {failed} failed)."
                + (
                    stored == share.Length ? $" Next: cohilp study report {study.Folder.Path}"
                    : job is null ? " The same command does the rest."
                    : ""
                )
        );
    }
}
