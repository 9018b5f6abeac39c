using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace Cohilp.Model.Processes;

/// <summary>Runs another program, with no shell between, and never waits on it for ever.</summary>
public sealed class ChildProcess(ProcessStartInfo start)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan LongestDeath = TimeSpan.FromSeconds(5);

    // The pipes end with their last writer. One that is still open after this has a writer that could not be traced.
    private static readonly TimeSpan LongestDrain = TimeSpan.FromSeconds(1);

    /// <summary>It is stopped after this long, as it is on cancellation. This may change while it runs.</summary>
    public double Seconds { get; set; } = double.PositiveInfinity;

    /// <summary>With any grace, stopping it means one Ctrl-C and this long to finish. After that it is killed.</summary>
    public double GraceSeconds { get; init; }

    /// <summary>Whether the processes that it leaves behind are killed, also those that detached themselves.</summary>
    public bool EndsDescendants { get; init; }

    /// <summary>Told each piece of standard output as it arrives, with the seconds since the start.</summary>
    public Action<string, double>? OnOutput { get; set; }

    /// <summary>The full path of a program on PATH or in one of the other folders, or null.</summary>
    public static string? Find(string program, params string[] folders)
    {
        string[] extensions = OperatingSystem.IsWindows() ? [".exe", ".bat", ".cmd"] : [""];
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        return path.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Concat(folders)
            .SelectMany(folder => extensions.Select(extension => Path.Combine(folder, program + extension)))
            .Select(Path.GetFullPath)
            .FirstOrDefault(File.Exists);
    }

    public ChildOutcome Run(CancellationToken cancellation)
    {
        var descendants = EndsDescendants ? new Descendants(start) : null;
        var clock = Stopwatch.StartNew();
        using var process = Start();
        process.StandardInput.Close();
        var output = new PipeText(process.StandardOutput, piece => OnOutput?.Invoke(piece, clock.Elapsed.TotalSeconds));
        var errors = new PipeText(process.StandardError, null);

        var exited = WaitForExit(process, clock, cancellation);
        var elapsed = clock.Elapsed;
        if (!exited)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit(LongestDeath);
        }

        var killed = descendants?.KillAll() ?? 0;
        var pipesEnded = Task.WaitAll([output.Reading, errors.Reading], LongestDrain);
        return new ChildOutcome(exited ? process.ExitCode : null, output.Text, errors.Text)
        {
            Elapsed = elapsed,
            StraysKilled = killed,
            StraysRemain = !pipesEnded,
        };
    }

    private bool WaitForExit(Process process, Stopwatch clock, CancellationToken cancellation)
    {
        using var interrupter = GraceSeconds > 0 ? new Interrupter(process) : null;
        while (!process.WaitForExit(Poll))
        {
            if (cancellation.IsCancellationRequested || clock.Elapsed.TotalSeconds >= Seconds)
            {
                interrupter?.Interrupt();
                return process.WaitForExit(TimeSpan.FromSeconds(GraceSeconds));
            }
        }

        return true;
    }

    private Process Start()
    {
        if (GraceSeconds > 0)
        {
            Interrupter.Isolate(start);
        }

        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.StandardOutputEncoding = Encoding.UTF8;
        start.StandardErrorEncoding = Encoding.UTF8;
        try
        {
            return Process.Start(start) ?? throw new Model.SolverException($"{start.FileName} could not be started.");
        }
        catch (System.ComponentModel.Win32Exception error)
        {
            var cause = Marshal.GetPInvokeErrorMessage(error.NativeErrorCode);
            throw new Model.SolverException($"{start.FileName} could not be started: {cause}.");
        }
    }
}
