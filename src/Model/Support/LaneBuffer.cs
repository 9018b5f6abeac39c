using System.Runtime.InteropServices;

namespace Cohilp.Model.Support;

/// <summary>Growable vectors that start on a cache line, so that no load straddles two.</summary>
public sealed class LaneBuffer
{
    private double[] _store = [];
    private int _offset;
    private int _capacity;

    public Span<Lanes> Span => MemoryMarshal.Cast<double, Lanes>(Doubles);

    internal Span<double> Doubles => _store.AsSpan(_offset, _capacity * Simd.Width);

    /// <summary>Keeps the content. Spans taken before are stale afterwards.</summary>
    public void Reserve(int vectors)
    {
        if (vectors > _capacity)
        {
            var old = Doubles;
            _capacity = Math.Max(vectors, _capacity + _capacity / 2);
            _store = GC.AllocateUninitializedArray<double>((_capacity + 1) * Simd.Width, pinned: true);
            _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_store, 0) & 63) / sizeof(double);
            old.CopyTo(Doubles);
        }
    }
}
