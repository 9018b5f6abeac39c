using Cohilp.Model.Support;

namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>A function's value and slope at a point.</summary>
internal readonly record struct Tangent(double At, double Value, double Slope);

/// <summary>Minimises a convex, piecewise linear function of one variable, where tangents from both sides meet.</summary>
internal static class ConvexMinimum
{
    // A step that grows fourfold this often has shown that the function falls for ever.
    private const int MostSteps = 60;
    private const double Growth = 4;

    // The start is usually near the least already.
    private const double FirstStep = 1.0 / 256;

    /// <param name="at">The function.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="scale">About the farthest that a kink lies from there.</param>
    /// <param name="range">Where the variable may lie.</param>
    public static double Find(Func<double, Tangent> at, double start, double scale, (double Low, double High) range)
    {
        var best = at(start);
        var latest = best;
        Tangent? falling = null;
        Tangent? rising = null;
        var stride = FirstStep * scale;
        for (var step = 0; step < MostSteps && latest.Slope != 0; step++)
        {
            falling = latest.Slope < 0 ? latest : falling;
            rising = latest.Slope > 0 ? latest : rising;
            var next = Math.Clamp(latest.At - Math.Sign(latest.Slope) * stride, range.Low, range.High);
            stride *= Growth;
            if (falling is { } left && rising is { } right)
            {
                next =
                    left.At
                    + (right.Value - left.Value - right.Slope * (right.At - left.At)) / (left.Slope - right.Slope);
                var meeting = left.Value + left.Slope * (next - left.At);
                if (best.Value - meeting <= Rounding.Margin * Math.Abs(best.Value))
                {
                    break;
                }
            }

            if (next == latest.At || !double.IsFinite(next))
            {
                break;
            }

            latest = at(next);
            best = latest.Value < best.Value || latest.Slope == 0 ? latest : best;
        }

        return best.At;
    }
}
