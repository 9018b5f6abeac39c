using System.Numerics;

namespace Cohilp.Model.Support;

/// <summary>Goes through the set bits of a mask, lowest first.</summary>
public struct SetLanes(ulong bits)
{
    private ulong _left = bits;

    public int Current { get; private set; }

    public readonly SetLanes GetEnumerator() => this;

    public bool MoveNext()
    {
        var hasMore = _left != 0;
        Current = BitOperations.TrailingZeroCount(_left);
        _left &= _left - 1;
        return hasMore;
    }
}
