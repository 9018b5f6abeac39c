using System.Runtime.InteropServices;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// The primal half of the method of Chambolle and Pock: how far each of some columns is open, and its size. A step follows
/// their profits at the customers' latest multipliers, extrapolated by their last change, and is projected onto the
/// constraints' rows. Everything is by slot. One for each thread.
/// </summary>
internal sealed class FractionalPlan
{
    // A size moves by this share of itself for a slope that is worth its weight.
    private const double SizeStep = 0.5;

    // A size near zero moves as if it were this share of its highest.
    private const double LeastSizeScale = 1e-4;

    // As a share of all demand, so that a column which reaches nobody still moves at a finite pace.
    private const double LeastWeight = 1e-9;

    // A closed column's size still answers to the multiplier of the budget.
    private const double LeastOpen = 1e-9;

    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Limits.Levels)];

    private readonly Market _market;
    private readonly double _leastWeight;

    // The first half of its variables are the openings, and the second the sizes.
    private readonly Projection _projection;
    private readonly double[] _cost;
    private readonly double[] _lastProfit;
    private readonly double[] _lastSlope;
    private readonly double[] _activity;
    private readonly int[] _members;
    private readonly double[] _coefficients;
    private readonly List<int> _support = [];
    private bool _hasStepped;

    /// <param name="market">The market.</param>
    /// <param name="columns">The caller loads these before each <see cref="Load"/>.</param>
    public FractionalPlan(Market market, ColumnSet columns)
    {
        var capacity = columns.Capacity;
        _market = market;
        _leastWeight = LeastWeight * (market.TotalDemand > 0 ? market.TotalDemand : 1);
        _projection = new Projection(2 * capacity);
        Columns = columns;
        Open = new double[capacity];
        Size = new double[capacity];
        Revenue = new double[capacity];
        Slope = new double[capacity];
        Weight = new double[capacity];
        Multipliers = new double[market.Rules.Rows.Length];
        _cost = new double[capacity];
        _lastProfit = new double[capacity];
        _lastSlope = new double[capacity];
        _activity = new double[Multipliers.Length];
        _members = new int[2 * capacity];
        _coefficients = new double[2 * capacity];
    }

    public ColumnSet Columns { get; }

    public int Count => Columns.Count;

    public double[] Open { get; }

    public double[] Size { get; }

    /// <summary>What each earns at the customers' multipliers. The dual half fills this in, and the next two.</summary>
    public double[] Revenue { get; }

    /// <summary>How fast that rises with its size.</summary>
    public double[] Slope { get; }

    /// <summary>The profit that moves it from closed to open in one step.</summary>
    public double[] Weight { get; }

    /// <summary>By row of the constraints.</summary>
    public double[] Multipliers { get; }

    /// <summary>The slots that are open at all, in order.</summary>
    public ReadOnlySpan<int> Support => CollectionsMarshal.AsSpan(_support);

    /// <param name="start">Columns that are no longer in the set are passed over.</param>
    /// <param name="sizes">By column; null where none has a range.</param>
    /// <param name="multipliers">Where those start.</param>
    public void Load(ReadOnlySpan<OpenColumn> start, double[]? sizes, ReadOnlySpan<double> multipliers)
    {
        _hasStepped = false;
        multipliers.CopyTo(Multipliers);
        for (var slot = 0; slot < Count; slot++)
        {
            var (low, high) = Columns.Range[slot];
            Open[slot] = Columns.IsOpen[slot] ? 1 : 0;
            Size[slot] = low < high && sizes is not null ? Math.Clamp(sizes[Columns.Columns[slot]], low, high) : low;
            _cost[slot] = Columns.Cost[slot] + Columns.UnitCost[slot] * (Size[slot] - low);
            _projection.Low[slot] = Open[slot];
            _projection.High[slot] = 1;
        }

        foreach (var (column, open) in start)
        {
            if (Columns.SlotOf[column] is >= 0 and var slot)
            {
                Open[slot] = Math.Max(Open[slot], open);
            }
        }

        // What fills the last vector never opens.
        var padding = Count..(Simd.Vectors(Count) * Simd.Width);
        Open.AsSpan(padding).Clear();
        _projection.Low.AsSpan(padding).Clear();
        _projection.High.AsSpan(padding).Clear();
        Open.AsSpan(0, padding.End.Value).CopyTo(_projection.Target);
        Settle();
    }

    public bool Uses(int column) => Columns.SlotOf[column] >= 0 && Open[Columns.SlotOf[column]] > 0;

    public OpenColumn[] Save()
    {
        var plan = new OpenColumn[_support.Count];
        for (var n = 0; n < plan.Length; n++)
        {
            var slot = _support[n];
            plan[n] = new OpenColumn(Columns.Columns[slot], Open[slot]);
        }

        return plan;
    }

    public void Step()
    {
        AimOpenings();
        for (var slot = 0; slot < Count && Columns.HasSizes; slot++)
        {
            AimSize(slot);
        }

        _hasStepped = true;
        Project();
        Settle();
        for (var slot = 0; slot < Count && Columns.HasSizes; slot++)
        {
            Size[slot] = _projection[Columns.Capacity + slot];
            _cost[slot] = Columns.Cost[slot] + Columns.UnitCost[slot] * (Size[slot] - Columns.Range[slot].Low);
        }
    }

    private void AimOpenings()
    {
        var open = Open.AsLanes()[..Simd.Vectors(Count)];
        var revenue = Revenue.AsLanes();
        var cost = _cost.AsLanes();
        var weight = Weight.AsLanes();
        var last = _lastProfit.AsLanes();
        var low = _projection.Low.AsLanes();
        var step = _projection.Step.AsLanes();
        var target = _projection.Target.AsLanes();
        var leastWeight = Simd.All(_leastWeight);
        for (var v = 0; v < open.Length; v++)
        {
            var profit = revenue[v] - cost[v];
            step[v] = (Lanes.One - low[v]) / Vector512.MaxNative(weight[v], leastWeight);
            target[v] = open[v] + (_hasStepped ? profit + profit - last[v] : profit) * step[v];
            last[v] = profit;
        }
    }

    private void AimSize(int slot)
    {
        var (low, high) = Columns.Range[slot];
        var scale = Math.Max(Size[slot], LeastSizeScale * high);
        var step = low < high ? SizeStep * scale * scale / Math.Max(Weight[slot], _leastWeight) : 0;
        var slope = Slope[slot] - Columns.UnitCost[slot];
        var size = Columns.Capacity + slot;
        _projection.Step[size] = step / Math.Max(Open[slot], LeastOpen);
        _projection.Target[size] = Size[slot] + (_hasStepped ? 2 * slope - _lastSlope[slot] : slope) * step;
        _projection.Low[size] = Math.Max(low, Size[slot] - scale / 2);
        _projection.High[size] = Math.Min(high, Size[slot] + scale);
        _lastSlope[slot] = slope;
    }

    // Most rows are slack, so only those with a multiplier or a violation are looked at.
    private void Project()
    {
        for (var row = 0; row < Multipliers.Length; row++)
        {
            if (Multipliers[row] != 0)
            {
                Linearise(row, out var members, out var coefficients);
                _projection.Charge(members, coefficients, Multipliers[row]);
            }
        }

        ListSupport();
        KeepOneLevelAtEachSite();
        Array.Clear(_activity);
        foreach (var slot in Support)
        {
            foreach (var (row, coefficient) in _market.Rules.RowsOf(Columns.Columns[slot]))
            {
                _activity[row] += coefficient * _projection[slot];
            }
        }

        for (var row = 0; row < Multipliers.Length; row++)
        {
            var isKept = _activity[row] >= Columns.Limits[row].Least && _activity[row] <= Columns.Limits[row].Most;
            if (Multipliers[row] != 0 || !isKept || Columns.IsSized(row) || Columns.IsCut(row))
            {
                var limits = Linearise(row, out var members, out var coefficients);
                Multipliers[row] = _projection.Meet(members, coefficients, limits, Multipliers[row]);
            }
        }
    }

    private void KeepOneLevelAtEachSite()
    {
        var support = Support;
        for (var first = 0; first + 1 < support.Length; first++)
        {
            var end = first + 1;
            while (end < support.Length && Columns.Site[support[end]] == Columns.Site[support[first]])
            {
                end++;
            }

            if (end > first + 1)
            {
                _projection.Meet(support[first..end], Ones, (0, 1), charged: 0);
            }

            first = end - 1;
        }
    }

    // A coefficient that grows with size makes a product of two variables, which is taken as linear in each.
    private (double Least, double Most) Linearise(
        int row,
        out ReadOnlySpan<int> members,
        out ReadOnlySpan<double> coefficients
    )
    {
        members = Columns.Members(row);
        coefficients = Columns.Coefficients(row);
        var (least, most) = Columns.Limits[row];
        if (!Columns.IsSized(row))
        {
            return (least, most);
        }

        var shift = 0.0;
        for (var n = 0; n < members.Length; n++)
        {
            var slot = members[n];
            var perSize = Columns.PerSize(row, slot);
            _members[2 * n] = slot;
            _coefficients[2 * n] = coefficients[n] + perSize * (Size[slot] - Columns.Range[slot].Low);
            _members[2 * n + 1] = Columns.Capacity + slot;
            _coefficients[2 * n + 1] = Math.Max(Open[slot], LeastOpen) * perSize;
            shift += _coefficients[2 * n + 1] * Size[slot];
        }

        coefficients = _coefficients.AsSpan(0, 2 * members.Length);
        members = _members.AsSpan(0, coefficients.Length);
        return (least + shift, most + shift);
    }

    private void ListSupport()
    {
        var target = _projection.Target.AsLanes()[..Simd.Vectors(Count)];
        var high = _projection.High.AsLanes();
        _support.Clear();
        for (var v = 0; v < target.Length; v++)
        {
            foreach (var lane in Simd.Each(Vector512.GreaterThan(target[v] * high[v], Lanes.Zero)))
            {
                _support.Add(v * Simd.Width + lane);
            }
        }
    }

    private void Settle()
    {
        ListSupport();
        Open.AsSpan(0, Count).Clear();
        foreach (var slot in Support)
        {
            Open[slot] = _projection[slot];
        }
    }
}
