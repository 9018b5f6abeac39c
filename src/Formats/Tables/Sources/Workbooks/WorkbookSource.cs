using Cohilp.Formats.Files;
using Cohilp.Model.Support;
using ExcelDataReader;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>The sheets of a workbook, whether .xlsx, .xlsm or the binary .xls of Excel 97 to 2003.</summary>
internal sealed class WorkbookSource(StoredFile file)
{
    private const long MostBytes = 64 << 20;

    private readonly byte[] _bytes = file.ReadBytes(MostBytes);

    // Programs save either kind under either name, so only the first bytes tell.
    private bool IsZipped => _bytes is [(byte)'P', (byte)'K', ..];

    private string Expected => $"an {file.Extension} workbook without a password";

    public TableSource[] Sources() => FileFaults.Foreign(file.Label, Expected, () =>
        {
            var zipped = IsZipped ? new XlsxUnreadCells(file.Label, _bytes) : null;
            using var reader = Open();
            var sources = new List<TableSource>();
            do
            {
                sources.Add(Source(sources.Count, reader.Name, zipped));
            } while (reader.NextResult());

            return sources.ToArray();
        });

    private TableSource Source(int sheet, string name, XlsxUnreadCells? zipped)
    {
        var label = $"{file.Label}, sheet {Wording.Quote(name)}";
        var unread = new Lazy<Dictionary<(int Row, int Column), Cell>>(() =>
            zipped?.In(name) ?? XlsErrorCells.In(_bytes, sheet)
        );
        IEnumerable<GridRow> Rows(ReadOptions options)
        {
            // The scan for misread cells takes about as long as opening the sheet, so the two run side by side.
            var scan = Task.Run(() => options.IsGlance ? [] : unread.Value);
            using var reader = Open();
            for (var skipped = 0; skipped < sheet; skipped++)
            {
                reader.NextResult();
            }

            var hidden = new HashSet<int>();
            var stored = StoredRows(reader, scan.GetAwaiter().GetResult(), hidden);
            foreach (
                var row in options.Visible(label, MergedCells.Fill(stored, reader.MergeCells ?? []), hidden.Contains)
            )
            {
                yield return row;
            }
        }

        return new TableSource(name, label, file, options => new ListedRows(label, Expected, Rows(options)));
    }

    private IExcelDataReader Open()
    {
        TextEncodings.RegisterCodePages();
        return ExcelReaderFactory.CreateReader(new MemoryStream(_bytes));
    }

    private static IEnumerable<GridRow> StoredRows(
        IExcelDataReader reader,
        Dictionary<(int Row, int Column), Cell> unread,
        HashSet<int> hidden
    )
    {
        for (var number = 1; reader.Read(); number++)
        {
            if (reader.RowHeight == 0)
            {
                hidden.Add(number);
            }

            Cell CellAt(int column) =>
                unread.TryGetValue((number, column), out var cell) ? cell : ToCell(reader, column);
            var row = new GridRow(number, [.. Enumerable.Range(0, reader.FieldCount).Select(CellAt)]);
            yield return row with
            {
                Cells = row.Cells[..row.Width],
            };
        }
    }

    private static Cell ToCell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            TimeSpan time => Cell.Of(time),

            // A time of day is a date before the calendar's first day.
            DateTime { Year: < 1900 } time => Cell.Of(time.TimeOfDay),
            DateTime date => new Cell(date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
            bool truth => new Cell(truth ? "TRUE" : "FALSE"),
            var number and (double or int) => Shown(
                Convert.ToDouble(number, CultureInfo.InvariantCulture),
                reader.GetNumberFormatString(column) ?? ""
            ),
            var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };

    // An id with leading zeros is stored as a number, and only its format has the zeros.
    private static Cell Shown(double number, string format) =>
        format.StartsWith("00", StringComparison.Ordinal) && format.All(letter => letter is '0' or '.')
            ? new Cell(number.ToString(format, CultureInfo.InvariantCulture), number)
            : Cell.Of(number);
}
