using System.Xml;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>A formula whose value was not stored.</summary>
/// <param name="Text">The formula, without its equals sign.</param>
/// <param name="RowShift">For a formula that was filled from another cell, how far below that one it stands.</param>
/// <param name="ColumnShift">And how far to the right.</param>
internal sealed record Formula(string Text, int RowShift = 0, int ColumnShift = 0);

/// <summary>A cell as a sheet stores it: with a value, or with a formula still to be worked out.</summary>
internal readonly record struct StoredCell(int Column, Cell Value, int Style = 0, Formula? Formula = null)
{
    public bool IsBoolean { get; init; }
}

/// <summary>Streams the rows of one sheet of an .xlsx workbook.</summary>
internal sealed class XlsxSheet(XlsxPackage package, string name)
{
    private readonly Dictionary<string, (string Text, int Row, int Column)> _filledFrom = [];
    private readonly List<CellRange> _uncalculatedArrays = [];

    /// <summary>The numbers of the hidden rows among those read so far.</summary>
    public HashSet<int> Hidden { get; } = [];

    /// <summary>
    /// The rows as their user sees them: formulas worked out and merged cells filled, unless only a glance is wanted.
    /// </summary>
    public IEnumerable<GridRow> Rows(bool isGlance)
    {
        var rows = StoredRows().Select(row => Shown(row.Number, row.Cells, calculates: !isGlance));
        foreach (var row in isGlance ? rows : MergedCells.Fill(rows, Merges()))
        {
            yield return row;
        }
    }

    public IEnumerable<(int Number, List<StoredCell> Cells)> StoredRows()
    {
        using var reader = package.ReadPart(package.SheetParts[name]);
        var number = 0;
        var cells = new List<StoredCell>();
        while (reader.Read() && reader is not { NodeType: XmlNodeType.EndElement, LocalName: "sheetData" })
        {
            switch (reader.NodeType, reader.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    number = reader.GetAttribute("r") is { } stated ? XmlConvert.ToInt32(stated) : number + 1;
                    cells = [];
                    if (reader.GetAttribute("hidden") is "1" or "true" || reader.GetAttribute("ht") == "0")
                    {
                        Hidden.Add(number);
                    }
                    break;
                case (XmlNodeType.Element, "c"):
                    cells.Add(ReadCell(reader, number, cells.Count == 0 ? 0 : cells[^1].Column + 1));
                    break;
                case (XmlNodeType.EndElement, "row"):
                    MarkArrays(number, cells);
                    yield return (number, cells);
                    break;
            }
        }
    }

    private static string ReadContent(XmlReader element)
    {
        var isEmpty = element.IsEmptyElement;
        var text = "";
        while (!isEmpty && element.Read() && element.NodeType != XmlNodeType.EndElement)
        {
            text += element.Value;
        }

        return text;
    }

    private GridRow Shown(int number, List<StoredCell> stored, bool calculates)
    {
        stored.RemoveAll(cell => cell.Value.IsBlank && cell.Formula is null);
        var cells = new Cell[stored.Count == 0 ? 0 : stored.Max(cell => cell.Column) + 1];
        Array.Fill(cells, Cell.Blank);
        foreach (var cell in stored)
        {
            var value =
                cell.Formula is not null && calculates ? package.Formulas.ValueOf(name, number, cell) : cell.Value;
            cells[cell.Column] = value.Number is null ? value : package.Styled(value, cell.Style);
        }

        return new GridRow(number, cells);
    }

