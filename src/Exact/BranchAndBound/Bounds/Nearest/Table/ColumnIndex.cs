namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Table;

/// <summary>A profit table's entries by column, for the steps that concern only the few columns in play.</summary>
internal sealed class ColumnIndex(int mostSlots)
{
    private readonly int[] _start = new int[mostSlots + 2];
    private (int Entry, int Row)[] _entries = [];

    public ReadOnlySpan<(int Entry, int Row)> this[int slot] => _entries.AsSpan(_start[slot].._start[slot + 1]);

    public void Build(ProfitTable table, int slots)
    {
        if (_entries.Length < table.Entries)
        {
            _entries = new (int, int)[table.Slot.Length];
        }

        Array.Clear(_start, 0, slots + 2);
        foreach (var slot in table.Slot.AsSpan(0, table.Entries))
        {
            _start[slot + 2]++;
        }

        for (var slot = 0; slot < slots; slot++)
        {
            _start[slot + 2] += _start[slot + 1];
        }

        for (var n = 0; n < table.Rows.Count; n++)
        {
            for (var (entry, end) = (table.Rows[n].Start, table.Rows[n].End); entry < end; entry++)
            {
                _entries[_start[table.Slot[entry] + 1]++] = (entry, n);
            }
        }
    }
}
