using System.Text.RegularExpressions;
using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using CsvHelper;
using CsvHelper.Configuration;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Cohilp.Formats.Tables.Writing;

/// <summary>A table to write. A cell is text, a number or null; text stays text, whatever it begins with.</summary>
public sealed partial record Sheet(string Name, string[] Header, IEnumerable<object?[]> Rows)
{
    internal const int MostLettersInCell = 32_000;
    private const int MostWorkbookCells = 3_000_000;
    private const int MostColumns = 16_384;
    private const int MostWidenedColumns = 30;
    private const int ColumnWidth = 20;

    /// <summary>Refuses a workbook of this many cells, or with this longest text, before it is made.</summary>
    public static void CheckFits(string path, long cells, int columns, int longestText)
    {
        if (cells > MostWorkbookCells || columns > MostColumns || longestText > MostLettersInCell)
        {
            throw new InputException(
                Invariant($"{path}: the data are too large for a workbook, which holds {MostWorkbookCells:N0} cells, ")
                    + Invariant($"{MostColumns:N0} columns, ")
                    + Invariant($"and {MostLettersInCell:N0} letters in a cell. Use CSV or JSON")
            );
        }
    }

    internal static void WriteWorkbook(string path, IEnumerable<Sheet> sheets)
    {
        // It is packed in memory, so nothing waits, and a failing disk fails in our own code.
        using var packed = new MemoryStream();
        Pack(path, sheets, packed).GetAwaiter().GetResult();
        AtomicFile.Write(path, packed.WriteTo);
    }

    /// <summary>UTF-8, with a byte-order mark only where Excel needs one to see that.</summary>
    public void WriteCsv(string path) => AtomicFile.WriteText(path, writer =>
        {
            writer.Write(
                Rows.Prepend(Header)
                    .Any(row => row.Any(cell => cell is string text && !System.Text.Ascii.IsValid(text)))
                    ? "\uFEFF"
                    : ""
            );
            using var csv = new CsvWriter(
                writer,
                new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" },
                leaveOpen: true
            );
            foreach (var row in Rows.Prepend(Header))
            {
                foreach (var cell in row)
                {
                    var field = cell is string text
                        ? DelimitedText.Guard(text)
                        : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
                    csv.WriteField(
                        field,
                        field.Any(c => c is ',' or ';' or '"' or '\r' or '\n' or '\t') || field != field.Trim()
                    );
                }

                csv.NextRecord();
            }
        });

    private static async Task Pack(string path, IEnumerable<Sheet> sheets, MemoryStream packed)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(packed);
        var asText = NumberFormat.Standard(StandardNumberFormat.Text);
        var plain = workbook.AddStyle(new Style { Format = asText });
        var bold = workbook.AddStyle(new Style { Format = asText, Font = { Bold = true } });
        var cells = 0L;
        foreach (var sheet in sheets)
        {
            var layout = new WorksheetOptions { FrozenRows = 1 };
            for (var column = 1; column <= Math.Min(sheet.Header.Length, MostWidenedColumns); column++)
            {
                layout.Column(column).Width = ColumnWidth;
            }

            await workbook.StartWorksheetAsync(sheet.Name, layout);
            foreach (var (index, row) in sheet.Rows.Prepend(sheet.Header).Index())
            {
                cells += row.Length;
                CheckFits(path, cells, row.Length, row.Max(cell => (cell as string)?.Length) ?? 0);
                await workbook.AddRowAsync(Array.ConvertAll(row, value => CellOf(value, index == 0 ? bold : plain)));
            }
        }

        await workbook.FinishAsync();
    }

    private static StyledCell CellOf(object? value, StyleId textStyle) =>
        value switch
        {
            null => default,
            string text => new StyledCell(
                Unstorable().Replace(text, letter => Invariant($"_x{(int)letter.Value[0]:X4}_")),
                textStyle
            ),
            _ => new StyledCell(Convert.ToDouble(value, CultureInfo.InvariantCulture), null),
        };

    // A workbook stores a control character as _x000D_ and the like, so text that looks like that needs its own code too.
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Unstorable();
}
