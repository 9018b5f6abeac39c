using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Where a fit ended.</summary>
/// <param name="Numbers">All parameters.</param>
/// <param name="At">The objective there.</param>
/// <param name="HasSettled">False if it was still moving.</param>
internal sealed record FitEnd(double[] Numbers, Assessment At, bool HasSettled);

/// <summary>
/// Lowers an objective by Newton's method with halved steps, in the parameters that are free. A general minimiser
/// would stop with an error where the information is singular, which is just what has to be found out and explained.
/// </summary>
internal sealed class NewtonFit(FitObjective objective, int[] free)
{
    private const int MostSteps = 200;
    private const int MostHalvings = 30;

    // No number moves further in one step, or by more than itself, so that none leaps into a flat region.
    private const double LongestStep = 2;

    /// <summary>The inverse of some parameters' information, scaled first so that their units do not matter.</summary>
    public static Matrix<double> Inverse(Matrix<double> information, int[] of)
    {
        var scale = Array.ConvertAll(of, k => 1 / Math.Sqrt(Math.Max(information[k, k], 1e-300)));
        var inverse = CreateMatrix
            .Dense(of.Length, of.Length, (k, l) =>
                information[of[k], of[l]] * scale[k] * scale[l] + (k == l ? 1e-14 : 0)
            )
            .Inverse();
        return inverse.MapIndexed((k, l, value) => value * scale[k] * scale[l]);
    }

    /// <param name="start">All parameters.</param>
    /// <param name="takesUnit">Which observations count.</param>
    /// <param name="precision">It ends where a step promises less than this, for each unit of weight.</param>
    public FitEnd Run(double[] start, Func<int, bool> takesUnit, double precision)
    {
        var end = new FitEnd(start, objective.Assess(start, takesUnit), HasSettled: free.Length == 0);
        for (var step = 0; step < MostSteps && !end.HasSettled && double.IsFinite(end.At.Loss); step++)
        {
            var gradient = CreateVector.Dense(free.Length, n => end.At.Gradient[free[n]]);
            var direction = -(Inverse(end.At.Information, free) * gradient);
            var promised = -(direction * gradient);
            end =
                promised > precision * end.At.Weight
                    ? Advance(end, direction, takesUnit)
                    : end with
                    {
                        HasSettled = true,
                    };
        }

        return end;
    }

    private FitEnd Advance(FitEnd last, Vector<double> direction, Func<int, bool> takesUnit)
    {
        var length = Math.Min(
            1,
            free.Select((k, n) => Math.Max(LongestStep, Math.Abs(last.Numbers[k])) / Math.Abs(direction[n])).Min()
        );
        for (var halving = 0; halving < MostHalvings; halving++)
        {
            double[] numbers = [.. last.Numbers];
            for (var n = 0; n < free.Length; n++)
            {
                numbers[free[n]] += Math.ScaleB(length, -halving) * direction[n];
            }

            var at = objective.Assess(numbers, takesUnit);
            if (at.Loss < last.At.Loss)
            {
                return new FitEnd(numbers, at, HasSettled: false);
            }
        }

        // Only rounding is left.
        return last with
        {
            HasSettled = true,
        };
    }
}
