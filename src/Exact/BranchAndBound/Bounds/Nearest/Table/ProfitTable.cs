using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// A row that still has a choice. Its entries run from Start to End. Those before Idle can beat the row's floor, and
/// come highest level first; the rest earn nothing here, but could hide one of those.
/// </summary>
internal readonly record struct TableRow(int Row, int Start, int Idle, int End);

/// <summary>
/// A node's linear profits, by row and column slot. A row lists only the columns that can beat its <i>floor</i>, so
/// a multiplier at or above the floor also covers the columns that are left out.
/// </summary>
internal sealed class ProfitTable(Market market, ColumnSet live)
{
    private readonly Lanes[] _values = new Lanes[market.Columns.Count];
    private int[] _slot = [];
    private int[] _site = [];
    private int[] _strongerEnd = [];

    public List<TableRow> Rows { get; } = [];

    public int Entries { get; private set; }

    public LaneBuffer Value { get; } = new();

    public LaneBuffer BreakEven { get; } = new();

    public int[] Slot => _slot;

    public int[] Site => _site;

    /// <summary>By entry, where the entries of higher levels end: those that it could hide.</summary>
    public int[] StrongerEnd => _strongerEnd;

    /// <summary>By row of the market, whether or not it is listed.</summary>
    public Lanes[] Floor { get; } = new Lanes[market.Demand.Length];

    /// <summary>What the rows without a choice earn.</summary>
    public double Settled { get; private set; }

    public void Build(RowScanner scanner, Lanes[] multipliers, RunClock clock)
    {
        Rows.Clear();
        Entries = 0;
        Settled = 0;
        for (var row = 0; row < Floor.Length; row++)
        {
            clock.ThrowIfStopped(row);
            Floor[row] = Lanes.Zero;
            if (scanner.Offerings(row).Length > 0)
            {
                scanner.Scan(row, multipliers[row]);
                Floor[row] = Vector512.MaxNative(scanner.Floor, Values(row, scanner));
                AddRow(row, scanner);
            }
        }
    }

    // Values the scanned sites. Next to a column that is open, a customer gets at least the worst that is no farther:
    // that is returned.
    private Lanes Values(int row, RowScanner scanner)
    {
        var worst = Simd.Infinity;
        var demand = market.Demand[row];
        var hiddenFrom = scanner.HiddenFrom;
        var count = scanner.Count;
        var offerings = scanner.Offerings(row);
        for (var o = 0; o < offerings.Length; o++)
        {
            var (level, envelope) = offerings[o];
            for (var n = 0; n < count; n++)
            {
                if (SlotOf(scanner, n, level) >= 0)
                {
                    var visible = Vector512.LessThanOrEqual(scanner.BreakEven[n], hiddenFrom);
                    var value = (demand * envelope.Share(scanner.BreakEven[n])) & visible;
                    _values[o * count + n] = value;
                    worst = Vector512.MinNative(worst, Simd.Choose(visible, value, worst));
                }
            }
        }

        return worst & Vector512.LessThan(hiddenFrom, Simd.Infinity);
    }

    private void AddRow(int row, RowScanner scanner)
    {
        var offerings = scanner.Offerings(row);
        var count = scanner.Count;
        var floor = Floor[row];
        Reserve(Entries + count * offerings.Length);
        Span<int> strongerEnd = stackalloc int[offerings.Length];
        Span<Lanes> strongerReach = stackalloc Lanes[offerings.Length];
        Span<Lanes> value = Value.Span;
        Span<Lanes> breakEven = BreakEven.Span;
        var start = Entries;
        var end = Entries;
        var reach = Lanes.Zero;
        for (var o = 0; o < offerings.Length; o++)
        {
            strongerEnd[o] = end;
            strongerReach[o] = reach;
            for (var n = 0; n < count; n++)
            {
                var slot = SlotOf(scanner, n, offerings[o].Level);
                if (slot < 0)
                {
                    continue;
                }

                var beats = Vector512.GreaterThan(_values[o * count + n], floor);
                if (Simd.Any(beats))
                {
                    reach = Vector512.MaxNative(reach, scanner.BreakEven[n] & beats);
                    value[end] = _values[o * count + n];
                    breakEven[end] = scanner.BreakEven[n];
                    _slot[end] = slot;
                    _site[end] = scanner.Sites[n];
                    _strongerEnd[end] = strongerEnd[o];
                    end++;
                }
            }
        }

        // Those that earn nothing here still count if they stand before a stronger one.
        var idle = end;
        for (var o = 1; o < offerings.Length && idle > start; o++)
        {
            for (var n = 0; n < count; n++)
            {
                var slot = SlotOf(scanner, n, offerings[o].Level);
                var isIdle = slot >= 0 && !Vector512.GreaterThanAny(_values[o * count + n], floor);
                if (isIdle && Vector512.LessThanAny(scanner.BreakEven[n] * RowScanner.Farther, strongerReach[o]))
                {
                    value[end] = Lanes.Zero;
                    breakEven[end] = scanner.BreakEven[n];
                    _slot[end] = slot;
                    _site[end] = scanner.Sites[n];
                    _strongerEnd[end] = strongerEnd[o];
                    end++;
                }
            }
        }

        Entries = end;
        if (idle > start)
        {
            Rows.Add(new TableRow(row, start, idle, end));
        }
        else
        {
            Settled += Vector512.Sum(floor);
        }
    }

    private int SlotOf(RowScanner scanner, int n, int level) => live.SlotOf[market.Columns.Of(scanner.Sites[n], level)];

    private void Reserve(int entries)
    {
        if (entries > _slot.Length)
        {
            Value.Reserve(entries);
            BreakEven.Reserve(entries);
            Array.Resize(ref _slot, Value.Span.Length);
            Array.Resize(ref _site, Value.Span.Length);
            Array.Resize(ref _strongerEnd, Value.Span.Length);
        }
    }
}
