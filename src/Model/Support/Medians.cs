namespace Cohilp.Model.Support;

/// <summary>A typical value of some data.</summary>
public static class Medians
{
    /// <summary>
    /// The middle value, or the higher of the two middle ones, since halfway between two places or sizes may be far from
    /// both. It is null if there are no values.
    /// </summary>
    public static double? UpperMedian(this IEnumerable<double> values) =>
        values.ToArray() is [_, ..] all ? all.Order().ElementAt(all.Length / 2) : null;
}
