using OxyPlot;

namespace Cohilp.Experiments.Reports.Html;

/// <summary>
/// Tells OxyPlot how much room a label needs. The reader's font is not known, and OxyPlot's own guess cuts labels off, so
/// this allows for a wide one. It is asked for as a whole canvas, but never drawn on.
/// </summary>
internal sealed class TextMeasurer : RenderContextBase
{
    private const double LetterWidth = 0.65;
    private const double LineHeight = 1.4;

    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(LetterWidth * fontSize * (text?.Length ?? 0), LineHeight * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
