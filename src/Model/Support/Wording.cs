namespace Cohilp.Model.Support;

/// <summary>Small pieces that messages share.</summary>
public static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>A user's text, cut short and free of characters that would steer a terminal.</summary>
    public static string Quote(string text) =>
        $"\"{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}\"";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    public static string Count(long count, string noun, string? plural = null) =>
        Invariant($"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    /// <summary>An amount of money or attractiveness: two decimals, or four digits where those would hide it.</summary>
    public static string Amount(double value) =>
        value.ToString(value != 0 && Math.Abs(value) < 1 ? "G4" : "N2", CultureInfo.InvariantCulture);

    /// <summary>A large amount without its cents, for where room is short.</summary>
    public static string Rounded(double amount) =>
        Math.Abs(amount) < 10_000 ? Amount(amount) : Invariant($"{amount:N0}");

    /// <summary>A gap. One that is not zero never reads as zero.</summary>
    public static string Percent(double fraction) =>
        fraction switch
        {
            <= 0 => "0%",
            < 1e-5 => "<0.001%",
            _ => Invariant($"{100 * fraction:F3}%"),
        };

    public static string Nearest(string word, IEnumerable<string> known) =>
        known.MinBy(candidate =>
            EditDistance(word[..Math.Min(word.Length, LongestQuote)].ToUpperInvariant(), candidate.ToUpperInvariant())
        ) ?? "";

    /// <summary>Whether one word could be a slip for the other.</summary>
    public static bool IsNear(string word, string other) =>
        Math.Abs(word.Length - other.Length) <= 2 && EditDistance(word, other) <= (other.Length > 6 ? 2 : 1);

    /// <summary>The same for names, in which a letter with an accent may also be spelt with two.</summary>
    public static bool IsSlip(string name, string other) =>
        EditDistance(name[..Math.Min(name.Length, LongestQuote)].ToUpperInvariant(), other.ToUpperInvariant())
        <= Math.Min(2, name.Length / 3);

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1))
                );
            }
        }

        return row[b.Length];
    }

    /// <summary>One word of a command that the user may copy, quoted only where a shell needs it.</summary>
    public static string Word(string text) =>
        text.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-=,+:".Contains(letter))
            ? text
            : $"'{Printable(text).Replace("'", "'\\''", StringComparison.Ordinal)}'";

    /// <summary>Some years of a plan, as in "year 1" and "the years 1, 2".</summary>
    public static string Years(int[] years) =>
        years is [var only] ? $"year {only}" : $"the years {string.Join(", ", years)}";
}
