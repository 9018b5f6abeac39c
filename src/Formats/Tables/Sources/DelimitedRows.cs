using Cohilp.Model;

namespace Cohilp.Formats.Tables.Sources;

/// <summary>
/// Splits delimited text into rows and cells. A quotation mark counts only at a cell's start, and spaces around a cell do
/// not count.
/// </summary>
/// <remarks>
/// No library passes the saved files at this speed. Sep takes the mark in 48°8'14"N for an opening quote. Sylvan.Data.Csv
/// splits a quoted cell that follows a space. CsvHelper reads both, but a long table of distances then takes 1.8 times as long.
/// </remarks>
internal sealed class DelimitedRows(string label, TextReader text, char delimiter) : RowCursor
{
    private const int End = -1;
    private const int MostLettersInRow = 16 << 20;

    // Old DOS programs end a file with this.
    private const char EndOfFileMark = '\u001a';

    private readonly char[] _input = new char[1 << 15];
    private readonly List<int> _cellEnds = [];
    private int _position;
    private int _available;
    private char[] _row = new char[256];
    private int _length;

    /// <summary>
    /// Whether a quotation mark that is never closed is an error. In a sample it may just be cut off.
    /// </summary>
    public bool IsStrict { get; init; } = true;

    public override string Delimiter => delimiter.ToString();

    public override bool MoveNext()
    {
        while (Peek() != End)
        {
            ReadRow();
            if (!_row.AsSpan(0, _length).TrimEnd(EndOfFileMark).IsWhiteSpace())
            {
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<char> TextAt(int column)
    {
        if (column >= Count)
        {
            return [];
        }

        var start = column == 0 ? 0 : _cellEnds[column - 1];
        return DelimitedText.Unguard(_row.AsSpan(start.._cellEnds[column]).TrimEnd(EndOfFileMark));
    }

    public override double? NumberAt(int column) => null;

    public override Cell CellAt(int column) => new(TextAt(column).ToString());

    public override void Dispose() => text.Dispose();

    private void ReadRow()
    {
        Number++;
        _length = 0;
        _cellEnds.Clear();
        var ending = ReadCell();
        while (ending == delimiter)
        {
            ending = ReadCell();
        }

        if (ending == '\r' && Peek() == '\n')
        {
            _position++;
        }

        Count = _cellEnds.Count;
    }

    // Returns the character that ended the cell.
    private int ReadCell()
    {
        while (Peek() == ' ')
        {
            _position++;
        }

        if (Peek() == '"')
        {
            _position++;
            ReadQuoted();
        }

        var protectedLength = _length;
        var ending = CopyUntil(delimiter, '\n', '\r');
        while (_length > protectedLength && _row[_length - 1] == ' ')
        {
            _length--;
        }

        _cellEnds.Add(_length);
        CheckLength(_cellEnds.Count);
        return ending;
    }

    private void ReadQuoted()
    {
        while (CopyUntil('"', '"', '"') != End)
        {
            if (Peek() != '"')
            {
                return;
            }

            // Two quotation marks stand for one.
            Append(_input.AsSpan(_position++, 1));
        }

        if (IsStrict)
        {
            throw new InputException($"{label}, row {Number}: a quotation mark is opened and never closed");
        }
    }

    // Copies up to one of three characters, steps past it and returns it.
    private int CopyUntil(char first, char second, char third)
    {
        while (Peek() != End)
        {
            var rest = _input.AsSpan(_position.._available);
            var found = rest.IndexOfAny(first, second, third);
            Append(found < 0 ? rest : rest[..found]);
            _position += found < 0 ? rest.Length : found + 1;
            if (found >= 0)
            {
                return rest[found];
            }
        }

        return End;
    }

    private void Append(ReadOnlySpan<char> letters)
    {
        if (_length + letters.Length > _row.Length)
        {
            CheckLength(_length + letters.Length);
            Array.Resize(ref _row, 2 * (_length + letters.Length));
        }

        letters.CopyTo(_row.AsSpan(_length));
        _length += letters.Length;
    }

    private void CheckLength(int letters)
    {
        if (letters > MostLettersInRow)
        {
            throw new InputException(
                $"{label}, row {Number}: it is longer than the limit of {MostLettersInRow >> 20} MB, "
                    + "or a quotation mark is opened and never closed"
            );
        }
    }

    private int Peek()
    {
        if (_position == _available)
        {
            _available = text.Read(_input);
            _position = 0;
        }

        return _position < _available ? _input[_position] : End;
    }
}
