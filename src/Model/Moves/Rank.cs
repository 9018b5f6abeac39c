using System.Runtime.CompilerServices;
using Cohilp.Model.Constraints;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>By row, each customer's nearest facility, or each one's second nearest.</summary>
internal sealed class Rank
{
    public Rank(int rows)
    {
        Distance = new Lanes[rows];
        Site = new Lanes[rows];
        Level = new Lanes[rows];
        BreakEven = new Lanes[rows];
        Value = new Lanes[rows];
        for (var row = 0; row < rows; row++)
        {
            Clear(row);
        }
    }

    public Lanes[] Distance { get; }

    public Lanes[] Site { get; }

    public Lanes[] Level { get; }

    public Lanes[] BreakEven { get; }

    /// <summary>The demand that this facility wins, or would win.</summary>
    public Lanes[] Value { get; }

    public void Clear(int row) =>
        (Distance[row], Site[row], Level[row], BreakEven[row]) = (
            Simd.Infinity,
            Simd.All(-1),
            Simd.All(Layouts.Closed),
            Simd.Infinity
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes IsBeatenBy(int row, Lanes distance, int level) =>
        ChoiceOrder.Precedes(distance, level, Distance[row], Level[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int row, Lanes where, Lanes distance, Lanes site, Lanes level)
    {
        Distance[row] = Simd.Choose(where, distance, Distance[row]);
        Site[row] = Simd.Choose(where, site, Site[row]);
        Level[row] = Simd.Choose(where, level, Level[row]);
    }
}
