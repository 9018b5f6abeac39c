using Cohilp.Formats.Files;
using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>What the tables of one reading share, and the way from a source to a table.</summary>
internal sealed class TableContext(ReadingSettings settings, Account account)
{
    private const int MostCells = 20_000_000;
    private const int LongestHeader = 200;

    public ReadingSettings Settings => settings;

    public Account Account => account;

    public DecimalMarks Marks { get; } = new(settings, account);

    /// <summary>A row or a feature of a source, and a column of it, as its user would look for them.</summary>
    public static string Place(string label, bool isLayer, int row, string? column) =>
        label
        + (row == 0 ? "" : Invariant($", {(isLayer ? "feature" : "row")} {row}"))
        + (column is null ? "" : $", column {column}");

    public RowCursor Open(TableSource source, Func<string, bool> isKnown) =>
        source.Open(
            new ReadOptions(text => text.Length < LongestHeader && isKnown(text), account.Warn)
            {
                CodePage = settings.CodePage,
                Hidden = settings["hidden"]?.OneOf<HiddenRows>(),
            }
        );

    /// <param name="name">The table that the source is to be.</param>
    /// <param name="source">The source.</param>
    /// <param name="mostRows">The limit on the rows that its filter keeps.</param>
    /// <param name="isPart">Whether it will be joined to another, which may have the columns of a filter.</param>
    public Table Load(string name, TableSource source, int mostRows = Limits.Customers, bool isPart = false)
    {
        if (!FileKinds.IsContainer(source.File))
        {
            source.File.CheckSize(InputFile.MaxBytes);
        }

        var columns = ColumnsByHeader(name);
        string? ColumnOf(string header) =>
            header.Length < LongestHeader ? columns.GetValueOrDefault(Spelling.Key(header)) : null;
        using var cursor = Open(source, header => ColumnOf(header) is not null);
        var table = Begin(name, source.Label, cursor, ColumnOf);
        Marks.Add(table);

        var where = settings[$"{name}.where"];
        ReadRest(table, cursor, isPart ? new RowFilter(table, where) : RowFilter.Whole(table, where), mostRows);
        Marks.Forget(table);
        DerivedColumns.AddTo(table);
        return table;
    }

    // The table with its first rows, which are enough to find the header.
    private Table Begin(string name, string label, RowCursor cursor, Func<string, string?> columnOf)
    {
        var rows = cursor.Take(2 * HeaderRows.Within);
        if (rows.Count == 0)
        {
            throw new InputException($"{label}: the table is empty; it needs a header row");
        }

        var found = new HeaderRows(rows, columnOf, cursor.HasFixedHeader);
        var data = rows[found.FirstData..];

        // R's write.table gives the rows' numbers no header.
        var hasRowNames =
            data.Index()
                .All(row =>
                    row.Item.Cells.Length == found.Headers.Length + 1
                    && row.Item[0].Text == Invariant($"{row.Index + 1}")
                ) && data.Exists(row => row.Width > found.Headers.Length);
        var isLayer = cursor.HasFixedHeader;
        var table = new Table(
            this,
            name,
            label,
            hasRowNames ? [new Header("", []), .. found.Headers] : found.Headers,
            data
        )
        {
            Delimiter = cursor.Delimiter,
            System = cursor.System,
            PlaceInSource = (own, row, column) =>
                Place(label, isLayer, (row ?? found.Main).Number, column is { } index ? own.NameOf(index) : null),
        };
        NoteHeader(table, found);
        return table;
    }

    // Rows are filtered as they come, so that one county can be taken from a table of the whole country.
    private void ReadRest(Table table, RowCursor cursor, RowFilter filter, int mostRows)
    {
        GridRow[] first = [.. table.Rows];
        var kept = new List<GridRow>();
        var (seen, cells) = (0, 0L);
        var rows = first.Concat(cursor.Rest());
        var mayHaveNotes = !cursor.HasFixedHeader && table.Name is not ("settings" or "rules");
        foreach (var row in mayHaveNotes ? Footnotes.Without(rows, table) : rows)
        {
            seen++;
            RefuseIfOverlong(table, row);
            if (filter.Keeps(row))
            {
                kept.Add(row);
                cells += row.Cells.Length;
            }

            if (kept.Count > mostRows + HeaderRows.Within)
            {
                throw new InputException(Invariant($"{table.Label}: its rows are past the limit of {mostRows:N0}"));
            }

            if (cells > MostCells)
            {
                throw new InputException(
                    Invariant($"{table.Label}: the rows span more than the limit of {MostCells:N0} cells")
                );
            }
        }

        table.Rows.Clear();
        table.Rows.AddRange(kept);
        if (!filter.IsEmpty && settings[$"{table.Name}.where"] is { } where)
        {
            table.IsFiltered = true;
            table.Notes.Add(Invariant($"{table.Name}.where kept {kept.Count:N0} of {Wording.Count(seen, "row")}"));
            if (kept.Count == 0 && seen > 0)
            {
                throw where.Fault($"it keeps no row of {table.Label}, where {filter.Examples()}");
            }

            filter.AskAboutUnmatched();
        }
    }

    private static void RefuseIfOverlong(Table table, GridRow row)
    {
        if (table.Delimiter != "" && row.Width > table.Headers.Length)
        {
            throw table.Fault(row, null, Overlong(row.Cells.Length, table.Headers.Length, table.Delimiter));
        }
    }

    public static string Overlong(int cells, int headers, string delimiter) =>
        $"it has {cells} cells, but the header has {headers}; "
        + $"a value that contains \"{delimiter}\" needs quotation marks";

    private Dictionary<string, string> ColumnsByHeader(string table)
    {
        var columns = new Dictionary<string, string>();
        foreach (var column in Columns.Of(table).OrderBy(column => settings.HeaderFor(table, column) is null))
        {
            foreach (
                var header in settings.HeaderFor(table, column) is { } own
                    ? DerivedColumns.Operands(own).Prepend(own)
                    : Columns.Headers(table, column)
            )
            {
                columns.TryAdd(Spelling.Key(header), column);
            }
        }

        return columns;
    }

    private void NoteHeader(Table table, HeaderRows found)
    {
        if (found.TitleRows > 0)
        {
            table.Remarks.Add($"{Wording.Count(found.TitleRows, "row")} above the header");
        }

        if (found.Labels is { } labels)
        {
            var shown = Account.SomeQuoted(labels.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text), 3);
            account.Warn($"{table.Place(labels, null)}: taken for a second header row, and not for data: {shown}.");
        }
    }
}
