using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cohilp.Model.Support;

/// <summary>
/// Helpers for <c>Lanes</c>, eight doubles side by side. The width is the same on every processor, so sums
/// keep their order; the runtime splits the vector where the hardware is narrower.
/// </summary>
public static class Simd
{
    public const int Width = 8;

    public static Lanes Infinity => Vector512.Create(double.PositiveInfinity);

    public static int Vectors(int count) => (count + Width - 1) / Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Choose(Lanes mask, Lanes whereSet, Lanes elsewhere) =>
        Vector512.ConditionalSelect(mask, whereSet, elsewhere);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Any(Lanes mask) => mask.ExtractMostSignificantBits() != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Lanes values)
    {
        var four = Vector256.MaxNative(values.GetLower(), values.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return two[0] > two[1] ? two[0] : two[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double Smallest(Lanes values) => -Largest(-values);

    /// <summary>ln(e^a + e^b).</summary>
    internal static Lanes LogOfSum(Lanes a, Lanes b)
    {
        var larger = Vector512.MaxNative(a, b);
        var sum = larger + Vector512.Log(Lanes.One + Vector512.Exp(Vector512.MinNative(a, b) - larger));
        return Choose(Vector512.Equals(larger, -Infinity), larger, sum);
    }

    /// <summary>Each lane's value for its level; 0 where it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes OfLevel(Lanes levels, double[] byLevel)
    {
        var values = Lanes.Zero;
        for (var level = 0; level < byLevel.Length; level++)
        {
            values |= All(byLevel[level]) & Vector512.Equals(levels, All(level));
        }

        return values;
    }

    /// <summary>The lanes whose bits are set, lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Lanes Mask(byte bits)
    {
        var laneBits = Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128);
        return Vector512.Equals(Vector512.Create((long)bits) & laneBits, laneBits).AsDouble();
    }

    /// <summary>How many lanes a comparison has set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static int Count(Lanes mask) => System.Numerics.BitOperations.PopCount(mask.ExtractMostSignificantBits());

    /// <summary>The lanes that a comparison has set, for <c>foreach</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SetLanes Each(Lanes mask) => new(mask.ExtractMostSignificantBits());

    public static Span<Lanes> AsLanes(this double[] values) => MemoryMarshal.Cast<double, Lanes>(values.AsSpan());

    public static Span<double> AsDoubles(this Lanes[] values) => MemoryMarshal.Cast<Lanes, double>(values.AsSpan());
}
