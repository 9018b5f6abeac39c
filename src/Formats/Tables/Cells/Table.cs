using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Geography;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>Rows under a header. It finds columns by their names, and remembers which were asked for.</summary>
/// <param name="set">The tables that it belongs to.</param>
/// <param name="name">Such as "customers".</param>
/// <param name="label">What messages call its source.</param>
/// <param name="headers">By column.</param>
/// <param name="rows">The rows of data.</param>
internal sealed class Table(TableContext set, string name, string label, Header[] headers, List<GridRow> rows)
{
    private const int MostHeadersShown = 30;

    private readonly OrderedDictionary<string, Field> _fields = [];
    private readonly HashSet<int> _consulted = [];

    public TableContext Set => set;

    public string Name => name;

    public string Label => label;

    public Header[] Headers => headers;

    public List<GridRow> Rows => rows;

    /// <summary>
    /// Names a row, and one of its columns if any, as the user would look for it. Null is the header.
    /// </summary>
    public required Func<Table, GridRow?, int?, string> PlaceInSource { private get; init; }

    /// <summary>Of a text file; otherwise empty.</summary>
    public string Delimiter { get; init; } = "";

    /// <summary>The system of the rows' geometries; null for a plain table.</summary>
    public CoordinateSystem? System { get; init; }

    /// <summary>What was passed over besides columns, for the account.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>What settings did to its rows, for the account.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether a filter has had a say in its rows.</summary>
    public bool IsFiltered { get; set; }

    public MissingCodes Codes { get; } = new(set.Settings, name);

    /// <summary>The cells that held one of <see cref="Codes"/>, by row and column.</summary>
    public HashSet<(int Row, int Column)> Coded { get; } = [];

    /// <summary>The columns that were asked for and found.</summary>
    public IEnumerable<Field> Used => _fields.Values.Where(used => used.Exists);

    /// <summary>The columns with a header or a value that nothing has asked for.</summary>
    public IEnumerable<int> Unused =>
        Enumerable
            .Range(0, headers.Length)
            .Except(Used.Select(used => used.Index).OfType<int>())
            .Except(_consulted)
            .Where(column => !headers[column].IsBlank || rows.Exists(row => !row[column].IsBlank));

    public string HeadersFound =>
        "Headers found: "
        + Account.SomeQuoted(headers.Where(header => !header.IsBlank).Select(header => header.Text), MostHeadersShown);

    /// <summary>A column, which may not exist.</summary>
    public Field this[string column] =>
        _fields.TryGetValue(column, out var known) ? known : Use(column, Search(column));

    /// <summary>Takes a column from a place that its name alone would not find.</summary>
    public Field Use(string column, int? index)
    {
        _fields[column] = new Field(this, column, index, set.Settings.DefaultFor(name, column))
        {
            Lookup = set.Settings.LookupFor(name, column) is { } lookup ? new ValueLookup(lookup) : null,
        };
        return _fields[column];
    }

    /// <summary>The column under a header that a filter or a formula names; null if there is none.</summary>
    public Field? Consult(string header)
    {
        var found = Matches(other => other.Text == header) is [var exact] ? exact : Search(header, [header]);
        if (found is not { } index)
        {
            return null;
        }

        _consulted.Add(index);
        return new Field(this, header, index, null);
    }

    /// <summary>Adds a column that is worked out from the others.</summary>
    public void Add(string header, Func<GridRow, Cell> valueOf)
    {
        var width = headers.Length;
        for (var n = 0; n < rows.Count; n++)
        {
            var row = rows[n];
            rows[n] = row with { Cells = [.. Enumerable.Range(0, width).Select(column => row[column]), valueOf(row)] };
        }

        headers = [.. headers, new Header(header, [])];
    }

    /// <summary>Moves some rows into a table of their own, which the same settings describe.</summary>
    public Table Split(Predicate<GridRow> isMoved)
    {
        var other = new Table(set, name, label, headers, rows.FindAll(isMoved))
        {
            PlaceInSource = PlaceInSource,
            Delimiter = Delimiter,
            System = System,
        };
        rows.RemoveAll(isMoved);
        return other;
    }

