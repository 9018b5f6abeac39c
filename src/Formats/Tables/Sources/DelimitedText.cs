using System.Text;
using Cohilp.Formats.Files;
using Cohilp.Model;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// CSV and its relatives: which encoding and delimiter a file has, and how text is kept from being a formula.
/// </summary>
internal sealed class DelimitedText(StoredFile file)
{
    private const int SampledLetters = 1 << 20;
    private const int SampledRows = 50;
    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private Encoding? _encoding;

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula.</summary>
    public static string Guard(string text) => LooksLikeFormula(text.AsSpan().TrimStart('\'')) ? $"'{text}" : text;

    /// <summary>Undoes our own guard, and the ="0607" by which people keep leading zeros.</summary>
    public static ReadOnlySpan<char> Unguard(ReadOnlySpan<char> text) =>
        text switch
        {
            ['\'', ..] when LooksLikeFormula(text.TrimStart('\'')) => text[1..],
            ['=', '"', .. var inner, '"'] => inner,
            _ => text,
        };

    public RowCursor Open(ReadOptions options)
    {
        file.CheckSize(InputFile.MaxStreamedBytes);
        string sample;
        using (var reader = OpenText(options))
        {
            var letters = new char[Math.Clamp(file.Length, 1, SampledLetters)];
            sample = new string(letters, 0, reader.ReadBlock(letters));
        }

        if (sample.Contains('\0'))
        {
            throw new InputException(
                $"{file.Label}: this is not a text file, or is UTF-16 without a byte-order mark. "
                    + "If it is a workbook, save it as .xlsx, or export it as CSV in UTF-8"
            );
        }

        return new DelimitedRows(file.Label, OpenText(options), ChooseDelimiter(sample, options.IsKnown));
    }

    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    // The delimiter under which some early row has the most known headers, or failing that the most cells.
    private static char ChooseDelimiter(string sample, Func<string, bool> isKnown)
    {
        (int Known, int Cells) Score(char delimiter)
        {
            using var rows = new DelimitedRows("", new StringReader(sample), delimiter) { IsStrict = false };
            return rows.Take(SampledRows)
                .Select(row => (row.Cells.Count(cell => isKnown(cell.Text)), row.Cells.Length))
                .DefaultIfEmpty()
                .Max();
        }

        // Spaces separate cells only where nothing else does, as R's write.table has it.
        var best = Delimiters.MaxBy(Score);
        return Score(best) is (0, <= 1) && Score(' ').Known > 1 ? ' ' : best;
    }

    private StreamReader OpenText(ReadOptions options)
    {
        if (!options.IsGlance)
        {
            _encoding ??= TextEncodings.Of(file.Open(), file.Label, options.CodePage, options.Warn);
        }

        return new StreamReader(file.Open(), _encoding, bufferSize: TextEncodings.BufferLength);
    }
}
