using Cohilp.Experiments.Comparing;
using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Model;

namespace Cohilp.Experiments.Studies;

/// <summary>
/// A study on disk: a file for each finished run, and nothing else that matters. Each is written whole and says what
/// it is a run of, so there is no index to damage, and any number of processes can share the folder.
/// </summary>
public sealed class StudyFolder(string path)
{
    public string Path => path;

    internal string RunsFolder => System.IO.Path.Combine(path, "runs");

    public CertificateFolder Certificates => new(System.IO.Path.Combine(path, "certificates"));

    internal string FileOf(string instance, string solver, int seed) =>
        System.IO.Path.Combine(
            RunsFolder,
            FileNames.Safe(instance),
            Invariant($"{FileNames.Safe(solver)}.{seed}.json")
        );

    /// <summary>Every run file, copies too. A run's own file comes before any copy of it.</summary>
    internal (string File, StoredRun Run)[] ReadFiles()
    {
        if (!Directory.Exists(RunsFolder))
        {
            return [];
        }

        var everywhere = new EnumerationOptions { RecurseSubdirectories = true };
        return
        [
            .. FileFaults
                .Guard(RunsFolder, "read", () => Directory.GetFiles(RunsFolder, "*.json", everywhere))
                .Select(file => (File: file, Run: Read(file)))
                .OrderBy(stored => stored.Run.Instance, NaturalOrder.Instance)
                .ThenBy(stored => stored.Run.Outcome.Solver, StringComparer.Ordinal)
                .ThenBy(stored => stored.Run.Outcome.Seed)
                .ThenBy(stored =>
                    stored.File != FileOf(stored.Run.Instance, stored.Run.Outcome.Solver, stored.Run.Outcome.Seed)
                )
                .ThenBy(stored => stored.File, StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// Claims a run for this process, or returns null if another has it. The system frees the claim when its process
    /// dies.
    /// </summary>
    internal static IDisposable? TryClaim(string runFile) => FileFaults.Guard(runFile, "written", () =>
        {
            var claim = $"{runFile}.lock";
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(claim) ?? ".");
            try
            {
                return new FileStream(
                    claim,
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException) when (File.Exists(claim) || File.Exists(runFile))
            {
                return null;
            }
        });

    private static StoredRun Read(string file)
    {
        try
        {
            return StoredRun.Read(file);
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message}. Delete that file to have the run done again");
        }
    }
}
