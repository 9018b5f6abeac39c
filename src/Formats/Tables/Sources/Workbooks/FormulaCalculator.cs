using ClosedXML.Excel;
using Cohilp.Model.Support;

namespace Cohilp.Formats.Tables.Sources.Workbooks;

/// <summary>
/// Works out formulas that were saved without a value, as scripts save them. ClosedXML does the sums, in a scratch
/// workbook that is given only the cells that a formula reads, so no formula can make it load or walk a whole sheet.
/// </summary>
internal sealed class FormulaCalculator(XlsxPackage package)
{
    private const long MostCellsInRange = 500_000;
    private const long MostCellsInAll = 20_000_000;
    private const int DeepestChain = 100;
    private const int LongestFormula = 1000;

    private readonly Lazy<Scratch> _scratch = new(() => new Scratch());
    private readonly Dictionary<string, Dictionary<(int Row, int Column), StoredCell>> _sheets = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<(string Sheet, int Row, int Column), Cell> _results = [];
    private readonly HashSet<(string Sheet, CellRange Range)> _copied = [];
    private int? _lastRow;
    private long _cellsRead;
    private int _depth;

    public static Cell Refused(string formula, string reason) =>
        new(formula)
        {
            Fault =
                $"the formula {Wording.Quote(formula)} has no stored value, and cannot be worked out here: {reason}. "
                + "Open the workbook in a spreadsheet and save it",
        };

    public Cell ValueOf(string sheet, int row, StoredCell cell)
    {
        if (cell.Formula is not { } formula)
        {
            return cell.Value;
        }

        var key = (sheet.ToUpperInvariant(), row, cell.Column);
        if (_results.TryGetValue(key, out var known))
        {
            return known;
        }

        // A formula that comes back to itself finds this.
        _results[key] = Refused($"={formula.Text}", "it depends on itself");
        _depth++;
        try
        {
            _results[key] = Calculate(sheet, new CellRange(row, cell.Column, row, cell.Column), formula);
        }
        catch (Exception error) when (!Memory.IsExhausted(error))
        {
            _results[key] = Refused(
                $"={formula.Text}",
                error is NotSupportedException ? error.Message : "it is not understood"
            );
        }

        _depth--;
        return _results[key];
    }

    private Cell Calculate(string sheet, CellRange at, Formula formula)
    {
        if (_depth > DeepestChain || formula.Text.Length > LongestFormula)
        {
            throw new NotSupportedException("it is too long, or rests on too long a chain of others");
        }

        var text = FormulaText.Rewrite(
            formula,
            name => package.MeaningOf(name, sheet),
            (other, range) => Provide(other ?? sheet, range)
        );
        return _scratch.Value.Evaluate(sheet, ExactFunctions.Adjust(text), at);
    }

    // Copies a range's cells into the scratch workbook. Whole columns end at the workbook's last row.
    private CellRange Provide(string sheet, CellRange range)
    {
        if (range is { Top: 1, Bottom: CellRange.LastRow } && range.Right - range.Left < CellRange.LastColumn / 2)
        {
            _lastRow ??= package.SheetParts.Keys.Max(name =>
                new XlsxSheet(package, name).StoredRows().LastOrDefault().Number
            );
            range = range with { Bottom = Math.Max(2, _lastRow.Value) };
        }

        _cellsRead += range.Area <= MostCellsInRange ? range.Area : 0;
        if (range.Area > MostCellsInRange || _cellsRead > MostCellsInAll)
        {
            throw new NotSupportedException("it reads too many cells");
        }

        if (!_copied.Contains((sheet, range)))
        {
            Copy(sheet, range);
            _copied.Add((sheet, range));
        }

        return range;
    }

    private void Copy(string sheet, CellRange range)
    {
        var cells = CellsOf(sheet);
        _scratch.Value.Sheet(sheet);
        for (var row = range.Top; row <= range.Bottom; row++)
        {
            for (var column = range.Left; column <= range.Right; column++)
            {
                if (!cells.TryGetValue((row, column), out var stored))
                {
                    continue;
                }

                var value = ValueOf(sheet, row, stored);
                if (value.Fault is not null)
                {
                    throw new NotSupportedException(
                        Invariant($"it needs {CellRange.NameOf(column)}{row}, which has no value")
                    );
                }

                _scratch.Value.Put(sheet, row, column, value, isTyped: stored.IsBoolean || stored.Formula is not null);
            }
        }
    }

    private Dictionary<(int Row, int Column), StoredCell> CellsOf(string sheet)
    {
        if (!_sheets.TryGetValue(sheet, out var cells))
        {
            cells = new XlsxSheet(package, sheet)
                .StoredRows()
                .SelectMany(row => row.Cells, (row, cell) => KeyValuePair.Create((row.Number, cell.Column), cell))
                .ToDictionary();
            _sheets[sheet] = cells;
        }

        return cells;
    }

    // A type of its own, so that ClosedXML is loaded only once a formula has passed the checks.
    private sealed class Scratch
    {
        private readonly IXLWorksheets _sheets = new XLWorkbook().Worksheets;

        public IXLWorksheet Sheet(string name) =>
            _sheets.TryGetWorksheet(name, out var sheet) ? sheet : _sheets.Add(name);

        public void Put(string sheet, int row, int column, Cell cell, bool isTyped) =>
            Sheet(sheet).Cell(row, column + 1).Value = cell switch
            {
                { Number: { } number } => number,
                { Text: "" } => Blank.Value,
                { Text: "TRUE" or "FALSE" } when isTyped => cell.Text == "TRUE",
                { Text: ['#', .., '!' or '?'] or "#N/A" } => XLError.NoValueAvailable,

                // The library takes a leading apostrophe for a spreadsheet's mark of text, and removes it.
                _ => cell.Text.StartsWith('\'') ? $"'{cell.Text}" : cell.Text,
            };

        public Cell Evaluate(string sheet, string formula, CellRange at)
        {
            var value = Sheet(sheet).Evaluate(formula, at.ToString());
            return value.Type switch
            {
                XLDataType.Error => throw new NotSupportedException(
                    $"it gives {value.ToString(CultureInfo.InvariantCulture)}"
                ),
                XLDataType.Text or XLDataType.Boolean => new Cell(value.ToString(CultureInfo.InvariantCulture)),

                // A spreadsheet shows 0 for a formula that points at a blank cell.
                XLDataType.Blank => Cell.Of(0),
                _ => Cell.Of(value.GetUnifiedNumber()),
            };
        }
    }
}
