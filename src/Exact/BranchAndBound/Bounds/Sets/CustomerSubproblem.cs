using Cohilp.Exact.BranchAndBound.Parameters;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// One customer's segment within a node. Its <i>items</i> are the strongest columns that it could weigh, each with a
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
        ReadOnlySpan<ItemSet> sets,
        ReadOnlySpan<Half> weights
    )
    {
        _itemCount = 0;
        _setCount = 0;
        Append(ref _items, ref _itemCount, new Item { Position = -1 });
        foreach (var (position, multiplier) in items)
        {
            Append(ref _items, ref _itemCount, new Item { Position = position, Multiplier = multiplier });
        }

        for (var n = 0; n < sets.Length; n++)
        {
            Append(
                ref _sets,
                ref _setCount,
                new Mix
                {
                    Members = sets[n],
                    Weight = (double)weights[n],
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

    /// <summary>Adds items until so many beyond a full set are free. Every later column is then beaten by a full set of them.</summary>
    public void Lengthen(Domain decisions, int[] slots)
    {
        var free = 0;
        var open = 0;
        void Count(in Item item)
        {
            // It can stand in for a later column only if it has as much room.
            var hasRoom = item.Room >= offers.MostRoomFrom[item.Position + 1];
            free += hasRoom && item.Multiplier == 0 && item.MeanMultiplier == 0 ? 1 : 0;
            open += hasRoom && item.IsOpen ? 1 : 0;
        }

        foreach (ref readonly var item in Items[1..])
        {
            Count(item);
        }

        for (var position = _items[_itemCount - 1].Position + 1; position < offers.ByStrength.Length; position++)
        {
            var full = offers.MostRoomFrom[position];
            if (free >= full + parameters.SpareItems || open >= full)
            {
                return;
            }

            if (IsLive(position, decisions))
            {
                Append(ref _items, ref _itemCount, NewItem(position, 0, decisions, slots));
                Count(_items[_itemCount - 1]);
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

    public void Add(ItemSet? found)
    {
        if (found is not { } members)
        {
            return;
        }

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
        var (column, pull, _, room) = offers.ByStrength[position];
        var isOpen = decisions[column] == Decision.Open;
        return new Item
        {
            Position = position,
            Slot = slots[column],
            Pull = pull,
            Room = room,
            Multiplier = isOpen ? 0 : multiplier,
            IsOpen = isOpen,
        };
    }

    private bool IsLive(int position, Domain decisions) =>
        decisions[offers.ByStrength[position].Column] != Decision.Closed && offers.ByStrength[position].Rank <= _reach;

    // The last rank that is not hidden by columns which are decided open.
    private int Reach(Domain decisions)
    {
        var reach = int.MaxValue;
        var open = 0;
        if (offers.IsInOrderOfChoice)
        {
            foreach (ref readonly var item in Items[1..])
            {
                var isOpen = decisions[offers.ByStrength[item.Position].Column] == Decision.Open;
                reach = isOpen ? Math.Min(reach, offers.LastRank(++open, item.Position)) : reach;
            }

            return reach;
        }

        var ranks = offers
            .ByStrength.Where(offer => decisions[offer.Column] == Decision.Open)
            .Select(offer => offer.Rank);
        return ranks.Order().Aggregate(reach, (last, rank) => Math.Min(last, offers.LastRank(++open, rank)));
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
        var count = members.Count;
        var pull = 0.0;
        for (var place = 0; place < count; place++)
        {
            pull += _items[members[place]].Pull;
        }

        pull = offers.PullAmong(count, pull);
        return Response.Share(pull);
    }

    public struct Item
    {
        public int Position;
        public int Slot;
        public int Room;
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