    /// <summary>Asks about a column that is not read, though it seems to matter.</summary>
    public void AskAbout(int column, string doubt, params Remedy[] readings) =>
        set.Account.Ask(
            $"{label}: the column {NameOf(column)} {doubt}.",
            [.. readings, set.Settings.Ignoring(name, headers[column].Text)]
        );

    public Field Require(string column) =>
        this[column] is { Exists: true } found ? found : throw Missing($"no column \"{column}\"", column);

    public InputException Missing(string what, string column)
    {
        var constant =
            Columns.Textual.Contains(column) && column != "level"
                ? ""
                : $", or give every row one value with {name}.default.{column}=VALUE";
        return Fault(
            null,
            null,
            $"there is {what}. {HeadersFound}. To use one of them, "
                + $"add --set {name}.{column}=HEADER or that row in the settings{constant}"
        );
    }

    public string Place(GridRow? row, int? column) => PlaceInSource(this, row, column);

    public InputException Fault(GridRow? row, int? column, string cause) => new($"{Place(row, column)}: {cause}");

    /// <summary>Where a column is, without counting it as used.</summary>
    public int? Search(string column)
    {
        if (set.Settings.HeaderFor(name, column) is not { } own)
        {
            return Search(column, Columns.Headers(name, column));
        }

        var exact = Matches(header => header.Text == own);
        return exact is [var only]
            ? only
            : Search(column, [own])
                ?? throw Fault(
                    null,
                    null,
                    $"the setting {name}.{column} names the header {Wording.Quote(own)}, but there is none. "
                        + $"{HeadersFound}"
                );
    }

    /// <summary>The column under the first of some headers that the table has.</summary>
    public int? Search(string column, IEnumerable<string> spellings)
    {
        var byText = spellings.Select(spelling => Matches(header => header.Is(spelling)));
        var byOtherName = spellings.Select(spelling => Matches(header => header.IsAlso(spelling)));
        return byText.Concat(byOtherName).FirstOrDefault(matches => matches.Length > 0) switch
        {
            null => null,
            [var only] => only,
            var several => throw Fault(
                null,
                several[1],
                $"{several.Length} columns could be \"{column}\"; rename all but one. {HeadersFound}"
            ),
        };
    }

    /// <summary>Every column whose header could stand for a column, however many there are.</summary>
    public int[] Candidates(string column)
    {
        string[] names = set.Settings.HeaderFor(name, column) is { } own ? [own] : [.. Columns.Headers(name, column)];
        return Matches(header => names.Any(header.Is));
    }

    public int[] Matches(Func<Header, bool> matches) =>
        [
            .. Enumerable
                .Range(0, headers.Length)
                .Where(column => matches(headers[column]) && !set.Settings.Ignores(name, headers[column].Text)),
        ];

    /// <summary>A column as messages name it.</summary>
    public string NameOf(int column) =>
        column >= headers.Length || headers[column].IsBlank
            ? Invariant($"{column + 1}")
            : Wording.Quote(headers[column].Text);

    /// <summary>Its line of the account.</summary>
    /// <param name="unused">The columns to name as ignored.</param>
    public string Summary(IEnumerable<int> unused)
    {
        string[] columns = rows.Count == 0 ? [] : [.. unused.Select(NameOf)];
        string[] ignored =
            columns.Length == 0
                ? [.. Remarks]
                : [$"{(columns.Length == 1 ? "column" : "columns")} {Account.Some(columns)}", .. Remarks];
        string?[] parts =
        [
            $"{name}: {Wording.Count(rows.Count, "row")} from {label}",
            .. Notes,
            Coded.Count > 0 ? $"{Wording.Count(Coded.Count, "code")} read as no value" : null,
            ignored.Length > 0 ? $"ignored {string.Join(" and ", ignored)}" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
