using System.Text;

namespace Cohilp.Model.Support;

/// <summary>A private folder for the files of one solver call, gone when the call ends.</summary>
public sealed class TemporaryFolder : IDisposable
{
    private const string Prefix = "cohilp-";

    public TemporaryFolder()
        : this(Directory.CreateTempSubdirectory(Prefix)) { }

    private TemporaryFolder(DirectoryInfo folder) => Path = folder.FullName;

    public string Path { get; }

    /// <summary>
    /// For a library that opens files by C's <c>fopen</c>, which on Windows cannot take every letter.
    /// </summary>
    public static TemporaryFolder ForNativeCode()
    {
        if (!OperatingSystem.IsWindows() || Ascii.IsValid(System.IO.Path.GetTempPath()))
        {
            return new TemporaryFolder();
        }

        return UnderFirstAsciiPath(
            Environment.GetFolderPath(Environment.SpecialFolder.CommonApplicationData),
            System.IO.Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.Windows), "Temp")
        );
    }

    internal static TemporaryFolder UnderFirstAsciiPath(params string[] parents)
    {
        var parent = parents.FirstOrDefault(path => Ascii.IsValid(path) && Directory.Exists(path))
            ?? throw new IOException("its path has letters beyond ASCII; set TMP to a folder without any");
        return new TemporaryFolder(
            Directory.CreateDirectory(System.IO.Path.Combine(parent, $"{Prefix}{Guid.NewGuid():N}"))
        );
    }

    public string File(string name) => System.IO.Path.Combine(Path, name);

    public void Dispose()
    {
        try
        {
            Directory.Delete(Path, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Work that was left behind may still hold a file. That is no reason to lose the result.
        }
    }
}
