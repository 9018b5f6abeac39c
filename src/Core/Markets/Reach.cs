using System.Runtime.CompilerServices;
using Cohilp.Core.Support;

namespace Cohilp.Core.Markets;

/// <summary>The decay function g, in logarithms, so that steep decay cannot underflow.</summary>
internal sealed class Reach(Decay decay)
{
    /// <summary>The usual decay, which needs no logarithms.</summary>
    public bool IsInverseSquare { get; } = decay is { Function: DecayFunction.Power, Exponent: 2 };

    /// <summary>Whether g is infinite for a facility at a customer's own place.</summary>
    public bool HasPole { get; } = decay is { Function: DecayFunction.Power, Offset: 0 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Square(Lanes distance)
    {
        var span = distance + Simd.All(decay.Offset);
        return span * span;
    }

    public double Offset { get; } = decay.Offset;

    /// <summary>The lanes in which g is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes IsAtPole(Lanes distance) => HasPole ? Vector512.Equals(distance, Lanes.Zero) : Lanes.Zero;

    /// <summary>ln g. It means nothing at the pole, or out of reach.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Lanes Log(Lanes distance) =>
        (decay.Function == DecayFunction.Power ? Vector512.Log(distance + Simd.All(decay.Offset)) : distance)
        * -decay.Exponent;
}
