using System.Runtime.CompilerServices;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>The decay function g, in logarithms, so that steep decay cannot underflow.</summary>
/// <param name="decay">The market's decay.</param>
/// <param name="exponents">By block, each customer's exponent; null where all have the market's.</param>
public sealed class Reach(Decay decay, Lanes[]? exponents = null)
{
    /// <summary>The usual decay, which needs no logarithms.</summary>
    internal bool IsInverseSquare { get; } =
        exponents is null && decay is { Function: DecayFunction.Power, Exponent: 2 };

    /// <summary>Whether g is infinite for a facility at a customer's own place.</summary>
    public bool HasPole { get; } = decay is { Function: DecayFunction.Power, Offset: 0 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Lanes Square(Lanes distance)
    {
        var span = distance + Simd.All(decay.Offset);
        return span * span;
    }

    public Decay Decay => decay;

    public double Offset { get; } = decay.Offset;

    /// <summary>By segment. Those with the same decay share one.</summary>
    internal static Reach[] OfSegments(Market market)
    {
        var usual = market.Instance.Decay;
        Decay DecayOf(Segment segment) => usual with { Exponent = segment.Future?.DecayExponent ?? usual.Exponent };
        return market.Shared(DecayOf, (segment, _) => Of(market, DecayOf(segment)));
    }

    /// <summary>With another decay for the customers who have no exponent of their own.</summary>
    public static Reach Of(Market market, Decay decay)
    {
        var customers = market.Instance.Customers;
        return customers.Any(customer => customer.DecayExponent is not null)
            ? new Reach(decay, market.Blocks.Gather(customer => customers[customer].DecayExponent ?? decay.Exponent))
            : new Reach(decay);
    }

    public Lanes Exponent(int block) => exponents?[block] ?? Simd.All(decay.Exponent);

    /// <summary>The lanes in which g is infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes IsAtPole(Lanes distance) => HasPole ? Vector512.Equals(distance, Lanes.Zero) : Lanes.Zero;

    /// <summary>ln g. It means nothing at the pole, or out of reach.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public Lanes Log(int block, Lanes distance) =>
        (decay.Function == DecayFunction.Power ? Vector512.Log(distance + Simd.All(decay.Offset)) : distance)
        * -Exponent(block);
}
