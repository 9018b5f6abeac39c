using System.Text.RegularExpressions;

namespace Cohilp.Experiments.Reports.Html;

/// <summary>The styles and scripts of the reports. The live map draws with the same folder "kit".</summary>
public static partial class Assets
{
    // A build on Windows puts backslashes into the names.
    private static readonly Dictionary<string, string> Resources = typeof(Assets)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    // Each module comes after those that it imports.
    private static readonly string[] MapModules =
    [
        "kit/colours",
        "kit/classes",
        "kit/projection",
        "kit/sheet",
        "kit/ground",
        "kit/marks",
        "kit/stores",
        "kit/view",
        "report",
    ];

    /// <summary>The content of a file, or null if there is none of that name.</summary>
    public static Stream? Open(string name) =>
        Resources.TryGetValue(name, out var resource)
            ? typeof(Assets).Assembly.GetManifestResourceStream(resource)
            : null;

    internal static string Text(string name) =>
        new StreamReader(Open(name) ?? throw new FileNotFoundException(name)).ReadToEnd();

    /// <summary>The modules of a report's map as one, since a page that is a single file cannot import any.</summary>
    internal static string MapScript() =>
        string.Concat(MapModules.Select(module => Import().Replace(Text($"{module}.js"), "")));

    [GeneratedRegex("^import [^;]*;", RegexOptions.Multiline)]
    private static partial Regex Import();
}
