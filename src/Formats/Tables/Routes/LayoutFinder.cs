using Cohilp.Formats.Messages;
using Cohilp.Formats.Tables.Cells;
using Cohilp.Formats.Tables.Sources;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Routes;

/// <summary>
/// Works out a table of distances from its first rows. The header is found by the table's structure and never by how
/// many of its cells are ids, since a row of whole minutes matches numbered stores as well as any header does.
/// </summary>
internal sealed class LayoutFinder(
    TableContext context,
    string label,
    PlaceIds ids,
    List<GridRow> sample,
    bool hasFixedHeader
)
{
    private const string Table = "distances";

    // An index, a name and an id may stand before a wide table's distances.
    private const int MostLeadingColumns = 3;

    private GridRow _header;
    private List<GridRow> _data = [];

    private string HeadersFound =>
        "Headers found: "
        + $"{Account.SomeQuoted(_header.Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text.Trim()), 30)}";

    private IEnumerable<int> All => Enumerable.Range(0, _header.Cells.Length);

    public DistanceLayout Find()
    {
        var index = hasFixedHeader ? 0 : HeaderIndex();
        _header = sample[index];
        _data = sample[(index + 1)..];

        // R's write.table gives the rows' names no header.
        var width = _header.Cells.Length;
        if (_data.TrueForAll(row => row.Cells.Length == width + 1) && _data.Exists(row => row.Width > width))
        {
            _header = _header with { Cells = [Cell.Blank, .. _header.Cells] };
        }

        return LongByNames(index + 1)
            ?? WithoutHeader(index)
            ?? Wide(index + 1)
            ?? LongByContent(index + 1)
            ?? throw Unrecognised();
    }

    private static bool IsNumeric(Cell cell) => NumberText.IsNumber(cell) || Durations.Minutes(cell.Text) is not null;

    private bool IsId(Cell cell) => !cell.IsBlank && ids[cell.Text].IsKnown;

    private bool HoldsIds(int column) =>
        _data.Count(row => IsId(row[column])) > 0.9 * _data.Count - 1 && _data.Exists(row => IsId(row[column]));

    private string Key(int column) => Spelling.Key(_header[column].Text);

    // The first row that has the names of a long table; or else that is as wide as the table, with data right below it.
    private int HeaderIndex()
    {
        bool IsLongHeader(GridRow row) => row.Cells.Count(cell => !IsId(cell) && IsLongName(cell.Text)) >= 2;
        var width = sample.Max(row => row.Width);
        bool IsFull(GridRow row) =>
            row.Width >= width - 1
            && (row.Filled > 1 || row[0].IsBlank || width <= 2)
            && (
                row.Filled <= 1
                || row.Cells.Where(cell => !cell.IsBlank).DistinctBy(cell => cell.Text).Count() > 1
                || IsData(row)
            );
        bool IsData(GridRow row) =>
            Array.Find(row.Cells, cell => !cell.IsBlank) is var first
            && !row[LeftEdge()].IsBlank
            && (IsId(first) || NumberText.IsNumber(first));

        var rows = Enumerable.Range(0, Math.Min(sample.Count, HeaderRows.Within)).ToArray();
        var named = rows.FirstOrDefault(row => IsLongHeader(sample[row]), -1);
        var aboveData = rows.FirstOrDefault(
            row => IsFull(sample[row]) && (row + 1 == sample.Count || IsData(sample[row + 1])),
            -1
        );
        return named >= 0 ? named
            : aboveData >= 0 ? aboveData
            : rows.FirstOrDefault(row => IsFull(sample[row]));
    }

    private int LeftEdge() => Array.FindIndex(sample[^1].Cells, cell => !cell.IsBlank);

    private bool IsLongName(string text)
    {
        var key = Spelling.Key(text);
        var isOwn = Columns
            .ByTable[Table]
            .Any(column => Spelling.Key(context.Settings.HeaderFor(Table, column) ?? column) == key);
        return isOwn || DistanceHeaders.IsOrigin(key) || DistanceHeaders.IsDestination(key);
    }

    // The column that the user named, or the first of the usual names that is not itself a place's id.
    private int? Named(string column, string[] usual)
    {
        if (context.Settings.HeaderFor(Table, column) is { } own)
        {
            var exact = All.FirstOrDefault(index => _header[index].Text.Trim() == own, -1);
            return exact >= 0
                ? exact
                : Only(column, Spelling.Key(own))
                    ?? throw Fault(
                        null,
                        $"the setting {Table}.{column} names the header {Wording.Quote(own)}, "
                            + $"but there is none. {HeadersFound}"
                    );
        }

        return usual
            .Select(key => Only(column, key))
            .FirstOrDefault(index => index is { } found && (Key(found) == column || !IsId(_header[found])));
    }

    private int? Only(string column, string key) =>
        All.Where(index => Key(index) == key).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw Fault(
                several[1],
                $"{several.Length} columns could be \"{column}\"; rename all but one. {HeadersFound}"
            ),
        };

    private DistanceLayout? LongByNames(int firstData)
    {
        var from = Named("customer", DistanceHeaders.Origins);
        var to = Named("facility", DistanceHeaders.Destinations);

        // ArcGIS's own ids only count its rows; the places' names are in one cell.
        var pair = Only("name", "name");
        var isOwn = context.Settings.HeaderFor(Table, "customer") is not null;
        if (
            !isOwn
            && pair is { } both
            && _data.Count > 0
            && _data.Exists(row => DistanceLayout.Split(row[both].Text, ids) is not null)
            && !(from is { } origin && Key(origin) == "originname")
        )
        {
            from = pair;
            to = pair;
        }

        return from is { } first && to is { } second && (first != second || first == pair)
            ? new DistanceLayout(_header, firstData, first) { To = second, Measure = Measure(first, second) }
            : null;
    }

    private int Measure(int from, int to)
    {
        int[] others =
        [
            .. All.Where(column =>
                column != from && column != to && !context.Settings.Ignores(Table, _header[column].Text)
            ),
        ];
        int[] measures = [.. others.Where(column => DistanceHeaders.IsMeasure(Key(column)))];
        if (Named("distance", DistanceHeaders.SureMeasures) is { } sure)
        {
            var isChoice = Key(sure) == "distance" && context.Settings.HeaderFor(Table, "distance") is null;
            if (isChoice && measures.Any(column => column != sure))
            {
                var unused = Account.SomeQuoted(measures.Except([sure]).Select(column => _header[column].Text));
                context.Account.Warn(
                    $"{label}: the column \"distance\" is used, and not {unused}; "
                        + $"--set {Table}.distance=HEADER chooses."
                );
            }

            return sure;
        }

        int[] numeric =
        [
            .. others.Where(column =>
                !DistanceHeaders.IsIndex(Key(column)) && _data.Exists(row => IsNumeric(row[column]))
            ),
        ];
        return (measures.Length > 0 ? measures : numeric) is [var only]
            ? only
            : throw Fault(
                null,
                $"it cannot be told which column is the distance. {HeadersFound}. "
                    + $"Name it with --set {Table}.distance=HEADER"
            );
    }

    // A header's first cell is never a place's id, with a number in the last.
    private DistanceLayout? WithoutHeader(int index)
    {
        var first = Array.FindIndex(_header.Cells, cell => !cell.IsBlank);
        var isData =
            !hasFixedHeader
            && first == LeftEdge()
            && IsId(_header[first])
            && !IsLongName(_header[first].Text)
            && IsNumeric(_header[_header.Width - 1]);
        if (!isData)
        {
            return null;
        }

        var isTriple =
            _header.Width == first + 3
            && sample.Skip(index).All(row => IsId(row[first + 1]))
            && sample.Skip(index).Any(row => !IsNumeric(row[first + 1]));
        return isTriple
            ? new DistanceLayout(new GridRow(0, []), index, first) { To = first + 1, Measure = first + 2 }
            : throw Fault(
                null,
                "this is a row of data, so the table has no header; add customer, facility and distance, "
                    + "or the facilities' ids, above it"
            );
    }

    private DistanceLayout? Wide(int firstData)
    {
        var edge = _data.Count > 0 ? LeftEdge() : 0;
        var start = All.FirstOrDefault(column => column > edge && IsId(_header[column]), -1);
        if (start < 0)
        {
            return null;
        }

        // A column of ids may also be named, and stand anywhere.
        var named = Named("customer", DistanceHeaders.Origins);
        var from =
            named is { } own && (HoldsIds(own) || own == edge)
                ? own
                : RowIds([.. Enumerable.Range(edge, Math.Min(start - edge, MostLeadingColumns))]);
        int[] others = [.. All.Where(column => column != from && !_header[column].IsBlank && column != edge)];
        string[] unmatched =
        [
            .. others.Where(column => !IsId(_header[column])).Select(column => _header[column].Text.Trim()),
        ];
        if (unmatched.Length > 0)
        {
            context.Account.Warn(
                $"{label}: ignored {Wording.Count(unmatched.Length, "column")} matching no site, "
                    + $"competitor or customer: {Account.SomeQuoted(unmatched)}."
            );
        }

        return new DistanceLayout(_header, firstData, from)
        {
            Columns =
            [
                .. All.Where(column => column != from && (column != edge || named is not null) && IsId(_header[column]))
                    .Select(column => (column, ids[_header[column].Text])),
            ],
        };
    }

    // Of the columns before the distances, the one with the rows' ids. An index that only counts the rows yields to
    // another.
    private int RowIds(int[] leading)
    {
        int[] fitting = [.. leading.Where(HoldsIds)];
        int[] labelled = [.. fitting.Where(column => !DistanceHeaders.IsIndex(Key(column)))];
        var candidates = labelled.Length > 0 ? labelled : fitting;
        bool Agrees(int column) => _data.TrueForAll(row => ids[row[column].Text] == ids[row[candidates[0]].Text]);

        // A column of whole minutes under an unknown header can fit too, but its values repeat or it is no label.
        bool IsDistinct(int column) => _data.DistinctBy(row => row[column].Text).Count() == _data.Count;
        return candidates.Skip(1).Where(IsDistinct).All(Agrees)
            ? candidates.FirstOrDefault(leading[0])
            : throw Fault(
                candidates[1],
                "this column and an earlier one could both hold the rows' ids. "
                    + $"Name the right one with --set {Table}.customer=HEADER"
            );
    }

    // Two columns of ids under unknown headers. Numbers would not do, since those may as well be distances.
    private DistanceLayout? LongByContent(int firstData) =>
        All.Where(column => HoldsIds(column) && _data.Exists(row => !IsNumeric(row[column]))).ToArray()
            is [var from, var to]
            ? new DistanceLayout(_header, firstData, from) { To = to, Measure = Measure(from, to) }
            : null;

    private InputException Unrecognised() =>
        Fault(
            null,
            $"no header is the id of a site or competitor, such as {Account.SomeQuoted(ids.Sites.Ids, 3)}, "
                + "and there are no columns "
                + $"\"customer\", \"facility\" and \"distance\". {HeadersFound}. To use three of them, "
                + $"add --set {Table}.customer=HEADER and the like"
        );

    private InputException Fault(int? column, string cause)
    {
        var name = column is { } index ? Wording.Quote(_header[index].Text.Trim()) : null;
        return new InputException($"{TableContext.Place(label, hasFixedHeader, _header.Number, name)}: {cause}");
    }
}
