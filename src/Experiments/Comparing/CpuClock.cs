using System.Runtime.InteropServices;

namespace Cohilp.Experiments.Comparing;

/// <summary>The processor time since it was made, on all threads. It is the process's, so it suits one run at a time.</summary>
internal sealed class CpuClock
{
    private const int OfChildren = -1;

    // struct rusage begins with the user's and the system's time, each as seconds and microseconds.
    private const int UsageFields = 18;

    private readonly TimeSpan _own = Environment.CpuUsage.TotalTime;
    private readonly double? _children = ChildrenSoFar();

    public double Own => (Environment.CpuUsage.TotalTime - _own).TotalSeconds;

    /// <summary>That of the programs which it started and saw end. Null on Windows.</summary>
    public double? Children => ChildrenSoFar() - _children;

    private static double? ChildrenSoFar()
    {
        var usage = new long[UsageFields];
        return OperatingSystem.IsWindows() || GetUsage(OfChildren, usage) != 0
            ? null
            : usage[0] + usage[2] + 1e-6 * ((int)usage[1] + (int)usage[3]);
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetUsage(int who, [Out] long[] usage);
}
