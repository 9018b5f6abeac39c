using System.Runtime.CompilerServices;
using Cohilp.Core.Support;

namespace Cohilp.BranchAndBound.Bounds.Replies;

/// <summary>
/// Each customer's critical pull, which is at its best where one store's worth of the fractional plan pulls harder. Any
/// positive value is valid. One for each thread.
/// </summary>
internal sealed class CriticalPulls(int rows)
{
    private const double Least = 1e-200;
    private const double AlmostWhole = 1 - 1e-12;
    private const int Halvings = 6;

    // A step looks at no more of the plan's columns than this for one row.
    private const int MostNear = 1024;
    private const int WorkPerRow = 20;

    private readonly Lanes[] _typicalOthers = new Lanes[rows];
    private readonly Lanes[] _shares = new Lanes[MostNear];
    private readonly double[] _open = new double[MostNear];

    /// <summary>By row, as a pull.</summary>
    public Lanes[] Values { get; } = new Lanes[rows];

    /// <summary>By row, how many working columns lie above the critical pull. The more, the shorter its step.</summary>
    public Lanes[] Crowding { get; } = new Lanes[rows];

    public long Work { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Share(Lanes pull, Lanes others) => pull / (pull + others);

    public void Begin(Lanes[]? start)
    {
        Array.Fill(Values, Simd.All(Least));
        start?.CopyTo(Values, 0);
    }

    /// <summary>Steps are measured in our share against the mixture's mean reply.</summary>
    public void Load(List<MixedReply> members, double crowding)
    {
        for (var row = 0; row < rows; row++)
        {
            var others = Lanes.Zero;
            foreach (var member in members)
            {
                others += member.Others[row] * member.Weight;
            }

            _typicalOthers[row] = Vector512.MaxNative(others, Simd.All(Least));
            Crowding[row] = Simd.All(crowding);
        }
    }

    /// <summary>Takes a proximal step, which is the shorter the higher the balance.</summary>
    public void Move(List<(Lanes[] Pull, double Open)> inUse, double balance)
    {
        for (var row = 0; row < rows; row++)
        {
            var start = Share(Values[row], _typicalOthers[row]);
            var stiffness = Vector512.MaxNative(Crowding[row], Lanes.One) * balance;
            var count = ListAbove(row, inUse, start - Lanes.One / stiffness);
            var share = Vector512.MinNative(Proximal(count, start, stiffness), Simd.All(AlmostWhole));
            Values[row] = Vector512.MaxNative(_typicalOthers[row] * share / (Lanes.One - share), Simd.All(Least));
            Work += inUse.Count + Halvings * count / 2 + WorkPerRow;
        }
    }

    private int ListAbove(int row, List<(Lanes[] Pull, double Open)> inUse, Lanes lowest)
    {
        var count = 0;
        foreach (var (pull, open) in inUse)
        {
            var share = Share(pull[row], _typicalOthers[row]);
            if (count < MostNear && Vector512.GreaterThanAny(share, lowest))
            {
                _shares[count] = share;
                _open[count] = open;
                count++;
            }
        }

        return count;
    }

    // By halving, the share at which the excess balances the distance moved.
    private Lanes Proximal(int count, Lanes start, Lanes stiffness)
    {
        var end = Vector512.ClampNative(start + Excess(count, start) / stiffness, Lanes.Zero, Simd.All(AlmostWhole));
        var low = Vector512.MinNative(start, end);
        var high = Vector512.MaxNative(start, end);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (low + high) / 2;
            var isTooLow = Vector512.GreaterThan(Excess(count, middle), stiffness * (middle - start));
            low = Simd.Choose(isTooLow, middle, low);
            high = Simd.Choose(isTooLow, high, middle);
        }

        return (low + high) / 2;
    }

    // How much more than one store's worth of the plan lies above a share.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Excess(int count, Lanes share)
    {
        var shares = _shares.AsSpan(0, count);
        var open = _open.AsSpan(0, count);
        var excess = -Lanes.One;
        for (var n = 0; n < shares.Length; n++)
        {
            excess += Simd.All(open[n]) & Vector512.GreaterThan(shares[n], share);
        }

        return excess;
    }
}
