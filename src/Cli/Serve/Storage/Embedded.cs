namespace Cohilp.Cli.Serve.Storage;

/// <summary>The page and the examples, which are part of the program, so that no request names a file on disk.</summary>
internal static class Embedded
{
    // A build on Windows puts backslashes into the names.
    private static readonly Dictionary<string, string> Resources = typeof(Embedded)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    /// <summary>The names of the files in a folder, such as "examples/riverside/".</summary>
    public static IEnumerable<string> In(string folder) =>
        Resources
            .Keys.Where(name => name.StartsWith(folder, StringComparison.Ordinal))
            .Select(name => name[folder.Length..]);

    /// <summary>Null if there is no such file.</summary>
    public static Stream? Open(string name) =>
        Resources.TryGetValue(name, out var resource)
            ? typeof(Embedded).Assembly.GetManifestResourceStream(resource)
            : null;
}
