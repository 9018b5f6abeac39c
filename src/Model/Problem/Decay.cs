namespace Cohilp.Model;

/// <summary>The shape of a <see cref="Decay"/>.</summary>
public enum DecayFunction
{
    /// <summary>Pull falls as <c>1 / (d + offset)^exponent</c>.</summary>
    Power,

    /// <summary>Pull falls as <c>exp(-exponent * d)</c>.</summary>
    Exponential,
}

/// <summary>How a facility's pull falls with distance. The defaults are the thesis's.</summary>
/// <param name="Function">The shape.</param>
/// <param name="Exponent">How steeply pull falls.</param>
/// <param name="Offset">Added to every distance under power decay.</param>
public sealed record Decay(DecayFunction Function = DecayFunction.Power, double Exponent = 2, double Offset = 1);
