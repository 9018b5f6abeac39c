using System.Text.Json;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Messages;

/// <summary>
/// How names are spelled in files: <c>great-circle</c> when written; any case, spaces or underscores when read.
/// </summary>
public static class Spelling
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>
    /// A name reduced to what identifies it. A Turkish keyboard's dotted and dotless i both count as i.
    /// </summary>
    public static string Key(string name) =>
        string.Concat(
            name.Select(Narrow)
                .Where(c => !char.IsWhiteSpace(c) && c is not ('_' or '-' or '\u200B' or '\uFEFF'))
                .Select(c => c is 'İ' or 'ı' ? 'i' : char.ToLowerInvariant(c))
        );

    /// <summary>The known name that a typed one means: itself, or else the only one with its key. It is null if there is none.</summary>
    public static string? Find(string typed, IEnumerable<string> known) =>
        known.Contains(typed) ? typed
        : known.Where(name => Key(name) == Key(typed)).Distinct().ToArray() is [var only] ? only
        : null;

    /// <summary>The ASCII form of a full-width letter or digit, as East Asian keyboards type them.</summary>
    internal static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c;

    public static T? Parse<T>(string text)
        where T : struct, Enum =>
        Enum.GetValues<T>().Where(value => Key(value.ToString()) == Key(text)).Cast<T?>().FirstOrDefault();

    internal static string Expected<T>(string found)
        where T : struct, Enum =>
        $"{Wording.Quote(found)} is not one of {string.Join(", ", Enum.GetValues<T>().Select(Of))}";
}
