using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;
using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// The dual half of the method: each customer's multiplier takes an exact proximal step against the fractional plan, and
/// each cut's a gradient step.
/// </summary>
internal sealed class DualStep(
    Market market,
    DualFunction dual,
    ColumnIndex index,
    FractionalPlan plan,
    NearestParameters parameters
)
{
    // A row's first cut steps twice as far as its customer's multiplier. More of them must share that room.
    private const double CutStep = 10;
    private const int CutCrowding = 5;
    private const int WorkPerEntry = 6;

    private readonly ProfitTable _table = dual.Table;

    // Each row's entries in the plan's support stand at the start of that row's range.
    private readonly int[] _supported = new int[market.Demand.Length];
    private readonly LaneBuffer _net = new();
    private readonly double[] _shares = new double[market.Columns.Count];
    private int[] _entries = [];

    public long Work { get; private set; }

    public void Advance(ReadOnlySpan<Lanes> steps, bool addCuts)
    {
        if (_entries.Length < _table.Entries)
        {
            _entries = new int[_table.Slot.Length];
        }

        _net.Reserve(_shares.Length);
        var rows = CollectionsMarshal.AsSpan(_table.Rows);
        Array.Clear(_supported, 0, rows.Length);
        foreach (var slot in plan.Support)
        {
            foreach (var (entry, row) in index[slot])
            {
                _entries[rows[row].Start + _supported[row]] = entry;
                _supported[row]++;
            }

            Work += WorkPerEntry * index[slot].Length;
        }

        Span<Lanes> multipliers = dual.Multipliers.Span;
        Span<Lanes> value = _table.Value.Span;
        Span<Lanes> breakEven = _table.BreakEven.Span;
        Span<Lanes> net = _net.Span;
        var sites = _table.Site;
        for (var n = 0; n < rows.Length; n++)
        {
            var entries = _entries.AsSpan(rows[n].Start, _supported[n]);
            var cuts = dual.Cuts[n];
            for (var e = 0; e < entries.Length; e++)
            {
                var entry = entries[e];
                net[e] = cuts.IsEmpty
                    ? value[entry]
                    : value[entry] - ClosestAssignmentCuts.Due(cuts, entry, sites[entry], breakEven[entry]);
                _shares[e] = plan.Open[_table.Slot[entry]];
            }

            var before = multipliers[n];
            multipliers[n] = Vector512.MaxNative(
                Proximal(net[..entries.Length], before, steps[n]),
                _table.Floor[rows[n].Row]
            );
            if (_table.StrongerEnd[rows[n].End - 1] > rows[n].Start)
            {
                Assign(net[..entries.Length], multipliers[n], Lanes.One + (multipliers[n] - before) / steps[n]);
                AdvanceCuts(n, entries, net, steps[n] * (CutStep / (CutCrowding + cuts.Length)), addCuts);
            }
        }
    }

    // Minimises p + sum of x * max(0, net - p) + (p - multiplier)^2 / (2 step). The answer is a net value, or lies between
    // two.
    private Lanes Proximal(ReadOnlySpan<Lanes> net, Lanes multiplier, Lanes step)
    {
        var target = multiplier + step * (Cover(net, multiplier) - Lanes.One);
        var low = Vector512.MinNative(multiplier, target);
        var high = Vector512.MaxNative(multiplier, target);
        var best = Vector512.MaxNative(
            low,
            Vector512.MinNative(high, multiplier + step * (Cover(net, high) - Lanes.One))
        );
        foreach (var kink in net)
        {
            if (Simd.Any(Vector512.GreaterThan(kink, best) & Vector512.LessThanOrEqual(kink, high)))
            {
                var atOrAbove = Lanes.Zero;
                for (var e = 0; e < net.Length; e++)
                {
                    atOrAbove += Simd.All(_shares[e]) & Vector512.GreaterThanOrEqual(net[e], kink);
                }

                best = Vector512.MaxNative(
                    best,
                    Vector512.MinNative(kink, multiplier + step * (atOrAbove - Lanes.One))
                );
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Cover(ReadOnlySpan<Lanes> net, Lanes multiplier)
    {
        var cover = Lanes.Zero;
        for (var e = 0; e < net.Length; e++)
        {
            cover += Simd.All(_shares[e]) & Vector512.GreaterThan(net[e], multiplier);
        }

        return cover;
    }

    // Replaces net values by assignments y. Entries exactly at the multiplier share what is left of the total.
    private void Assign(Span<Lanes> net, Lanes multiplier, Lanes total)
    {
        var left = total - Cover(net, multiplier);
        for (var e = 0; e < net.Length; e++)
        {
            var share = Simd.All(_shares[e]);
            var part =
                Vector512.MaxNative(Vector512.MinNative(left, share), Lanes.Zero)
                & Vector512.Equals(net[e], multiplier);
            net[e] = part + (share & Vector512.GreaterThan(net[e], multiplier));
            left = left - part;
        }
    }

    private void AdvanceCuts(int n, ReadOnlySpan<int> entries, ReadOnlySpan<Lanes> assigned, Lanes step, bool addCuts)
    {
        var cuts = dual.Cuts[n];
        for (var t = cuts.Length - 1; t >= 0; t--)
        {
            cuts[t].Value = Vector512.MaxNative(
                cuts[t].Value + step * Violation(cuts[t], entries, assigned),
                Lanes.Zero
            );
            if (cuts[t].Value == Lanes.Zero)
            {
                dual.Cuts.Remove(n, t);
            }
        }

        for (var e = 0; e < entries.Length && addCuts && dual.Cuts[n].Length < parameters.MostCutsInRow; e++)
        {
            var canHide =
                _table.StrongerEnd[entries[e]] > _table.Rows[n].Start && _shares[e] > parameters.LeastViolation;
            if (!canHide || HasCut(n, entries[e]))
            {
                continue;
            }

            var violation = Violation(dual.Cuts.CutOf(entries[e]), entries, assigned);
            if (Vector512.GreaterThanAny(violation, Simd.All(parameters.LeastViolation)))
            {
                dual.Cuts.Add(n, entries[e], Vector512.MaxNative(step * violation, Lanes.Zero));
            }
        }
    }

    private bool HasCut(int n, int entry)
    {
        foreach (ref var cut in dual.Cuts[n])
        {
            if (cut.Entry == entry)
            {
                return true;
            }
        }

        return false;
    }

    private Lanes Violation(in Cut cut, ReadOnlySpan<int> entries, ReadOnlySpan<Lanes> assigned)
    {
        var breakEven = _table.BreakEven.Span;
        var passing = Lanes.Zero;
        for (var e = 0; e < entries.Length; e++)
        {
            var entry = entries[e];
            if (entry < cut.StrongerEnd)
            {
                passing += cut.WhereRuledOut(assigned[e], _table.Site[entry], breakEven[entry]);
            }
        }

        return Vector512.MinNative(passing, Lanes.One) + Simd.All(plan.Open[_table.Slot[cut.Entry]] - 1);
    }
}
