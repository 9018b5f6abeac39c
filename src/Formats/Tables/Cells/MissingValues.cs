using Cohilp.Formats.Messages;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>What R, pandas and databases write for a blank cell.</summary>
internal static class MissingValues
{
    private static readonly string[] Words = ["na", "n/a", "nan", "null", "none", "<na>", "\\n"];

    public static bool Is(string text) => text.Length < 8 && Words.Contains(Spelling.Key(text));
}
