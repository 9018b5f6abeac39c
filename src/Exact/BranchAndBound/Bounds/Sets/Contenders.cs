using System.Runtime.CompilerServices;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Sets;

/// <summary>
/// The items that can be in a best set of some size: those that fewer than so many others beat in both pull and multiplier.
/// They are padded with a vector that is never chosen. Reusable, on one thread.
/// </summary>
internal sealed class Contenders(int capacity)
{
    private readonly double[] _leastMultipliers = new double[ItemSet.Capacity];
    private int _size;

    public double[] Pull { get; } = new double[capacity + Simd.Width];

    public double[] Multiplier { get; } = new double[capacity + Simd.Width];

    public int[] Item { get; } = new int[capacity + Simd.Width];

    public int Count { get; private set; }

    public void Begin(int size)
    {
        _size = size;
        Array.Fill(_leastMultipliers, double.PositiveInfinity);
        Count = 0;
    }

    /// <summary>Items come the strongest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int item, double pull, double multiplier)
    {
        var place = _size - 1;
        if (multiplier >= _leastMultipliers[place])
        {
            return;
        }

        for (; place > 0 && _leastMultipliers[place - 1] > multiplier; place--)
        {
            _leastMultipliers[place] = _leastMultipliers[place - 1];
        }

        _leastMultipliers[place] = multiplier;
        Pull[Count] = pull;
        Multiplier[Count] = multiplier;
        Item[Count] = item;
        Count++;
    }

    public void End()
    {
        Pull.AsSpan(Count, Simd.Width).Clear();
        Multiplier.AsSpan(Count, Simd.Width).Fill(double.PositiveInfinity);
    }
}
