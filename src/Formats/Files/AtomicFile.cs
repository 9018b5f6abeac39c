using System.Text;
using Cohilp.Model;

namespace Cohilp.Formats.Files;

/// <summary>Writes a file whole or not at all: beside its place first, then renamed into it.</summary>
public static class AtomicFile
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, bool> Drafts = new();

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    public static void Write(string path, Action<Stream> write) => FileFaults.Guard(path, "written", () =>
        {
            var target = Resolve(path);
            if (SpecialFile.Is(target))
            {
                using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(device);
                return;
            }

            WithDraft(target, draft =>
            {
                using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
                {
                    write(stream);
                    stream.Flush(flushToDisk: true);
                }

                if (File.Exists(target) && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                File.Move(draft, target, overwrite: true);
            });
        });

    /// <summary>
    /// Makes a new folder with all of its files, or nothing. It never replaces files, which may hold more than we would
    /// write.
    /// </summary>
    public static void WriteFolder(string path, Action<string> fill) => FileFaults.Guard(path, "written", () =>
        {
            var target = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
            if (File.Exists(target) || Directory.Exists(target) && Directory.EnumerateFileSystemEntries(target).Any())
            {
                throw new InputException(
                    $"{path}: it exists and is not an empty folder; name a new one, so that nothing is overwritten"
                );
            }

            WithDraft(target, draft =>
            {
                fill(Directory.CreateDirectory(draft).FullName);
                Discard(target);
                Directory.Move(draft, target);
            });
        });

    /// <summary>For a process that is about to be ended by a signal.</summary>
    public static void DiscardDrafts() => Drafts.Keys.ToList().ForEach(Discard);

    /// <summary>Fails now if the file could not be written later, so that a long run is not wasted.</summary>
    public static void CheckWritable(string path) => FileFaults.Guard(path, "written", () =>
        {
            if (Resolve(path) is var target && !SpecialFile.Is(target))
            {
                RefuseIfInUse(path, target);
                new FileStream(
                    DraftBeside(target),
                    FileMode.CreateNew,
                    FileAccess.Write,
                    FileShare.None,
                    1,
                    FileOptions.DeleteOnClose
                ).Dispose();
            }
        });

    // Windows cannot replace a file that any program has open. Elsewhere only a program's own lock says that it is in use.
    private static void RefuseIfInUse(string path, string target)
    {
        var share = OperatingSystem.IsWindows() ? FileShare.None : FileShare.ReadWrite;
        try
        {
            File.OpenHandle(target, FileMode.Open, FileAccess.Read, share).Dispose();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            // A new file is in nobody's use.
        }
        catch (IOException)
        {
            throw new InputException(
                $"{path}: cannot be written: it is open in another program, such as Excel; close it, or name another file"
            );
        }
    }

    private static void WithDraft(string target, Action<string> write)
    {
        var draft = DraftBeside(target);
        Drafts[draft] = true;
        try
        {
            write(draft);
        }
        finally
        {
            Discard(draft);
            Drafts.TryRemove(draft, out _);
        }
    }

    private static void Discard(string path)
    {
        if (Directory.Exists(path))
        {
            Directory.Delete(path, recursive: Drafts.ContainsKey(path));
        }
        else if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    // A hidden name in the same folder, so that a rename is atomic. Makes the folder if need be.
    private static string DraftBeside(string target) =>
        Path.Combine(
            Directory.CreateDirectory(Path.GetDirectoryName(target) ?? ".").FullName,
            $".cohilp-{Guid.NewGuid():N}.tmp"
        );

    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        var target =
            file.LinkTarget is null || SpecialFile.IsUnderDev(file.FullName)
                ? file.FullName
                : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? file.FullName;
        return Directory.Exists(target)
            ? throw new InputException($"{path}: cannot be written: it is a folder")
            : target;
    }
}
