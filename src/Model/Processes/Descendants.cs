using System.Diagnostics;
using System.Text;

namespace Cohilp.Model.Processes;

/// <summary>
/// The processes that one program started. One that detaches itself loses its parent but keeps its environment, so
/// each run puts a mark of its own there. Only Linux shows other processes' environments; elsewhere none is found.
/// </summary>
public sealed class Descendants
{
    // A process may start another while it is being killed.
    private const int MostSweeps = 5;

    private readonly byte[] _mark;

    internal Descendants(ProcessStartInfo start)
    {
        // The name differs too, so that a run within a run keeps both marks.
        var name = $"COHILP_RUN_{Guid.NewGuid():N}";
        start.Environment[name] = "1";
        _mark = Encoding.ASCII.GetBytes($"{name}=");
    }

    /// <summary>Whether detached processes can be found on this system.</summary>
    public static bool CanBeTraced => OperatingSystem.IsLinux();

    /// <summary>Returns how many there were.</summary>
    internal int KillAll()
    {
        var killed = new HashSet<int>();
        for (var sweep = 0; sweep < MostSweeps && CanBeTraced; sweep++)
        {
            var before = killed.Count;
            foreach (var folder in Directory.EnumerateDirectories("/proc"))
            {
                if (int.TryParse(Path.GetFileName(folder), out var id) && KillIfMarked(folder, id))
                {
                    killed.Add(id);
                }
            }

            if (killed.Count == before)
            {
                break;
            }
        }

        return killed.Count;
    }

    private bool KillIfMarked(string folder, int id)
    {
        try
        {
            if (File.ReadAllBytes(Path.Combine(folder, "environ")).AsSpan().IndexOf(_mark) < 0)
            {
                return false;
            }

            using var process = Process.GetProcessById(id);
            process.Kill();
            return true;
        }
        catch (SystemException error) when (error is not OutOfMemoryException)
        {
            // It has ended by itself, or is another user's.
            return false;
        }
    }
}
