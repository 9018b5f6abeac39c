namespace Cohilp.Experiments.Reports.Html;

internal enum SeriesStyle
{
    Line,
    Steps,

    Markers,
    MarkedLine,
    Box,
}

/// <summary>One line, set of points or box. Series with the same colour number match.</summary>
internal sealed record Series(string Name, SeriesStyle Style, int Colour, IEnumerable<double> X, IEnumerable<double> Y)
{
    public bool InLegend { get; init; } = true;
}

/// <summary>A chart as data, which <see cref="ChartFigure"/> draws.</summary>
internal sealed record Chart(string Title, string Caption, string XTitle, string YTitle, Series[] Series)
{
    public bool LogX { get; init; }

    public (double Low, double High)? YRange { get; init; }

    /// <summary>A logarithmic axis needs a range, and values below that are drawn at its lower end.</summary>
    public bool LogY { get; init; }

    public IEnumerable<double> DrawnY(Series series) =>
        LogY && YRange is var (low, _) ? series.Y.Select(y => Math.Max(y, low)) : series.Y;

    /// <summary>
    /// The percentage of values that are at most x. Infinite ones are never reached, so the curve ends below 100.
    /// </summary>
    public static Series Cumulative(string name, int colour, double[] values, double end)
    {
        double[] finite = [.. values.Where(double.IsFinite).Order()];
        return new Series(
            name,
            SeriesStyle.Steps,
            colour,
            [.. finite.Take(1), .. finite, end],
            Enumerable
                .Range(finite.Length > 0 ? 0 : 1, finite.Length + (finite.Length > 0 ? 2 : 1))
                .Select(n => 100.0 * Math.Min(n, finite.Length) / Math.Max(1, values.Length))
        );
    }
}
