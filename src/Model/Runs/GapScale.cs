namespace Cohilp.Model.Runs;

/// <summary>
/// Measures gaps in one market: <c>(reference - profit) / max(|reference|, floor)</c>. The floor keeps a gap finite
/// near zero. It shrinks with a small market, so that no unit of money makes every plan look nearly optimal.
/// </summary>
/// <param name="Floor">The least amount that a gap is a fraction of.</param>
public readonly record struct GapScale(double Floor)
{
    /// <summary>Two ways to add up one profit differ in their last digits, so a smaller gap than this is none.</summary>
    internal const double Rounding = 1e-10;

    private const double DemandPerFloor = 1000;

    /// <summary>The scale of any market whose demand totals 1,000 or more.</summary>
    public static GapScale Ordinary => new(1);

    public static GapScale OfDemand(double totalDemand) => new(Math.Min(1, totalDemand / DemandPerFloor));

    /// <summary>What a gap to this reference is a fraction of.</summary>
    public double Unit(double reference) => Math.Max(Math.Abs(reference), Floor);

    /// <summary>Null unless both are known. It is negative for a profit above the reference.</summary>
    public double? Between(double? reference, double? profit)
    {
        if (reference is not { } high || profit is not { } low)
        {
            return null;
        }

        // Without any demand the floor is 0 too, and a loss beside a reference of 0 counts as a gap of 100%.
        var unit = Unit(high);
        return unit > 0 ? (high - low) / unit : Math.Sign(high - low);
    }
}
