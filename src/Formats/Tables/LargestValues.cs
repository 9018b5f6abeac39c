namespace Cohilp.Formats.Tables;

/// <summary>
/// Finds a code for "no value" among amounts, such as 999999. It is told by the data: it stands far above the rest,
/// and less far will do where it repeats or is all nines.
/// </summary>
internal sealed class LargestValues
{
    // A capital may be a hundred times the next town, but not a thousand times.
    private const double GapOfAnyValue = 1000;
    private const double GapOfSuspect = 8;

    // A table may have a few codes, one above the other.
    private const int Kept = 4;

    private readonly SortedList<double, long> _largest = [];
    private long _count;

    public void Add(double value)
    {
        if (value is not (> 0 and < double.PositiveInfinity))
        {
            return;
        }

        _count++;
        if (_largest.Count < Kept || value >= _largest.GetKeyAtIndex(0))
        {
            _largest[value] = _largest.GetValueOrDefault(value) + 1;
        }

        if (_largest.Count > Kept)
        {
            _largest.RemoveAt(0);
        }
    }

    /// <summary>The values above the lowest such gap, if they leave at least two others.</summary>
    /// <param name="mayRepeat">Whether true values often repeat, as the sizes of a chain's stores do.</param>
    public double[] Codes(bool mayRepeat)
    {
        for (var n = 1; n < _largest.Count; n++)
        {
            var value = _largest.Keys[n];
            var isAllNines = value >= 999 && Invariant($"{value}").All(digit => digit is '9' or '.');
            var isSuspect = isAllNines || (!mayRepeat && _largest.Values[n] > 1);
            var others = _count - _largest.Values.Skip(n).Sum();
            if (others >= 2 && value >= _largest.Keys[n - 1] * (isSuspect ? GapOfSuspect : GapOfAnyValue))
            {
                return [.. _largest.Keys.Skip(n)];
            }
        }

        return [];
    }
}
