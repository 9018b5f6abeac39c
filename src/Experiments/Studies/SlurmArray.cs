using System.Diagnostics;
using System.Text.RegularExpressions;
using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Files;
using Cohilp.Model;
using Cohilp.Model.Processes;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Studies;

/// <summary>What sbatch made of a job.</summary>
/// <param name="Job">The job's id; null if none was submitted, as under <c>--test-only</c>.</param>
/// <param name="Words">The end of what sbatch said.</param>
public sealed record Submission(string? Job, string Words);

/// <summary>
/// Submits a study's missing runs as a Slurm job array. Each task runs the same command, on its share of a list.
/// </summary>
/// <param name="study">The study, in a folder that the nodes share.</param>
/// <param name="tasks">The size of the array.</param>
/// <param name="command">Given the list's path, the command of a task, to which its shard is appended.</param>
public sealed partial class SlurmArray(Study study, int tasks, Func<string, IEnumerable<string>> command)
{
    private readonly string _folder = Path.GetFullPath(Path.Combine(study.Folder.Path, "slurm"));

    /// <summary>The most tasks that run at once; null for no limit.</summary>
    public int? Throttle { get; init; }

    /// <summary>The planned runs that a submitted list names.</summary>
    public static PlannedRun[] Listed(Study study, string listPath)
    {
        var keys = InputFile.ReadText(listPath).Split('\n', StringSplitOptions.RemoveEmptyEntries).ToHashSet();
        PlannedRun[] listed = [.. study.Planned.Where(run => keys.Contains(KeyOf(study, run)))];
        return listed.Length == keys.Count
            ? listed
            : throw new InputException($"{listPath}: the instances have changed since this job was submitted");
    }

    /// <summary>A task's script. With a folder for logs, it opens its log itself.</summary>
    internal static string Script(IEnumerable<string> command, int tasks, string? logFolder = null)
    {
        var script = "#!/bin/sh\n";
        if (logFolder is not null)
        {
            script += $"exec > {Quote(logFolder)}/\"$SLURM_ARRAY_JOB_ID\"_\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n";
        }

        script += $"cd {Quote(Environment.CurrentDirectory)} || exit 2\n";
        return script + $"exec {string.Join(' ', command.Select(Quote))} --shard \"$SLURM_ARRAY_TASK_ID/{tasks}\"\n";
    }

    /// <param name="missing">The runs to do.</param>
    /// <param name="options">Further arguments for sbatch.</param>
    /// <param name="accepted">
    /// Told the job's id as soon as there is one, which under <c>--wait</c> is long before the end.
    /// </param>
    /// <param name="cancellation">Ends the wait, not the job.</param>
    public Submission Submit(
        PlannedRun[] missing,
        IEnumerable<string> options,
        Action<string> accepted,
        CancellationToken cancellation
    )
    {
        if (options.FirstOrDefault(ArrayOption().IsMatch) is { } array)
        {
            throw new InputException(
                $"--slurm-option={Wording.Printable(array)} would replace the array that shares out the runs, and skip some. "
                    + "Use --slurm-tasks for its size, and --slurm-throttle for how many tasks run at once"
            );
        }

        var sbatch = ChildProcess.Find("sbatch")
            ?? throw new SolverException(
                "--slurm needs Slurm's sbatch on PATH. Run this on a login node, "
                    + "or split the study by hand with --shard I/N."
            );

        // A backslash anywhere in --output turns off sbatch's % patterns, and is then dropped from the path.
        var opensOwnLog = _folder.Contains('\\');
        var log = opensOwnLog
            ? "/dev/null"
            : Path.Combine(_folder.Replace("%", "%%", StringComparison.Ordinal), "%A_%a.log");
        string[] arguments =
        [
            "--parsable",
            "--job-name=cohilp",
            Throttle is null ? $"--array=1-{tasks}" : $"--array=1-{tasks}%{Throttle}",
            $"--output={log}",
            .. options,
            WriteScript(missing, opensOwnLog),
        ];

        string? announced = null;
        var output = "";
        void Announce(string piece, double _)
        {
            output += piece;
            if (announced is null && JobIn(output) is { } id)
            {
                announced = id;
                accepted(id);
            }
        }

        var outcome = new ChildProcess(new ProcessStartInfo(sbatch, arguments)) { OnOutput = Announce }.Run(
            cancellation
        );
        var job = JobIn(outcome.Output + "\n");
        var wasRefused = job is null && outcome.ExitCode != 0 && !cancellation.IsCancellationRequested;
        return wasRefused
            ? throw new SolverException($"sbatch refused the job: {outcome.LastWords}")
            : new Submission(job, outcome.LastWords);
    }

    private static string? JobIn(string output) =>
        JobLine().Match(output) is { Success: true } line ? line.Groups[1].Value : null;

    // --parsable prints the id, and after a semicolon the cluster.
    [GeneratedRegex(@"^([0-9]+)(;.*)?\r?\n", RegexOptions.Multiline)]
    private static partial Regex JobLine();

    // sbatch also takes a long option by its first letters, and a short one behind others that have no value.
    [GeneratedRegex(@"^(--ar(r|ra|ray)?(=|\s|$)|-[HOQsvW]*a)")]
    private static partial Regex ArrayOption();

    private static string Quote(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    private static string KeyOf(Study study, PlannedRun run) =>
        $"{Path.GetRelativePath(study.Folder.Path, run.File)} {run.InstanceHash[..12]}";

    private string WriteScript(PlannedRun[] missing, bool opensOwnLog)
    {
        // Named by content, so that a later submission cannot change the list of one that is still queued.
        var list = string.Concat(missing.Select(run => $"{KeyOf(study, run)}\n"));
        var stem = Path.Combine(_folder, FileNames.Hash(list)[..12]);
        AtomicFile.WriteText($"{stem}.txt", list);
        AtomicFile.WriteText($"{stem}.sh", Script(command($"{stem}.txt"), tasks, opensOwnLog ? _folder : null));
        return $"{stem}.sh";
    }
}
