namespace Cohilp.Exact.BranchAndBound.Bounds.Tangents;

/// <summary>
/// A function's value at a point, and limits on it at two others. Between, it lies under the straight lines.
/// </summary>
internal readonly record struct Probe(double Here, double AtLeft, double AtRight);

/// <summary>
/// Bounds a column's surplus over a range of strengths. Probes cut the range into cells, each under a line from
/// either end, and the cell that could hold the most is probed next. Reusable, on one thread.
/// </summary>
internal sealed class SizeCells
{
    private const int MostProbes = 30;

    // The first step away from the start, which is usually near the peak. Each next one is its square.
    private const double FirstGrowth = 1.1;

    // A column that does not pay needs its loss only to within this share.
    private const double LossPrecision = 0.2;

    private readonly List<Cell> _cells = [];

    /// <summary>A limit on the function, and the best strength that was tried.</summary>
    public (double Bound, double Best) Maximise(
        Func<double, double, double, Probe> probe,
        double low,
        double high,
        double start,
        double tolerance,
        bool mayStayClosed
    )
    {
        _cells.Clear();
        var cell = new Cell(low, high, null, null);
        var best = (Value: double.NegativeInfinity, At: start);
        var at = start;
        var growth = FirstGrowth;
        for (var probes = 1; ; probes++)
        {
            var found = probe(at, cell.Left, cell.Right);
            best = found.Here > best.Value ? (found.Here, at) : best;
            _cells.Add(cell with { Right = at, FromRight = Line.Through(found.Here, found.AtLeft, at - cell.Left) });
            _cells.Add(cell with { Left = at, FromLeft = Line.Through(found.Here, found.AtRight, cell.Right - at) });
            cell = TakeHighest();
            var (bound, peak) = cell.Peak();
            var slack = Math.Max(tolerance, mayStayClosed ? -LossPrecision * best.Value : 0);
            if (!(bound - best.Value > slack) || probes == MostProbes)
            {
                return (bound, best.At);
            }

            at = NextProbe(cell, peak, growth);
            growth *= growth;
        }
    }

    private static double NextProbe(Cell cell, double peak, double growth)
    {
        var margin = (cell.Right - cell.Left) / 8;
        var inside = Math.Clamp(peak, cell.Left + margin, cell.Right - margin);
        var isWide = cell.Left > 0 && cell.Right > 4 * cell.Left;
        return cell switch
        {
            { FromLeft: null } => Math.Max(cell.Left, cell.Right / growth),
            { FromRight: null } => cell.Left > 0 ? Math.Min(cell.Right, cell.Left * growth) : cell.Right / 1000,
            _ => isWide ? Math.Sqrt(cell.Left) * Math.Sqrt(cell.Right) : inside,
        };
    }

    private Cell TakeHighest()
    {
        var highest = 0;
        for (var n = 1; n < _cells.Count; n++)
        {
            highest = _cells[n].Peak().Bound <= _cells[highest].Peak().Bound ? highest : n;
        }

        var cell = _cells[highest];
        _cells.RemoveAt(highest);
        return cell;
    }

    /// <summary>A value at one end of a cell, and how fast it rises toward the other.</summary>
    private readonly record struct Line(double Value, double Rise)
    {
        public static Line Through(double value, double farValue, double width) =>
            new(value, width > 0 ? Math.Max(0, (farValue - value) / width) : 0);
    }

    private readonly record struct Cell(double Left, double Right, Line? FromLeft, Line? FromRight)
    {
        public (double Bound, double At) Peak()
        {
            var width = Right - Left;
            var byLeft = FromLeft is { } first ? first.Value + first.Rise * width : double.PositiveInfinity;
            var byRight = FromRight is { } second ? second.Value + second.Rise * width : double.PositiveInfinity;
            if (FromLeft is not { Rise: > 0 } left || FromRight is not { Rise: > 0 } right)
            {
                return (Math.Min(byLeft, byRight), Left + width / 2);
            }

            // Where the two lines cross. This form subtracts nothing, so a steep line loses no digits.
            var weight = right.Rise / (left.Rise + right.Rise);
            var otherWeight = left.Rise / (left.Rise + right.Rise);
            var crossing = weight * left.Value + otherWeight * right.Value + weight * left.Rise * width;
            return (Math.Min(crossing, Math.Min(byLeft, byRight)), Left + (crossing - left.Value) / left.Rise);
        }
    }
}
