using System.Runtime.CompilerServices;

namespace Cohilp.Model.Markets;

/// <summary>
/// A store's strength on each row. It differs only where futures have attractiveness exponents of their own, and is then a power
/// of at most 1 of the <see cref="SizeRules.Strength"/> that solvers work with. So revenue is concave in that.
/// </summary>
/// <param name="usual">The strength that solvers work with.</param>
/// <param name="bySegment">Each segment's, and how fast it rises with the usual one. It is null where all are the usual one.</param>
public readonly struct RowStrength(double usual, (double Value, double Rise)[]? bySegment)
{
    public double Usual => usual;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double On(int row) => bySegment is null ? usual : bySegment[row % bySegment.Length].Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RiseOn(int row) => bySegment is null ? 1 : bySegment[row % bySegment.Length].Rise;

    /// <summary>How fast a store's pull on each row rises with its usual strength. The answer may be in the space given.</summary>
    internal Lanes[] Rises(Lanes[] units, Lanes[] space)
    {
        if (bySegment is null)
        {
            return units;
        }

        for (var row = 0; row < units.Length; row++)
        {
            space[row] = units[row] * RiseOn(row);
        }

        return space;
    }
}
