using Cohilp.Formats.Files;
using Cohilp.Formats.Tables.Writing;
using Cohilp.Model.Support;
using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Cohilp.Experiments.Reports.Html;

/// <summary>Draws a chart as SVG, for a page or a paper. It has no title, which is the caption's job.</summary>
internal static class ChartFigure
{
    private const double Width = 560;
    private const double Height = 340;

    // Amounts of money are written out, and not as powers of ten.
    private const string Digits = "#,0.##########";

    // A whisker reaches the last value within so many times the box's length, after Tukey.
    private const double Whisker = 1.5;

    // The palette of Okabe and Ito suits colour-blind eyes, and the dashes suit a print in grey.
    private static readonly string[] Colours =
    [
        "#0072B2",
        "#D55E00",
        "#009E73",
        "#CC79A7",
        "#000000",
        "#E69F00",
        "#56B4E9",
    ];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];

    /// <summary>The figure as an element of a page, which scales with its box.</summary>
    /// <param name="chart">The chart.</param>
    /// <param name="number">It keeps the ids of this figure apart from those of the others on the page.</param>
    public static string Svg(Chart chart, int number) =>
        SvgExporter
            .ExportToString(Figure(chart), Width, Height, isDocument: false, new TextMeasurer())
            .Replace("<svg ", Invariant($"<svg viewBox=\"0 0 {Width} {Height}\" "), StringComparison.Ordinal)
            .Replace("<clipPath id=\"", Invariant($"<clipPath id=\"chart{number}"), StringComparison.Ordinal)
            .Replace("clip-path=\"url(#", Invariant($"clip-path=\"url(#chart{number}"), StringComparison.Ordinal);

    /// <summary>Writes the figure, and its data as CSV. It returns the two paths.</summary>
    public static string[] Write(Chart chart, string stem)
    {
        AtomicFile.WriteText(
            $"{stem}.svg",
            SvgExporter.ExportToString(Figure(chart), Width, Height, isDocument: true, new TextMeasurer())
        );
        Data(chart).WriteCsv($"{stem}.csv");
        return [$"{stem}.svg", $"{stem}.csv"];
    }

    private static bool HasBoxes(Chart chart) => chart.Series.Any(series => series.Style == SeriesStyle.Box);

    private static Sheet Data(Chart chart) =>
        HasBoxes(chart)
            ? new(
                "data",
                ["solver", chart.YTitle],
                chart.Series.SelectMany(series => series.Y, (series, y) => (object?[])[series.Name, y])
            )
            : new(
                "data",
                ["solver", chart.XTitle, chart.YTitle],
                chart.Series.SelectMany(series => series.X.Zip(series.Y, (x, y) => (object?[])[series.Name, x, y]))
            );

    private static PlotModel Figure(Chart chart)
    {
        var figure = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
        };
        figure.Axes.Add(Horizontal(chart));
        figure.Axes.Add(Vertical(chart));
        figure.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
            }
        );
        foreach (var (place, series) in chart.Series.Index())
        {
            figure.Series.Add(
                series.Style == SeriesStyle.Box ? Box(series, place) : Line(series, chart.DrawnY(series))
            );
        }

        return figure;
    }

    private static Axis Vertical(Chart chart)
    {
        // Keeps a line at either end of a logarithmic axis in view.
        var margin = chart.LogY ? 1.3 : 1;
        Axis axis = chart.LogY
            ? new LogarithmicAxis { StringFormat = "0.###" }
            : new LinearAxis { StringFormat = Digits };
        axis.Position = AxisPosition.Left;
        axis.Title = chart.YTitle;
        axis.Minimum = chart.YRange?.Low / margin ?? double.NaN;
        axis.Maximum = chart.YRange?.High * margin ?? double.NaN;
        axis.MinimumPadding = axis.MaximumPadding = 0.03;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColors.Gainsboro;
        return axis;
    }

    private static Axis Horizontal(Chart chart)
    {
        const int MostLevelLabels = 3;
        Axis axis =
            HasBoxes(chart)
                ? new CategoryAxis
                {
                    ItemsSource = chart.Series.Select(Label).ToArray(),
                    Angle = chart.Series.Length > MostLevelLabels ? -30 : 0,
                    Minimum = -0.5,
                    Maximum = chart.Series.Length - 0.5,
                }
            : chart.LogX ? new LogarithmicAxis()
            : new LinearAxis { StringFormat = Digits };
        axis.Position = AxisPosition.Bottom;
        axis.Title = chart.XTitle;
        return axis;
    }

    // OxyPlot reads ^{ and _{ as the start of a superscript and a subscript.
    private static string Label(Series series) =>
        Wording.Printable(series.Name).Replace("{", "\u200B{", StringComparison.Ordinal);

    private static OxyColor ColourOf(Series series) => OxyColor.Parse(Colours[series.Colour % Colours.Length]);

    private static LineSeries Line(Series series, IEnumerable<double> drawn)
    {
        var line = series.Style is SeriesStyle.Steps ? new StairStepSeries() : new LineSeries();
        line.Title = series.InLegend ? Label(series) : null;
        line.Color = ColourOf(series);
        line.LineStyle = series.Style == SeriesStyle.Markers ? LineStyle.None : Dashes[series.Colour % Dashes.Length];
        line.MarkerType = series.Style is SeriesStyle.Markers or SeriesStyle.MarkedLine
            ? MarkerType.Circle
            : MarkerType.None;
        line.MarkerFill = line.Color;
        line.StrokeThickness = 1.5;
        line.Points.AddRange(series.X.Zip(drawn, (x, y) => new DataPoint(x, y)));
        return line;
    }

    private static BoxPlotSeries Box(Series series, int place)
    {
        var box = new BoxPlotSeries { Stroke = ColourOf(series), BoxWidth = 0.5 };
        if (series.Y.ToArray() is [_, ..] values)
        {
            var (low, high) = (values.LowerQuartile(), values.UpperQuartile());
            var isInside = values.ToLookup(value => Math.Max(low - value, value - high) <= Whisker * (high - low));
            box.Items.Add(
                new BoxPlotItem(place, isInside[true].Min(), low, values.Median(), high, isInside[true].Max())
                {
                    Outliers = [.. isInside[false]],
                }
            );
        }

        return box;
    }
}
