using System.Text;
using System.Text.RegularExpressions;
using Cohilp.Formats.Files;

namespace Cohilp.Formats.Json;

/// <summary>Knows the JSON documents that Cohilp writes about instances, which users keep beside them.</summary>
internal static partial class OwnOutput
{
    // Each of them opens with its format.
    private const int HeadBytes = 100;

    /// <summary>Such as <c>cohilp-result</c>. Null for an instance, and for any other file.</summary>
    public static string? FormatOf(string path) => FileFaults.Guard(path, "read", () =>
        {
            if (SpecialFile.Is(path))
            {
                return null;
            }

            using var stream = File.OpenRead(path);
            var head = new byte[HeadBytes];
            var length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
            var match = Opening().Match(Encoding.UTF8.GetString(head, 0, length));
            return match.Success ? match.Groups[1].Value : null;
        });

    [GeneratedRegex(
        """^\s*\{\s*"format"\s*:\s*"(cohilp-(?:result|comparison|sweep|run|study-status|files|check|calibration|verification))["]"""
    )]
    private static partial Regex Opening();
}
