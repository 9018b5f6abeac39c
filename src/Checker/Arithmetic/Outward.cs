namespace Cohilp.Checker.Arithmetic;

/// <summary>
/// Rounds outwards. IEEE 754 rounds a sum, a product, a quotient and a square root to the nearest double, so the true
/// value lies between that double's two neighbours. Every such operation on the way to a bound is wrapped in one of these.
/// </summary>
internal static class Outward
{
    public static double Up(double rounded) => Math.BitIncrement(rounded);

    public static double Down(double rounded) => Math.BitDecrement(rounded);

    /// <summary>No less than our share s / (1 + s) of a pull s, which may be infinite.</summary>
    public static double ShareUp(double pull) => Math.Min(1, Up(pull / Down(1 + pull)));

    /// <summary>No more than that share.</summary>
    public static double ShareDown(double pull) => pull > 1e300 ? Down(1) : Math.Max(0, Down(pull / Up(1 + pull)));
}