    private StoredCell ReadCell(XmlReader reader, int row, int nextColumn)
    {
        var column = reader.GetAttribute("r") is { } address ? CellRange.ColumnOf(address) : nextColumn;
        var type = reader.GetAttribute("t") ?? "n";
        var style = reader.GetAttribute("s") is { } stated ? XmlConvert.ToInt32(stated) : 0;
        string? value = null;
        Formula? formula = null;
        string? arrayRange = null;
        var isEmpty = reader.IsEmptyElement;
        while (!isEmpty && reader.Read() && reader is not { NodeType: XmlNodeType.EndElement, LocalName: "c" })
        {
            switch (reader.NodeType, reader.LocalName)
            {
                case (XmlNodeType.Element, "v"):
                    value = ReadContent(reader);
                    break;
                case (XmlNodeType.Element, "is"):
                    value = XlsxPackage.ReadText(reader);
                    break;
                case (XmlNodeType.Element, "f"):
                    arrayRange = reader.GetAttribute("t") is "array" or "dataTable" ? reader.GetAttribute("ref") : null;
                    formula = ReadFormula(reader, row, column);
                    break;
            }
        }

        if (formula is null || IsStored(value, type))
        {
            return new StoredCell(column, ValueOf(value, type), style) { IsBoolean = type == "b" };
        }

        if (arrayRange is not null)
        {
            _uncalculatedArrays.Add(CellRange.Parse(arrayRange));
        }

        return new StoredCell(column, Cell.Blank, style, formula);
    }

    // Only a formula that gives text can have stored an empty value.
    private bool IsStored(string? value, string type) =>
        value switch
        {
            null => false,
            "" => type == "str" && !package.AsksForRecalculation,
            "0" => !package.AsksForRecalculation,
            _ => true,
        };

    private Cell ValueOf(string? value, string type) =>
        type switch
        {
            _ when string.IsNullOrEmpty(value) => Cell.Blank,
            "s" => new Cell(package.SharedString(XmlConvert.ToInt32(value))),
            "b" => new Cell(value is "1" or "true" ? "TRUE" : "FALSE"),
            "n" => Cell.OfDigits(value),
            _ => new Cell(value),
        };

    // A formula that was filled down or across is stored once, in its first cell.
    private Formula ReadFormula(XmlReader reader, int row, int column)
    {
        var group = reader.GetAttribute("t") == "shared" ? reader.GetAttribute("si") : null;
        var text = ReadContent(reader);
        if (group is not null && text.Length > 0)
        {
            _filledFrom[group] = (text, row, column);
        }

        return group is not null && _filledFrom.TryGetValue(group, out var first)
            ? new Formula(first.Text, row - first.Row, column - first.Column)
            : new Formula(text);
    }

    // The other cells of an array formula are stored as blank, or not at all.
    private void MarkArrays(int row, List<StoredCell> cells)
    {
        _uncalculatedArrays.RemoveAll(array => array.Bottom < row);
        foreach (var array in _uncalculatedArrays.Where(array => array.Top <= row))
        {
            cells.RemoveAll(cell => array.Holds(row, cell.Column));
            var refused = FormulaCalculator.Refused("{=...}", "it is an array formula");
            cells.AddRange(
                Enumerable
                    .Range(array.Left, array.Right - array.Left + 1)
                    .Select(column => new StoredCell(column, refused))
            );
        }
    }

    // Merges are listed after all rows. Looking for the word first is far quicker than parsing the sheet twice.
    private List<CellRange> Merges()
    {
        var merges = new List<CellRange>();
        if (Mentions("mergeCell"u8))
        {
            using var reader = package.ReadPart(package.SheetParts[name]);
            while (reader.Read())
            {
                if (reader is { NodeType: XmlNodeType.Element, LocalName: "mergeCell" })
                {
                    merges.Add(CellRange.Parse(reader.GetAttribute("ref") ?? ""));
                }
            }
        }

        return merges;
    }

    private bool Mentions(ReadOnlySpan<byte> word)
    {
        using var stream = package.OpenPart(package.SheetParts[name]);
        var buffer = new byte[1 << 16];
        while (true)
        {
            // The end of each chunk is kept, since the word may straddle two.
            var read = stream.ReadAtLeast(
                buffer.AsSpan(word.Length),
                buffer.Length - word.Length,
                throwOnEndOfStream: false
            );
            var found = buffer.AsSpan(0, word.Length + read).IndexOf(word) >= 0;
            if (found || read == 0)
            {
                return found;
            }

            buffer.AsSpan(read, word.Length).CopyTo(buffer);
        }
    }
}
