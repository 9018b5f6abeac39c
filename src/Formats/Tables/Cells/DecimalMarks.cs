using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Cells;

/// <summary>
/// 1,234 could be either of two numbers. The nearest numbers that can be read only one way decide: the column's, the
/// table's, then those of files saved alike. The user's setting decides where they do not.
/// </summary>
internal sealed class DecimalMarks(ReadingSettings settings, Account account)
{
    private readonly List<Table> _tables = [];
    private readonly HashSet<string> _doubted = [];
    private readonly Dictionary<(Table Table, int Column), bool> _isAmongWhole = [];
    private readonly Dictionary<(Table Table, int Column), DecimalMark> _ofColumn = [];
    private readonly Dictionary<Table, DecimalMark> _ofTable = [];

    public void Add(Table table) => _tables.Add(table);

    /// <summary>Drops what was found from a table's first rows, once it has them all.</summary>
    public void Forget(Table table)
    {
        _ofTable.Remove(table);
        for (var column = 0; column < table.Headers.Length; column++)
        {
            _ofColumn.Remove((table, column));
            _isAmongWhole.Remove((table, column));
        }
    }

    public DecimalMark Decide(Table table, int column, string text, Func<string, InputException> fault)
    {
        var own = EvidenceIn(table, column) is not DecimalMark.None and var marks ? marks : EvidenceIn(table);
        var mark = Decide(own, table.Label, table.Delimiter, text, fault);
        return IsAmongWholeNumbers(table, column)
            ? AmongWholeNumbers(mark, $"{table.Label}, column {table.NameOf(column)}", text)
            : mark;
    }

    /// <summary>
    /// 1.520 beside 860 may be thousands, whatever other columns show: people paste coordinates and format amounts.
    /// </summary>
    /// <param name="mark">What the other columns show.</param>
    /// <param name="place">The column.</param>
    /// <param name="text">One of its numbers that are in doubt.</param>
    public DecimalMark AmongWholeNumbers(DecimalMark mark, string place, string text)
    {
        var isFraction = text.Contains(mark == DecimalMark.Point ? '.' : ',');
        if (isFraction && settings.DecimalMark != DecimalMark.None)
        {
            return settings.DecimalMark;
        }

        if (isFraction && _doubted.Add(place))
        {
            var other = mark == DecimalMark.Point ? DecimalMark.Comma : DecimalMark.Point;
            account.Ask(
                $"{place}: {Wording.Quote(text)} stands among whole numbers.",
                new Remedy("it has a thousands separator", "decimal", Spelling.Of(other)),
                new Remedy("it is a fraction", "decimal", Spelling.Of(mark))
            );
        }

        return mark;
    }

    /// <param name="own">The marks that the source's own numbers prove.</param>
    /// <param name="label">The source.</param>
    /// <param name="delimiter">Its delimiter, if it has one.</param>
    /// <param name="text">The number that is in doubt.</param>
    /// <param name="fault">Names that number's place.</param>
    public DecimalMark Decide(
        DecimalMark own,
        string label,
        string delimiter,
        string text,
        Func<string, InputException> fault
    )
    {
        var marks =
            own != DecimalMark.None
                ? own
                : _tables
                    .Where(other => other.Delimiter == delimiter)
                    .Aggregate(own, (all, other) => all | EvidenceIn(other));
        if (marks is DecimalMark.Point or DecimalMark.Comma)
        {
            return marks;
        }

        if (settings.DecimalMark != DecimalMark.None)
        {
            return settings.DecimalMark;
        }

        // Where the comma is the decimal mark, spreadsheets separate cells with semicolons.
        if (marks == DecimalMark.None && delimiter is "," or " ")
        {
            if (text.Contains(','))
            {
                account.Warn(
                    $"{label}: commas inside numbers are read as thousands separators; "
                        + "--set decimal=comma says otherwise."
                );
            }

            return DecimalMark.Point;
        }

        var (withPoint, withComma) = NumberText.Readings(text);
        throw fault(
            Invariant($"{Wording.Quote(text)} is ambiguous: it is {withPoint} with a decimal point, ")
                + Invariant($"and {withComma} with a decimal comma. ")
                + "Add --set decimal=point or --set decimal=comma"
        );
    }

    private DecimalMark EvidenceIn(Table table)
    {
        if (!_ofTable.TryGetValue(table, out var marks))
        {
            var textual = Columns.Of(table.Name).Intersect(Columns.Textual).SelectMany(table.Candidates);
            var numeric = Enumerable.Range(0, table.Headers.Length).Except(textual);
            marks =
                table.Name == "settings"
                    ? DecimalMark.None
                    : numeric.Aggregate(DecimalMark.None, (all, column) => all | EvidenceIn(table, column));
            _ofTable[table] = marks;
        }

        return marks;
    }

    private DecimalMark EvidenceIn(Table table, int column)
    {
        if (!_ofColumn.TryGetValue((table, column), out var marks))
        {
            var texts = table.Rows.Select(row => row[column]).Where(cell => cell.Number is null);
            marks = texts.Aggregate(DecimalMark.None, (all, cell) => all | NumberText.Evidence(cell.Text));
            _ofColumn[(table, column)] = marks;
        }

        return marks;
    }

    private bool IsAmongWholeNumbers(Table table, int column)
    {
        if (!_isAmongWhole.TryGetValue((table, column), out var isAmong))
        {
            isAmong =
                table.Name != "settings"
                && EvidenceIn(table, column) == DecimalMark.None
                && !Columns.Coordinates.SelectMany(table.Candidates).Contains(column)
                && table.Rows.Exists(row =>
                    row[column].Text.Trim() is [>= '1' and <= '9', ..] text && text.All(char.IsAsciiDigit)
                );
            _isAmongWhole[(table, column)] = isAmong;
        }

        return isAmong;
    }
}
