using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using Floats = System.Runtime.Intrinsics.Vector512<float>;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.MatrixFree;

/// <summary>Numbered places, packed so that sixteen are tested at a time.</summary>
internal sealed class PlaceList(int capacity)
{
    private readonly float[] _x = new float[capacity + Tiles.Width];
    private readonly float[] _y = new float[capacity + Tiles.Width];
    private readonly float[] _z = new float[capacity + Tiles.Width];
    private readonly int[] _numbers = new int[capacity + Tiles.Width];
    private int _vectors;

    /// <summary>The vectors tested so far.</summary>
    public long Work { get; private set; }

    public void Load(ReadOnlySpan<int> numbers, ReadOnlySpan<Vector3> places)
    {
        numbers.CopyTo(_numbers);
        for (var n = 0; n < numbers.Length; n++)
        {
            var place = places[numbers[n]];
            _x[n] = place.X;
            _y[n] = place.Y;
            _z[n] = place.Z;
        }

        // What fills the last vector is in no ball.
        _x.AsSpan(numbers.Length, Tiles.Width).Fill(float.NaN);
        _vectors = (numbers.Length + Tiles.Width - 1) / Tiles.Width;
    }

    /// <summary>
    /// Lists the numbers of the places in a ball, and returns how many. It needs a vector's room beyond them.
    /// </summary>
    public int Within(Vector3 centre, float radius, Span<int> found)
    {
        var x = MemoryMarshal.Cast<float, Floats>(_x.AsSpan())[.._vectors];
        var y = MemoryMarshal.Cast<float, Floats>(_y.AsSpan())[.._vectors];
        var z = MemoryMarshal.Cast<float, Floats>(_z.AsSpan())[.._vectors];
        var numbers = MemoryMarshal.Cast<int, Vector512<int>>(_numbers.AsSpan())[.._vectors];
        var centreX = Vector512.Create(centre.X);
        var centreY = Vector512.Create(centre.Y);
        var centreZ = Vector512.Create(centre.Z);
        var limit = Vector512.Create(radius * radius);
        var count = 0;
        for (var vector = 0; vector < x.Length; vector++)
        {
            var dx = x[vector] - centreX;
            var dy = y[vector] - centreY;
            var dz = z[vector] - centreZ;
            var isInside = Vector512.LessThanOrEqual(dx * dx + dy * dy + dz * dz, limit);
            count += Pack(numbers[vector], isInside.AsInt32(), found[count..]);
        }

        Work += x.Length;
        return count;
    }

    // Writes the chosen numbers side by side, and returns how many.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pack(Vector512<int> numbers, Vector512<int> isChosen, Span<int> packed)
    {
        var bits = isChosen.ExtractMostSignificantBits();
        if (Avx512F.IsSupported)
        {
            Avx512F.Compress(Vector512<int>.Zero, isChosen, numbers).CopyTo(packed);
            return BitOperations.PopCount(bits);
        }

        // Each number moves down or stays, so none is written over before it is read.
        numbers.CopyTo(packed);
        var count = 0;
        for (; bits != 0; bits &= bits - 1)
        {
            packed[count] = packed[BitOperations.TrailingZeroCount(bits)];
            count++;
        }

        return count;
    }
}
