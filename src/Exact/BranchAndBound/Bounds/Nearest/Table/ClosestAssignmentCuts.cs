using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cohilp.Exact.BranchAndBound.Lagrangian;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>
/// A closest-assignment cut: x of this entry, plus y of the stronger entries that it rules out, is at most 1. The entry's
/// column pays the cut's multiplier, and so does every assignment that passes it.
/// </summary>
/// <remarks>
/// It rules out those behind it, and those at its own site, which takes one level. Without the latter, a fractional
/// plan could spread its weak stores thinly under its strong ones, where they would hide nothing.
/// </remarks>
internal struct Cut
{
    public Lanes Value;

    /// <summary>Entries with a larger r are behind this one.</summary>
    public Lanes Behind;
    public int Entry;
    public int Site;

    /// <summary>Entries before this index are of a higher level.</summary>
    public int StrongerEnd;

    /// <summary>The part of an amount in the lanes where a stronger entry, with this site and r, is ruled out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes WhereRuledOut(Lanes amount, int site, Lanes breakEven) =>
        site == Site ? amount : amount & Vector512.GreaterThan(breakEven, Behind);
}

/// <summary>
/// The cuts of each table row. One is added when it is violated, and goes when its multiplier falls to zero.
/// </summary>
internal sealed class ClosestAssignmentCuts(ProfitTable table, ColumnSet live)
{
    private readonly List<List<Cut>> _byRow = [];

    public Span<Cut> this[int row] => CollectionsMarshal.AsSpan(_byRow[row]);

    public void Load((int Row, int Column, Lanes Value)[] saved)
    {
        var next = 0;
        for (var n = 0; n < table.Rows.Count; n++)
        {
            if (n == _byRow.Count)
            {
                _byRow.Add([]);
            }

            var row = table.Rows[n];
            _byRow[n].Clear();
            for (; next < saved.Length && saved[next].Row <= row.Row; next++)
            {
                var slot = live.SlotOf[saved[next].Column];
                var stillApplies = saved[next].Row == row.Row && slot >= 0 && !live.IsOpen[slot];
                var offset = stillApplies ? table.Slot.AsSpan(row.Start..row.End).LastIndexOf(slot) : -1;
                if (offset >= 0 && table.StrongerEnd[row.Start + offset] > row.Start)
                {
                    Add(n, row.Start + offset, saved[next].Value);
                }
            }
        }
    }

    public (int Row, int Column, Lanes Value)[] Save()
    {
        var saved = new List<(int, int, Lanes)>();
        for (var n = 0; n < table.Rows.Count; n++)
        {
            foreach (ref var cut in this[n])
            {
                saved.Add((table.Rows[n].Row, live.Columns[table.Slot[cut.Entry]], cut.Value));
            }
        }

        return [.. saved];
    }

    /// <summary>An entry's cut, with no multiplier yet.</summary>
    public Cut CutOf(int entry) =>
        new()
        {
            Behind = table.BreakEven.Span[entry] * RowScanner.Farther,
            Entry = entry,
            Site = table.Site[entry],
            StrongerEnd = table.StrongerEnd[entry],
        };

    public void Add(int row, int entry, Lanes value) => _byRow[row].Add(CutOf(entry) with { Value = value });

    public void Remove(int row, int index)
    {
        _byRow[row][index] = _byRow[row][^1];
        _byRow[row].RemoveAt(_byRow[row].Count - 1);
    }

    /// <summary>What an assignment to this entry pays for passing nearer ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Due(ReadOnlySpan<Cut> cuts, int entry, int site, Lanes breakEven)
    {
        var due = Lanes.Zero;
        foreach (ref readonly var cut in cuts)
        {
            if (entry < cut.StrongerEnd)
            {
                due += cut.WhereRuledOut(cut.Value, site, breakEven);
            }
        }

        return due;
    }
}
