namespace Cohilp.Model.Sizes;

/// <summary>Maximises a sum of concave functions, one of each value, where the values must not fall.</summary>
internal static class AdjacentViolators
{
    /// <summary>Neighbours whose peaks come out in the wrong order are pooled, and share one value.</summary>
    /// <param name="values">It gets the best values.</param>
    /// <param name="peakOf">The best common value of a run, given its first place and its last.</param>
    public static void Pool(Span<double> values, Func<int, int, double> peakOf)
    {
        for (var last = 0; last < values.Length; last++)
        {
            var first = last;
            var peak = peakOf(first, last);
            while (first > 0 && values[first - 1] > peak)
            {
                first = values.IndexOf(values[first - 1]);
                peak = peakOf(first, last);
            }

            values[first..(last + 1)].Fill(peak);
        }
    }
}
