namespace Cohilp.Formats.Roads.Networks;

/// <summary>
/// Times are whole ten-thousandths of a minute. Their sums are exact, so a trip takes the same time by every algorithm
/// and on any number of threads.
/// </summary>
internal static class Ticks
{
    public const int PerMinute = 10_000;

    /// <summary>No route. Two of these still add up without overflow.</summary>
    public const int Never = int.MaxValue / 2;

    public static int Of(double minutes) => (int)Math.Min(Math.Round(minutes * PerMinute), Never);

    public static int Sum(int first, int second) => Math.Min(first + second, Never);

    public static double Minutes(int ticks) => ticks >= Never ? double.PositiveInfinity : (double)ticks / PerMinute;
}
