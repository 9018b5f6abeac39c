using System.Runtime.CompilerServices;
using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Bounds.Nearest.Boxes;

/// <summary>
/// Makes profit linear for plans whose best attractiveness A lies in an interval. Profit is flat at A, so it equals
/// its own tangent there at any point v: the sum of demand * t(A), less the cost of attractiveness v, where
/// t(A) = (A^2 + r v) / (A + r)^2. As t falls until A = v and then rises, it is largest at an end of the interval.
/// Using that end for each customer overstates profit by the square of the width. For v &lt;= 2 A, t falls with r.
/// </summary>
internal readonly record struct Envelope(double Low, double High)
{
    // Keeps 0 / 0 out where both A and r are zero. A tangent at a higher point is still above the curve.
    private const double Tiny = 1e-150;

    // Past this ratio of its ends an interval is as good as one from zero, and single precision would underflow.
    private const double WidestRatio = 1e4;

    /// <summary>The point v, at which attractiveness is paid for.</summary>
    public double Charged { get; } =
        Low == High ? Low
        : High > WidestRatio * Low ? 0
        : Math.Min(Math.Sqrt(Low) * Math.Sqrt(High), 2 * Low);

    /// <summary>At v = 0, t only rises, so the upper end is all that counts.</summary>
    public bool UsesBothEnds => Low < High && Charged > Tiny;

    /// <summary>False where splitting would no longer tighten anything that a double can show.</summary>
    public bool CanSplit => High > Low * (1 + 1e-8) && High > 1e-60;

    /// <summary>The geometric mean, or a fixed step down from the top of an interval that starts at zero.</summary>
    public double Middle => Low > 0 ? Math.Sqrt(Low) * Math.Sqrt(High) : High / 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Share(Lanes breakEven)
    {
        if (!UsesBothEnds)
        {
            return Tangent(High + Tiny, Lanes.One / (Simd.All(High + Tiny) + breakEven));
        }

        // One division serves both ends. Capping r keeps the product finite, and can only raise the share.
        var capped = Vector512.MinNative(breakEven, Simd.All(1 / Tiny));
        var low = Simd.All(Low) + capped;
        var high = Simd.All(High) + capped;
        var both = Lanes.One / (low * high);
        return Vector512.MaxNative(Tangent(Low, both * high), Tangent(High, both * low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Tangent(double at, Lanes inverse)
    {
        var share = inverse * at;
        return share * share + (Lanes.One - share) * (inverse * Charged);
    }
}
