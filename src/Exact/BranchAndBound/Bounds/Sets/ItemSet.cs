using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>Up to eight of a customer's items in one vector. They count from 1, in falling order, and then come zeros.</summary>
internal readonly record struct ItemSet(Vector128<ushort> Items)
{
    public const int Capacity = 8;
    public const int LastItem = ushort.MaxValue;

    public int Count =>
        BitOperations.PopCount(Vector128.GreaterThan(Items, Vector128<ushort>.Zero).ExtractMostSignificantBits());

    // A shuffle leaves 0 where its index is out of range.
    private Vector128<ushort> MovedBack => Vector128.Shuffle(Items, Vector128.Create((ushort)8, 0, 1, 2, 3, 4, 5, 6));

    private Vector128<ushort> MovedUp => Vector128.Shuffle(Items, Vector128.Create((ushort)1, 2, 3, 4, 5, 6, 7, 8));

    public int this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.GetElement(place);
    }

    /// <summary>The sum of its items' values. That of item 0 must be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(ReadOnlySpan<double> byItem)
    {
        var sum = byItem[this[0]] + byItem[this[1]] + byItem[this[2]];
        return this[3] == 0
            ? sum
            : sum + byItem[this[3]] + byItem[this[4]] + byItem[this[5]] + byItem[this[6]] + byItem[this[7]];
    }

    /// <summary>With an item that it does not have.</summary>
    public ItemSet With(int item) =>
        new(
            Vector128.Max(
                Items,
                Vector128.Min(MovedBack.WithElement(0, ushort.MaxValue), Vector128.Create((ushort)item))
            )
        );

    public ItemSet Without(int place) =>
        new(
            Vector128.ConditionalSelect(
                Vector128.LessThan(Vector128<ushort>.Indices, Vector128.Create((ushort)place)),
                Items,
                MovedUp
            )
        );

    /// <summary>With its items under new numbers in the same order; null if one has none.</summary>
    public ItemSet? Renumbered(ReadOnlySpan<int> numbers)
    {
        Span<ushort> items = stackalloc ushort[Capacity];
        var lost = 0;
        for (var place = 0; place < Capacity; place++)
        {
            lost |= numbers[this[place]];
            items[place] = (ushort)numbers[this[place]];
        }

        return lost < 0 ? null : new ItemSet(Vector128.Create<ushort>(items));
    }
}
