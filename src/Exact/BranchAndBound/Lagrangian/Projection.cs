namespace Cohilp.Exact.BranchAndBound.Lagrangian;

/// <summary>
/// Moves variables to their targets as far as their ranges and some linear rows allow. Each row's multiplier is set in turn
/// (Hildreth's method). That is exact for one row, and the caller carries the multipliers over from step to step.
/// </summary>
internal sealed class Projection(int capacity)
{
    private const int MostSteps = 40;
    private const double Precision = 1e-7;

    public double[] Target { get; } = new double[capacity];

    /// <summary>How far a multiplier of 1 moves each variable.</summary>
    public double[] Step { get; } = new double[capacity];

    public double[] Low { get; } = new double[capacity];

    public double[] High { get; } = new double[capacity];

    public double this[int variable] =>
        double.MinNative(double.MaxNative(Target[variable], Low[variable]), High[variable]);

    /// <summary>Moves a row's targets by a multiplier.</summary>
    public void Charge(ReadOnlySpan<int> members, ReadOnlySpan<double> coefficients, double multiplier)
    {
        for (var n = 0; n < members.Length && multiplier != 0; n++)
        {
            Target[members[n]] -= multiplier * coefficients[n] * Step[members[n]];
        }
    }

    /// <summary>Replaces the multiplier that a row has been charged by the one that keeps it in range, and returns that.</summary>
    public double Meet(
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> coefficients,
        (double Least, double Most) limits,
        double charged
    )
    {
        Charge(members, coefficients, -charged);
        var multiplier = Find(members, coefficients, limits, charged);
        Charge(members, coefficients, multiplier);
        return multiplier;
    }

    // Newton's method on a falling, piecewise linear sum, kept within a bracket.
    private double Find(
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> coefficients,
        (double Least, double Most) limits,
        double start
    )
    {
        var unpriced = Sum(members, coefficients, 0, 0).Value;
        var goal = Math.Clamp(unpriced, limits.Least, Math.Max(limits.Least, limits.Most));
        var tolerance = Precision * Math.Abs(goal);
        if (!(Math.Abs(unpriced - goal) > tolerance))
        {
            return 0;
        }

        var sign = Math.Sign(unpriced - goal);
        var tooSmall = 0.0;
        var tooLarge = double.PositiveInfinity;
        var size = Math.Max(0, sign * start);
        for (var step = 0; step < MostSteps; step++)
        {
            var (value, slope, toNextBend) = Sum(members, coefficients, sign * size, sign);
            var excess = sign * (value - goal);
            if (Math.Abs(excess) <= tolerance || (excess > 0 && slope == 0 && double.IsInfinity(toNextBend)))
            {
                break;
            }

            (tooSmall, tooLarge) = excess > 0 ? (size, tooLarge) : (tooSmall, size);
            var next = slope > 0 ? size + excess / slope : size + (1 + Precision) * toNextBend;
            size = next > tooSmall && next < tooLarge ? next : (tooSmall + tooLarge) / 2;
        }

        return double.IsFinite(size) ? sign * size : 0;
    }

    // Also how fast the sum falls with the multiplier, and how much further that must go before another variable moves.
    private (double Value, double Slope, double ToNextBend) Sum(
        ReadOnlySpan<int> members,
        ReadOnlySpan<double> coefficients,
        double multiplier,
        int direction
    )
    {
        var value = 0.0;
        var slope = 0.0;
        var toNextBend = double.PositiveInfinity;
        for (var n = 0; n < members.Length; n++)
        {
            var variable = members[n];
            var rate = coefficients[n] * Step[variable];
            var target = Target[variable] - multiplier * rate;
            var held = double.MinNative(double.MaxNative(target, Low[variable]), High[variable]);
            value += coefficients[n] * held;
            if (held == target)
            {
                slope += coefficients[n] * rate;
            }
            else if (slope == 0 && direction * (target - held) * rate > 0)
            {
                toNextBend = double.MinNative(toNextBend, Math.Abs((target - held) / rate));
            }
        }

        return (value, slope, toNextBend);
    }
}
