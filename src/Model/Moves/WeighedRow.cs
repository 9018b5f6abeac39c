using System.Runtime.CompilerServices;
using Cohilp.Model.Markets;
using Cohilp.Model.Support;

namespace Cohilp.Model.Moves;

/// <summary>A store that some customers of a row weigh.</summary>
/// <param name="Site">Its site.</param>
/// <param name="Mask">Those customers.</param>
/// <param name="Others">The row's pull without it, before the next in line takes its place.</param>
/// <param name="LostShare">The share that each would lose if it closed.</param>
internal readonly record struct WeighedStore(int Site, Lanes Mask, Lanes Others, Lanes LostShare);

/// <summary>Each customer's store at some place in its order of choice.</summary>
/// <param name="Distance">Infinite where it has none.</param>
/// <param name="TieBreak">As <see cref="ChoiceOrder.TieBreak"/> gives it.</param>
/// <param name="Pull">Its pull.</param>
/// <param name="Factor">What our pulls grow by under joint choice, once a move has been made at this place.</param>
internal readonly record struct PlacedStore(Lanes Distance, Lanes TieBreak, Lanes Pull, Lanes Factor)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes ComesAfter(Lanes distance, Lanes tieBreak) =>
        Vector512.LessThan(distance, Distance)
        | (Vector512.Equals(distance, Distance) & Vector512.LessThan(tieBreak, TieBreak));
}

/// <summary>One row of a layout in which customers weigh only their nearest stores.</summary>
internal sealed class WeighedRow
{
    public List<WeighedStore> Stores { get; } = [];

    public Lanes Total { get; set; }

    /// <summary>What that grows by under joint choice.</summary>
    public Lanes Factor { get; set; } = Lanes.One;

    public double Revenue { get; set; }

    /// <summary>A new store is weighed if it comes before this one, which it displaces.</summary>
    public PlacedStore Last { get; set; } = new(Simd.Infinity, -Simd.Infinity, Lanes.Zero, Lanes.One);

    /// <summary>The one that comes in once another closes, unless a new store comes before it.</summary>
    public PlacedStore Next { get; set; } = new(Simd.Infinity, -Simd.Infinity, Lanes.Zero, Lanes.One);
}
