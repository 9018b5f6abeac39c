using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Files;

namespace Cohilp.Experiments.Studies;

/// <summary>
/// Shows that this process is at work on a study, and sees others on the same machine, whose runs distort its times.
/// Each holds a lock on a file of its own, which the system frees when it dies.
/// </summary>
internal sealed class Presence : IDisposable
{
    private readonly string _folder;
    private readonly string _prefix = $".at-work-{FileNames.Hash(Environment.MachineName)[..8]}-";
    private readonly FileStream _own;

    public Presence(StudyFolder study)
    {
        _folder = study.RunsFolder;
        _own = FileFaults.Guard(_folder, "written", Announce);
    }

    public bool HasCompany =>
        Directory
            .EnumerateFiles(_folder, $"{_prefix}*")
            .Any(file => Path.GetFullPath(file) != _own.Name && IsHeld(file));

    public void Dispose() => _own.Dispose();

    private static FileStream Hold(string file, FileMode mode) =>
        new(file, mode, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);

    // Looking also clears away the file of a process that was killed.
    private static bool IsHeld(string file)
    {
        try
        {
            Hold(file, FileMode.Open).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return File.Exists(file);
        }
    }

    private FileStream Announce()
    {
        FileStream Create() => Hold(Path.Combine(_folder, $"{_prefix}{Guid.NewGuid():N}"), FileMode.CreateNew);

        Directory.CreateDirectory(_folder);
        try
        {
            return Create();
        }
        catch (IOException)
        {
            // Another process looked at the new file before it was locked.
            return Create();
        }
    }
}
