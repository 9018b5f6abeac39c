namespace Cohilp.Checker.Arithmetic;

/// <summary>A size to the power of the attractiveness exponent, which pull is in proportion to.</summary>
internal static class Strengths
{
    /// <summary>
    /// The strength's tangent at one size, taken at another. That is never too low, since a size is chosen only where strength
    /// is concave in it.
    /// </summary>
    public static Interval Above(double exponent, double tangentAt, double size) =>
        size == tangentAt || exponent == 1 ? ((Interval)size).Pow(exponent)
        : tangentAt == 0 || exponent > 1 ? Interval.Infinite
        : ((Interval)tangentAt).Pow(exponent)
            * (Interval.Between(1, exponent) + exponent * (size / (Interval)tangentAt));
}
