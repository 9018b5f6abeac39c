using Cohilp.Exact.BranchAndBound.Nodes;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// Some of a node's columns, numbered densely by <i>slot</i>, with the constraints' rows cut down to them. A site's slots
/// lie together. Reusable, on one thread.
/// </summary>
internal sealed class ColumnSet
{
    private readonly Market _market;
    private readonly LinearRow[] _rows;
    private readonly int[] _columns;
    private readonly int[] _firstMember;

    // By row and column; null for a row in which sizes do not count.
    private readonly double[]?[] _perSize;

    private int[] _members;
    private double[] _coefficients;
    private Cut?[]? _cuts;

    public ColumnSet(Market market)
    {
        _market = market;
        _rows = market.Rules.Rows;
        Capacity = Simd.Vectors(market.Columns.Count) * Simd.Width;
        _columns = new int[Capacity];
        SlotOf = new int[market.Columns.Count];
        Site = new int[Capacity];
        Level = new int[Capacity];
        IsOpen = new bool[Capacity];
        Range = new (double, double)[Capacity];
        Cost = new double[Capacity];
        Saving = new double[Capacity];
        UnitCost = new double[Capacity];
        Limits = new (double, double)[_rows.Length];
        _firstMember = new int[_rows.Length + 2];
        _members = new int[_rows.Sum(row => row.Columns.Length)];
        _coefficients = new double[_members.Length];
        _perSize = Array.ConvertAll(_rows, PerSizeByColumn);
    }

    /// <summary>The most slots, in whole vectors.</summary>
    public int Capacity { get; }

    public int Count { get; private set; }

    /// <summary>By slot.</summary>
    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    /// <summary>By column; -1 for one that is not in the set.</summary>
    public int[] SlotOf { get; }

    public int[] Site { get; }

    public int[] Level { get; }

    /// <summary>Whether the node has decided it.</summary>
    public bool[] IsOpen { get; }

    public (double Low, double High)[] Range { get; }

    /// <summary>At the low end of its range, and less any closing cost that opening it would save.</summary>
    public double[] Cost { get; }

    /// <summary>That closing cost.</summary>
    public double[] Saving { get; }

    public double[] UnitCost { get; }

    /// <summary>What closing stores costs if no free column opens.</summary>
    public double ClosingCost { get; private set; }

    /// <summary>Whether some column has a range of sizes.</summary>
    public bool HasSizes { get; private set; }

    /// <summary>By row, the range of its activity.</summary>
    public (double Least, double Most)[] Limits { get; }

    /// <summary>A row's slots, in order.</summary>
    public ReadOnlySpan<int> Members(int row) => _members.AsSpan(_firstMember[row].._firstMember[row + 1]);

    /// <summary>Their coefficients at the low ends of their ranges.</summary>
    public ReadOnlySpan<double> Coefficients(int row) => _coefficients.AsSpan(_firstMember[row].._firstMember[row + 1]);

    /// <summary>Whether a row's coefficients depend on sizes that are still to be chosen.</summary>
    public bool IsSized(int row) => HasSizes && _perSize[row] is not null;

    /// <summary>Whether the node has a cut in a row's place. The market's own lists know nothing of that.</summary>
    public bool IsCut(int row) => _cuts?[row] is not null;

    public double PerSize(int row, int slot) => _perSize[row]?[_columns[slot]] ?? 0;

    /// <summary>Takes the node's open columns, and those of its free ones that are wanted.</summary>
    public void Load(Node node, bool[]? isWanted = null)
    {
        var decisions = node.Domain.Columns;
        Array.Clear(_firstMember);
        Count = 0;
        HasSizes = false;
        ClosingCost = _market.Closing.Of(node.Domain);
        _cuts = node.Cuts;
        for (var column = 0; column < decisions.Length; column++)
        {
            var isIn =
                decisions[column] == Decision.Open
                || (decisions[column] == Decision.Free && isWanted?[column] != false);
            SlotOf[column] = isIn ? Count : -1;
            if (isIn)
            {
                Add(column, decisions[column] == Decision.Open, node.Sizes.RangeOf(column));
            }
        }

        for (var row = 0; row < _rows.Length; row++)
        {
            Limits[row] = _cuts?[row] is { } cut
                ? (double.NegativeInfinity, cut.Most)
                : _market.Rules.RangeOf(row, node.Domain);
            _firstMember[row + 2] += _firstMember[row + 1] + (IsCut(row) ? Count : 0);
        }

        if (_members.Length < _firstMember[^1])
        {
            _members = new int[2 * _firstMember[^1]];
            _coefficients = new double[_members.Length];
        }

        for (var row = 0; row < _cuts?.Length; row++)
        {
            ListInCut(row, _cuts[row]);
        }

        for (var slot = 0; slot < Count; slot++)
        {
            ListInRows(slot);
        }
    }

    private void Add(int column, bool isOpen, (double Low, double High) range)
    {
        var (site, level) = _market.Columns[column];
        _columns[Count] = column;
        Site[Count] = site;
        Level[Count] = level;
        IsOpen[Count] = isOpen;
        Range[Count] = range;
        UnitCost[Count] = _market.UnitCost(site, level);
        Cost[Count] = _market.FixedCost(site, level) + UnitCost[Count] * range.Low;
        Saving[Count] = isOpen ? 0 : _market.Closing.SavedBy(site);
        Cost[Count] -= Saving[Count];
        HasSizes |= range.Low < range.High;
        Count++;
        foreach (var entry in _market.Rules.RowsOf(column))
        {
            _firstMember[entry.Row + 2]++;
        }
    }

    private void ListInCut(int row, Cut? cut)
    {
        for (var slot = 0; slot < Count && cut is not null; slot++)
        {
            var member = _firstMember[row + 1]++;
            _members[member] = slot;
            _coefficients[member] = cut.Coefficients[_columns[slot]];
        }
    }

    private void ListInRows(int slot)
    {
        var column = _columns[slot];
        foreach (var (row, coefficient) in _market.Rules.RowsOf(column))
        {
            var member = _firstMember[row + 1]++;
            _members[member] = slot;
            _coefficients[member] = _perSize[row] is { } perSize
                ? coefficient + perSize[column] * (Range[slot].Low - _market.Sizes.Least(Site[slot], Level[slot]))
                : coefficient;
        }
    }

    private double[]? PerSizeByColumn(LinearRow row)
    {
        if (row.PerSize is null || Array.TrueForAll(row.PerSize, value => value == 0))
        {
            return null;
        }

        var byColumn = new double[_market.Columns.Count];
        foreach (var (column, perSize) in row.Columns.Zip(row.PerSize))
        {
            byColumn[_market.Columns.Of(column)] = perSize;
        }

        return byColumn;
    }
}
