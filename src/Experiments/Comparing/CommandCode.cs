using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Cohilp.Formats.Files;

namespace Cohilp.Experiments.Comparing;

/// <summary>
/// Finds the code that a shell command runs, so that a study notices an edit. Other files that the command names are left
/// alone, since it may write them itself.
/// </summary>
internal static partial class CommandCode
{
    private static readonly string[] ScriptExtensions =
    [
        ".py",
        ".r",
        ".jl",
        ".m",
        ".sh",
        ".ps1",
        ".bat",
        ".cmd",
        ".js",
        ".mjs",
        ".ts",
        ".rb",
        ".pl",
        ".lua",
        ".java",
        ".cs",
        ".go",
        ".gms",
        ".mod",
    ];

    private static readonly string[] OtherExtensions = [".exe", ".dll", ".jar", ".toml", ".yaml", ".yml", ".ini"];

    /// <summary>Null where the command names no such file.</summary>
    public static string? Hash(string command)
    {
        string[] named =
        [
            .. Words().Matches(command).Select(word => word.Groups["word"].Value).SelectMany(FilesMeantBy),
        ];
        List<string> files = [.. named.Where(IsCode).Select(Path.GetFullPath).Distinct()];
        for (var next = 0; next < files.Count; next++)
        {
            files.AddRange([.. Neighbours(files[next]).Except(files)]);
        }

        // The paths are left out, so that a study can move to another folder with its scripts.
        var hashes = files.Select(file =>
            FileFaults.Guard(file, "read", () => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(file))))
        );
        return files.Count == 0 ? null : FileNames.Hash(string.Concat(hashes));
    }

    // A word may be quoted, or be the value of an option as in --config=tuned.toml.
    [GeneratedRegex("""'(?<word>[^']*)'|"(?<word>[^"]*)"|(?<word>[^\s'";&|<>()=]+)""")]
    private static partial Regex Words();

    [GeneratedRegex(@"[\w-]+")]
    private static partial Regex Names();

    // The second is a module, as in python -m NAME.
    private static IEnumerable<string> FilesMeantBy(string word)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        var path = word.StartsWith("~/", StringComparison.Ordinal) ? Path.Join(home, word[2..]) : word;
        return new[] { path, $"{path.Replace('.', '/')}.py" }.Where(File.Exists);
    }

    private static bool IsScript(string file) => ScriptExtensions.Contains(Path.GetExtension(file).ToLowerInvariant());

    private static bool IsCode(string file) =>
        IsScript(file) || OtherExtensions.Contains(Path.GetExtension(file).ToLowerInvariant()) || IsProgram(file);

    // Some file systems mark every file as executable, so the name has to fit too.
    private static bool IsProgram(string file) =>
        Path.GetExtension(file) is "" or ".out" or ".bin"
        && !OperatingSystem.IsWindows()
        && File.GetUnixFileMode(file).HasFlag(UnixFileMode.UserExecute);

    // The scripts in its folder whose names a script mentions, as it does when it imports or runs them.
    private static IEnumerable<string> Neighbours(string file)
    {
        if (!IsScript(file))
        {
            return [];
        }

        var text = FileFaults.Guard(file, "read", () => File.ReadAllText(file));
        var names = Names().Matches(text).Select(name => name.Value).ToHashSet();
        return Directory
            .GetFiles(Path.GetDirectoryName(file) ?? ".")
            .Where(other => IsScript(other) && names.Contains(Path.GetFileNameWithoutExtension(other)))
            .Order(StringComparer.Ordinal);
    }
}
