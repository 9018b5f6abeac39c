using System.Text.RegularExpressions;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Cells that hold several names with semicolons between, and cells that say yes or no.</summary>
internal static partial class ListCells
{
    private const string NoItems = "none";

    /// <summary>A name that would not read back as itself is put in quotation marks.</summary>
    public static string Join(IEnumerable<string> names)
    {
        static string Written(string name) =>
            name.AsSpan().ContainsAny(";,|\"")
            || name != name.Trim()
            || Spelling.Key(name) == NoItems
            || MissingValues.Is(name)
                ? $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : name;

        return string.Join(';', names.Select(Written).DefaultIfEmpty(NoItems));
    }

    /// <summary>Null for a blank cell.</summary>
    public static ImmutableArray<string>? OptionalList(this Field field, GridRow row)
    {
        if (field.OptionalText(row) is not { } text)
        {
            return null;
        }

        var names = new List<string>();
        foreach (var item in text.Contains('"') || Spelling.Key(text) != NoItems ? Item().Matches(text).ToArray() : [])
        {
            var plain = item.Groups["plain"].Value.Trim();
            if (item.Groups["quoted"].Success)
            {
                names.Add(item.Groups["quoted"].Value.Replace("\"\"", "\"", StringComparison.Ordinal));
            }
            else if (plain.Length > 0)
            {
                WarnOfOtherSeparator(field, plain);
                names.Add(plain);
            }
        }

        return [.. names];
    }

    /// <summary>False for a blank cell.</summary>
    public static bool IsYes(this Field field, GridRow row)
    {
        if (field.OptionalText(row) is not { } text)
        {
            return false;
        }

        return YesOrNo.Of(text) ?? throw field.Fault(row, $"{Wording.Quote(text)} is neither yes nor no");
    }

    private static void WarnOfOtherSeparator(Field field, string name)
    {
        if (name.AsSpan().ContainsAny(',', '|'))
        {
            field.Table.Set.Account.Warn(
                $"{field.Table.Label}: {Wording.Quote(name)} in \"{field.Name}\" is read as one name. "
                    + "Put semicolons between several."
            );
        }
    }

    [GeneratedRegex(@"\G(\s*""(?<quoted>([^""]|"""")*)""\s*|(?<plain>[^;]*))(;|\z)", RegexOptions.ExplicitCapture)]
    private static partial Regex Item();
}
