using System.CommandLine;
using Cohilp.Cli.Screen;
using Cohilp.Experiments;
using Cohilp.Experiments.Studies;

namespace Cohilp.Cli.Options;

/// <summary>How a study goes to Slurm, and how a task there knows its part.</summary>
internal sealed class SlurmOptions(Command command, string[] arguments)
{
    private const int DefaultTasks = 100;
    private const int InterruptLagMilliseconds = 100;
    private readonly Option<bool> _submit = command.Switch(
        "--slurm",
        "Submits the missing runs as a job array. The nodes must share DIR, the instances and this program."
    );
    private readonly Option<bool> _wait = command.Switch("--slurm-wait", "Waits for the array to end.", "--wait");
    private readonly Option<int?> _tasks = command.Whole(
        "--slurm-tasks",
        $"The most tasks in the array. [default: {DefaultTasks}]"
    );

    private readonly Option<int?> _throttle = command.Whole("--slurm-throttle", "The most tasks that run at once.");
    private readonly (string Flag, Option<string?> Option)[] _passedOn =
    [
        ("--partition", command.Text("--slurm-partition", "NAME", "The partition.", "--partition")),
        ("--time", command.Text("--slurm-time", "TIME", "The limit for each task, as sbatch reads it.", "--time")),
        ("--account", command.Text("--slurm-account", "NAME", "The account.", "--account")),
        ("--mem", command.Text("--slurm-memory", "SIZE", "The memory for each task.", "--mem")),
    ];

    private readonly Option<string[]> _others = command.Texts(
        "--slurm-option",
        "OPTION",
        "Any other option for sbatch, as --slurm-option=--qos=long. Repeatable."
    );
    private readonly Option<string?> _list = Flags.Add(command, new Option<string?>("--slurm-list") { Hidden = true });

    /// <summary>The list of runs that was submitted, if this process is a task of the array.</summary>
    public string? TaskList(ParseResult parsed) => parsed.GetValue(_list);

    public bool Submits(ParseResult parsed) => parsed.GetValue(_submit) && TaskList(parsed) is null;

    public bool Waits(ParseResult parsed) => parsed.GetValue(_wait);

    /// <summary>Returns the job's id, or null if none was submitted.</summary>
    public string? Submit(ParseResult parsed, Study study, PlannedRun[] missing, int cpus, Terminal terminal)
    {
        var host = Environment.ProcessPath ?? "cohilp";
        string[] program =
            Path.GetFileNameWithoutExtension(host) == "dotnet"
                ? [host, typeof(SlurmOptions).Assembly.Location]
                : [host];
        string[] options =
        [
            $"--cpus-per-task={cpus}",
            .. Waits(parsed) ? ["--wait"] : (string[])[],
            .. _passedOn
                .Where(entry => parsed.GetValue(entry.Option) is not null)
                .Select(entry => $"{entry.Flag}={parsed.GetValue(entry.Option)}"),
            .. parsed.GetValue(_others) ?? [],
        ];
        var tasks = Math.Min(missing.Length, parsed.GetValue(_tasks) ?? DefaultTasks);
        var array = new SlurmArray(study, tasks, list => [.. program, .. arguments, _list.Name, list])
        {
            Throttle = parsed.GetValue(_throttle),
        };
        void Accepted(string job)
        {
            if (Waits(parsed))
            {
                terminal.Complain($"Waiting for Slurm job {job}. Ctrl-C ends the wait, not the job.");
            }
        }

        terminal.Interruption?.BeginSolving();
        var (job, words) = array.Submit(missing, options, Accepted, terminal.Cancellation);

        // Ctrl-C reaches sbatch a moment before it reaches us.
        if (terminal.Cancellation.WaitHandle.WaitOne(Waits(parsed) ? InterruptLagMilliseconds : 0))
        {
            terminal.Complain(
                job is null
                    ? "Interrupted before sbatch answered. See with squeue --name=cohilp whether the job was submitted."
                    : $"Slurm job {job} is still running, and stores its runs as it goes. To end it: scancel {job}"
            );
        }
        else if (job is null)
        {
            terminal.Complain($"No job was submitted. {words}");
        }

        return job;
    }
}
