using System.Text;
using Cohilp.Formats.Data;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Finds an id as written or, if that leaves no doubt, as another program would have written it.</summary>
internal sealed class IdIndex(string[] ids)
{
    private const int MostCompared = 5000;

    private static readonly Lazy<Dictionary<char, string>> Decompositions = new(() =>
        EmbeddedTable.Lines("decompositions.txt.gz").ToDictionary(line => line[0], line => line[1..])
    );

    private readonly ILookup<string, int> _exact = ids.Index()
        .ToLookup(id => id.Item, id => id.Index, StringComparer.Ordinal);
    private readonly Lazy<ILookup<string, int>> _loose = new(() =>
        ids.Index().ToLookup(id => Loose(id.Item), id => id.Index, StringComparer.OrdinalIgnoreCase)
    );

    public string[] Ids => ids;

    public int? Exact(string id) => _exact.Contains(id) ? _exact[id].First() : null;

    /// <summary>Also in another letter case, with accents composed or not, as 1.0 or 01 for 1, and as R's X1 for 1.</summary>
    public int? Find(string id)
    {
        int? Only(string text) => _loose.Value[Loose(text)].ToArray() is [var only] ? only : null;
        return Exact(id) ?? Only(id) ?? (id is ['X', >= '0' and <= '9', ..] ? Exact(id[1..]) : null);
    }

    /// <summary>Says that an id matches none of these, and what may have been meant.</summary>
    public string Unmatched(string id, string what)
    {
        static string Digits(string text) =>
            (text.Contains('.') ? text.TrimEnd('0').TrimEnd('.') : text).TrimStart('0');
        var hint = ids.FirstOrDefault(other => (id + other).Contains('0') && Digits(other) == Digits(id)) is { } twin
            ? $"but {Wording.Quote(twin)} does: a spreadsheet drops zeros unless the column is formatted as text"
            : $"the nearest is {Wording.Quote(Wording.Nearest(id, ids.Take(MostCompared)))}";
        return $"the id {Wording.Quote(id)} matches no {what}; {hint}";
    }

    private static string Loose(string id) =>
        Ascii.IsValid(id)
            ? WithoutLeadingZeros(NumberText.WithoutZeroDecimals(id))
            : string.Concat(id.Select(Decomposed));

    // A spreadsheet drops them from a code that is all digits.
    private static string WithoutLeadingZeros(string id) => id.All(char.IsAsciiDigit) ? id.TrimStart('0') : id;

    // The runtime's own normalisation does nothing in a program that runs without the system's ICU library.
    private static string Decomposed(char letter)
    {
        const int FirstSyllable = 0xAC00;
        const int LastSyllable = 0xD7A3;
        const int Vowels = 21;
        const int Endings = 28;
        if (letter < FirstSyllable || letter > LastSyllable)
        {
            return Decompositions.Value.GetValueOrDefault(letter) ?? letter.ToString();
        }

        var (start, ending) = Math.DivRem(letter - FirstSyllable, Endings);
        var jamo = $"{(char)(0x1100 + start / Vowels)}{(char)(0x1161 + start % Vowels)}";
        return ending == 0 ? jamo : jamo + (char)(0x11A7 + ending);
    }
}
