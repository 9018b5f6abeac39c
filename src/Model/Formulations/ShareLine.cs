using Cohilp.Model.Markets;

namespace Cohilp.Model.Formulations;

/// <summary>A linear function of attractiveness A, to lay over the share A / (A + r).</summary>
internal readonly record struct ShareLine(double Intercept, double Slope)
{
    // A tangent at 0 is as steep as 1 / r, which may be far too much for an LP. This is a share of the highest A.
    private const double LeastTouch = 1e-6;

    /// <summary>The share's tangent near a point of an interval that ends at <paramref name="high"/>.</summary>
    public static ShareLine Tangent(double r, double at, double high)
    {
        var (intercept, slope) = Response.Tangent(Math.Max(at, LeastTouch * high), r);
        return new ShareLine(intercept, r == 0 || high == 0 ? 0 : slope);
    }

    public double At(double a) => Intercept + Slope * a;

    /// <summary>
    /// Of the lines that lie above both 0 and the share's excess over this line, on a whole interval, the lowest at one
    /// point. That is a tangent of their concave envelope.
    /// </summary>
    public ShareLine OverExcess(double r, double low, double high, double at)
    {
        var peak = Slope > 0 ? Math.Clamp(Math.Sqrt(r / Slope) - r, low, high) : high;
        if (Excess(r, peak) <= 0)
        {
            return default;
        }

        var line = TangentOfExcess(r, at, high);
        if (line.At(low) < 0)
        {
            var touch = TouchFrom(r, low, toTheRight: true);
            line = touch < high ? TangentOfExcess(r, touch, high) : Chord(low, 0, high, Excess(r, high));
        }
        else if (line.At(high) < 0)
        {
            var touch = TouchFrom(r, high, toTheRight: false);
            line = touch > low ? TangentOfExcess(r, touch, high) : Chord(low, Excess(r, low), high, 0);
        }

        // Rounding may have left an end just below 0.
        return line with
        {
            Intercept = line.Intercept - Math.Min(0, Math.Min(line.At(low), line.At(high))),
        };
    }

    private static ShareLine Chord(double low, double atLow, double high, double atHigh)
    {
        var slope = high > low ? (atHigh - atLow) / (high - low) : 0;
        return new ShareLine(high > low ? atLow - slope * low : Math.Max(atLow, atHigh), slope);
    }

    private double Excess(double r, double a) => Response.Share(a, r) - At(a);

    private ShareLine TangentOfExcess(double r, double at, double high)
    {
        var tangent = Tangent(r, at, high);
        return new ShareLine(tangent.Intercept - Intercept, tangent.Slope - Slope);
    }

    // Where a tangent of the share touches, if it meets this line at an end of the interval. It is a quadratic's root.
    private double TouchFrom(double r, double end, bool toTheRight)
    {
        var height = At(end);
        var root = height * r + Math.Sqrt(r * Math.Max(0, height * r - (1 - height) * end));
        return toTheRight ? root / Math.Max(1 - height, 0) : r * (end - height * r) / root;
    }
}
