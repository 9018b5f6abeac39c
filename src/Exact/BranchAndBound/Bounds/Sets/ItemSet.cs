using System.Runtime.CompilerServices;

namespace Cohilp.BranchAndBound.Bounds.Sets;

/// <summary>
/// Up to five of a customer's items in one word. They count from 1, in falling order, and then come zeros.
/// </summary>
internal readonly record struct ItemSet(ulong Bits)
{
    public const int LastItem = (1 << Width) - 1;

    private const int Width = 12;

    public int this[int place] => (int)(Bits >> Width * place) & LastItem;

    /// <summary>The sum of its items' values. That of item 0 must be 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(ReadOnlySpan<double> byItem) =>
        byItem[this[0]] + byItem[this[1]] + byItem[this[2]] + byItem[this[3]] + byItem[this[4]];

    /// <summary>With an item that is higher than all of its own.</summary>
    public ItemSet WithHighest(int item) => new(Bits << Width | (uint)item);

    /// <summary>With an item that it does not have.</summary>
    public ItemSet With(int item)
    {
        var place = 0;
        while (this[place] > item)
        {
            place++;
        }

        return Spliced(place, new ItemSet(Bits >> Width * place).WithHighest(item).Bits);
    }

    public ItemSet Without(int place) => Spliced(place, Bits >> Width * (place + 1));

    /// <summary>With its items under new numbers in the same order; null if one has none.</summary>
    public ItemSet? Renumbered(ReadOnlySpan<int> numbers)
    {
        var bits = 0UL;
        var lost = 0;
        for (var place = 0; place < SetBound.MostWeighed; place++)
        {
            lost |= numbers[this[place]];
            bits |= (ulong)(uint)numbers[this[place]] << Width * place;
        }

        return lost < 0 ? null : new ItemSet(bits);
    }

    private ItemSet Spliced(int place, ulong rest) => new((Bits & (1UL << Width * place) - 1) | rest << Width * place);
}
