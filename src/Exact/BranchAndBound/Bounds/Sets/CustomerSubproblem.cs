using Cohilp.BranchAndBound.Parameters;
using Cohilp.Core.Constraints;

namespace Cohilp.BranchAndBound.Bounds.Sets;

/// <summary>
/// One customer's service within a node. Its <i>items</i> are the strongest columns that it could weigh, each with a
/// multiplier, and it mixes a working list of sets of them. Amounts are shares of its demand. One for each thread.
/// </summary>
internal sealed class CustomerSubproblem(Offers offers, SetParameters parameters)
{
    // Item 0 stands for an empty place in a set.
    private Item[] _items = new Item[16];
    private int _itemCount;
    private Mix[] _sets = new Mix[16];
    private int _setCount;

    private int _reach;

    public Offers Offers => offers;

    public Span<Item> Items => _items.AsSpan(0, _itemCount);

    public Span<Mix> Sets => _sets.AsSpan(0, _setCount);

    /// <summary>
    /// Takes items by position and multiplier alone, and sets by members and weight. <see cref="Load"/> completes them.
    /// </summary>
    public void Begin(
        ReadOnlySpan<(ushort Position, float Multiplier)> items,
        ReadOnlySpan<(ItemSet Members, Half Weight)> sets
    )
    {
        _itemCount = 0;
        _setCount = 0;
        Append(ref _items, ref _itemCount, new Item { Position = -1 });
        foreach (var (position, multiplier) in items)
        {
            Append(ref _items, ref _itemCount, new Item { Position = position, Multiplier = multiplier });
        }

        foreach (var (members, weight) in sets)
        {
            Append(
                ref _sets,
                ref _setCount,
                new Mix
                {
                    Members = members,
                    Weight = (double)weight,
                    Share = -1,
                }
            );
        }
    }

    /// <summary>Leaves out the items that the node has closed or hidden, and the sets that have them.</summary>
    public void Load(Domain decisions, int[] slots, int[] renumbered)
    {
        _reach = Reach(decisions);
        var kept = 1;
        renumbered[0] = 0;
        for (var n = 1; n < _itemCount; n++)
        {
            var position = _items[n].Position;
            var isKept = IsLive(position, decisions);
            renumbered[n] = isKept ? kept : -1;
            if (isKept)
            {
                _items[kept++] = NewItem(position, _items[n].Multiplier, decisions, slots);
            }
        }

        var isChanged = kept < _itemCount || Sets is [{ Share: < 0 }, ..];
        _itemCount = kept;
        if (isChanged)
        {
            Renumber(renumbered);
        }

        Lengthen(decisions, slots);
    }

    /// <summary>
    /// Adds items until so many beyond a full set are free. Every later column is then beaten by k of them.
    /// </summary>
    public void Lengthen(Domain decisions, int[] slots)
    {
        var free = 0;
        var open = 0;
        for (var n = 1; n < _itemCount; n++)
        {
            free += _items[n].Multiplier == 0 && _items[n].MeanMultiplier == 0 ? 1 : 0;
            open += _items[n].IsOpen ? 1 : 0;
        }

        var position = _items[_itemCount - 1].Position + 1;
        for (
            ;
            free < offers.Weighs + parameters.SpareItems && open < offers.Weighs && position < offers.Columns.Length;
            position++
        )
        {
            if (IsLive(position, decisions))
            {
                Append(ref _items, ref _itemCount, NewItem(position, 0, decisions, slots));
                free++;
                open += _items[_itemCount - 1].IsOpen ? 1 : 0;
            }
        }
    }

    /// <summary>The most that one of its sets earns after some multipliers.</summary>
    public double Best(ReadOnlySpan<double> multipliers)
    {
        var best = 0.0;
        foreach (ref readonly var set in Sets)
        {
            best = double.MaxNative(best, set.Share - set.Members.Sum(multipliers));
        }

        return best;
    }

    public void DropStale(ReadOnlySpan<double> multipliers, double best)
    {
        var kept = 0;
        foreach (ref readonly var set in Sets)
        {
            if (set.Weight > 0 || set.Share - set.Members.Sum(multipliers) >= best - parameters.Stale)
            {
                _sets[kept++] = set;
            }
        }

        _setCount = kept;
    }

    public void Add(ItemSet members)
    {
        foreach (ref readonly var set in Sets)
        {
            if (set.Members == members)
            {
                return;
            }
        }

        Append(ref _sets, ref _setCount, new Mix { Members = members, Share = ShareOf(members) });
    }

    private static void Append<T>(ref T[] array, ref int count, in T value)
    {
        if (count == array.Length)
        {
            Array.Resize(ref array, 2 * count);
        }

        array[count++] = value;
    }

    private Item NewItem(int position, double multiplier, Domain decisions, int[] slots)
    {
        var column = offers.Columns[position];
        var isOpen = decisions[column] == Decision.Open;
        return new Item
        {
            Position = position,
            Slot = slots[column],
            Pull = offers.Pulls[position],
            Multiplier = isOpen ? 0 : multiplier,
            IsOpen = isOpen,
        };
    }

    private bool IsLive(int position, Domain decisions) =>
        decisions[offers.Columns[position]] != Decision.Closed && (offers.Ranks?[position] ?? position) <= _reach;

    // The rank of the k-th column that is decided open. No later one is weighed.
    private int Reach(Domain decisions)
    {
        if (offers.Ranks is { } ranks)
        {
            var open = ranks.Where((_, position) => decisions[offers.Columns[position]] == Decision.Open);
            return open.Order().Skip(offers.Weighs - 1).FirstOrDefault(int.MaxValue);
        }

        var seen = 0;
        foreach (ref readonly var item in Items[1..])
        {
            seen += decisions[offers.Columns[item.Position]] == Decision.Open ? 1 : 0;
            if (seen == offers.Weighs)
            {
                return item.Position;
            }
        }

        return int.MaxValue;
    }

    private void Renumber(int[] renumbered)
    {
        var kept = 0;
        for (var n = 0; n < _setCount; n++)
        {
            if (_sets[n].Members.Renumbered(renumbered) is { } members)
            {
                _sets[kept++] = new Mix
                {
                    Members = members,
                    Share = ShareOf(members),
                    Weight = _sets[n].Weight,
                };
            }
        }

        _setCount = kept;
    }

    private double ShareOf(ItemSet members)
    {
        var pull = 0.0;
        for (var place = 0; place < offers.Weighs; place++)
        {
            pull += _items[members[place]].Pull;
        }

        return pull / (1 + pull);
    }

    public struct Item
    {
        public int Position;
        public int Slot;
        public double Pull;
        public double Multiplier;
        public double MeanMultiplier;
        public double PricedMultiplier;
        public bool IsOpen;
    }

    public struct Mix
    {
        public ItemSet Members;
        public double Share;
        public double Weight;
    }
}
