using Cohilp.Model.Support;
using Cohilp.Formats.Files;
using ExcelDataReader;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>The sheets of a workbook in the binary format of Excel 97 to 2003.</summary>
internal sealed class XlsSource(StoredFile file)
{
    private const string Expected = "an .xls workbook without a password";

    public TableSource[] Sources() => FileFaults.Foreign(file.Label, Expected, () =>
        {
            var bytes = file.ReadBytes(XlsxPackage.MostBytes);
            using var reader = Open(bytes);
            var sources = new List<TableSource>();
            do
            {
                var index = sources.Count;
                var label = $"{file.Label}, sheet {Wording.Quote(reader.Name)}";
                sources.Add(
                    new TableSource(reader.Name, label, file, options => new ListedRows(
                        label,
                        Expected,
                        Rows(bytes, index, label, options)
                    ))
                );
            } while (reader.NextResult());

            return sources.ToArray();
        });

    private static IExcelDataReader Open(byte[] bytes)
    {
        TextEncodings.RegisterCodePages();
        return ExcelReaderFactory.CreateBinaryReader(new MemoryStream(bytes));
    }

    private static IEnumerable<GridRow> Rows(byte[] bytes, int sheet, string label, ReadOptions options)
    {
        using var reader = Open(bytes);
        for (var skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        var merges = (reader.MergeCells ?? []).Select(merge => new CellRange(
            merge.FromRow + 1,
            merge.FromColumn,
            merge.ToRow + 1,
            merge.ToColumn
        ));
        var hidden = new HashSet<int>();
        var rows = MergedCells.Fill(StoredRows(reader, sheet, XlsErrorCells.In(bytes), hidden), merges);
        foreach (var row in options.Visible(label, rows, hidden.Contains))
        {
            yield return row;
        }
    }

    private static IEnumerable<GridRow> StoredRows(
        IExcelDataReader reader,
        int sheet,
        Dictionary<(int, int, int), string> errors,
        HashSet<int> hidden
    )
    {
        for (var row = 0; reader.Read(); row++)
        {
            if (reader.RowHeight == 0)
            {
                hidden.Add(row + 1);
            }

            var cells = Enumerable
                .Range(0, reader.FieldCount)
                .Select(column => ToCell(reader, column, errors.GetValueOrDefault((sheet, row, column))));
            yield return new GridRow(row + 1, [.. cells]);
        }
    }

    private static Cell ToCell(IExcelDataReader reader, int column, string? error) =>
        reader.GetValue(column) switch
        {
            null => new Cell(error ?? ""),
            TimeSpan time => Cell.Of(time),

            // A time of day is a date before the calendar's first day.
            DateTime { Year: < 1900 } time => Cell.Of(time.TimeOfDay),
            DateTime date => NumberFormats.Date(date),
            var number and (double or int) => NumberFormats.ReaderOf(reader.GetNumberFormatString(column) ?? "")(
                Cell.Of(Convert.ToDouble(number, CultureInfo.InvariantCulture))
            ),
            var other => new Cell(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
        };
}
