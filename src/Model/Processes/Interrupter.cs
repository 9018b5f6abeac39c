using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Cohilp.Model.Processes;

/// <summary>
/// Gives another program exactly one Ctrl-C, since a second would end it before it has saved its work. A terminal signals
/// all programs of a group, so the other one is started outside ours, and what would have ended it is passed on from here.
/// </summary>
internal sealed class Interrupter : IDisposable
{
    private const int InterruptSignal = 2;

    private readonly Process _process;
    private readonly PosixSignalRegistration[] _relays;
    private bool _hasInterrupted;

    public Interrupter(Process process)
    {
        _process = process;
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        _relays = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, _ => Interrupt()));
        AppDomain.CurrentDomain.ProcessExit += Kill;
    }

    /// <summary>Has a program start in a session of its own, where the system has <c>setsid</c>, as Linux does.</summary>
    public static void Isolate(ProcessStartInfo start)
    {
        if (File.Exists(start.FileName) && ChildProcess.Find("setsid", "/usr/bin") is { } setsid)
        {
            start.ArgumentList.Insert(0, Path.GetFullPath(start.FileName));
            start.FileName = setsid;
        }
    }

    /// <summary>Windows has no such signal, and there only the console's own Ctrl-C reaches the program.</summary>
    public void Interrupt()
    {
        if (!Interlocked.Exchange(ref _hasInterrupted, true) && !OperatingSystem.IsWindows())
        {
            _ = Signal(_process.Id, InterruptSignal);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= Kill;
        Array.ForEach(_relays, relay => relay.Dispose());
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private void Kill(object? sender, EventArgs exit) => _process.Kill(entireProcessTree: true);
}
