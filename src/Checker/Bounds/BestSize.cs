using Cohilp.Checker.Arithmetic;
using Cohilp.Checker.Markets;

namespace Cohilp.Checker.Bounds;

/// <summary>What one demand gives one column: stake * h(max(0, unit * strength - floor)). Its exponent is a place in the market's list.</summary>
internal readonly record struct LiftedTangent(double Stake, double Unit, double Floor, double Touch, int Exponent)
{
    /// <summary>
    /// A line in the strength that is never below h where that is positive, and nearest to it at the given strength. For
    /// any l up to 1 - q, the tangent (1 - l)^2 + l^2 w of f lies above q^2 + h(w).
    /// </summary>
    public (double Intercept, double Slope) LineAt(double strength)
    {
        var excess = double.IsInfinity(Unit) ? Unit : Math.Max(0, Unit * strength - Floor);
        var left = Math.Clamp(1 / (1 + excess), 0, Math.Max(0, Down(1 - Touch)));
        var share = Up(1 - left);
        var intercept = Up(Up(Up(share * share) - Down(Touch * Touch)) - Down(Down(left * Floor) * left));
        return (intercept, left == 0 ? 0 : Up(Up(left * Unit) * left));
    }
}

/// <summary>
/// Bounds a column's reduced profit over a range of sizes. Within a cell of that range, tangents make it a convex function of
/// the size, which is largest at an end. The highest cell is halved until the bound is good enough.
/// </summary>
/// <param name="market">The market.</param>
/// <param name="problem">Gives the charges.</param>
/// <param name="column">The column.</param>
/// <param name="terms">What it earns from each demand.</param>
internal sealed class BestSize(Market market, ColumnProblem problem, Column column, List<LiftedTangent> terms)
{
    private const int MostCells = 400;

    // A share of the demand that the column can reach.
    private const double Precision = 1e-11;

    // A cell that starts at 0 has no geometric mean, and is cut at this share of its end.
    private const double FromZero = 1.0 / 16;

    // About the most that any size has been seen to give. It only says when to stop.
    private double _seen = double.NegativeInfinity;

    /// <param name="sizes">The range.</param>
    /// <param name="enough">It stops once the bound is this low, which can only leave that higher.</param>
    public double Over(Interval sizes, double enough)
    {
        var precision = Precision * terms.Sum(term => term.Stake);
        var cells = new PriorityQueue<Interval, double>([(sizes, -Within(sizes))]);
        while (cells.TryDequeue(out var cell, out var negated))
        {
            var isGood = -negated <= Math.Max(enough, _seen + precision);
            if (isGood || cell.Low == cell.High || cells.Count == MostCells)
            {
                return -negated;
            }

            foreach (var half in (Interval[])[cell with { High = Middle(cell) }, cell with { Low = Middle(cell) }])
            {
                cells.Enqueue(half, -Within(half));
            }
        }

        return double.PositiveInfinity;
    }

    private static double Middle(Interval cell) =>
        cell.Nearest(cell.Low > 0 ? Math.Sqrt(cell.Low) * Math.Sqrt(cell.High) : FromZero * cell.High);

    private double Within(Interval cell)
    {
        var middle = Middle(cell);
        double Above(double exponent, double size) => Strengths.Above(exponent, middle, size).High;
        var strengths = Array.ConvertAll(market.Exponents, exponent =>
            (Above(exponent, cell.Low), Above(exponent, middle), Above(exponent, cell.High))
        );
        var (low, here, high) = (0.0, 0.0, 0.0);
        foreach (var term in terms)
        {
            var (atLow, atMiddle, atHigh) = strengths[term.Exponent];
            var (intercept, slope) = term.LineAt(atMiddle);
            double Earned(double strength) => Up(term.Stake * Math.Max(0, Up(intercept + Up(slope * strength))));

            here = Up(here + Earned(atMiddle));
            low = cell.Low == cell.High ? here : Up(low + Earned(atLow));
            high = cell.Low == cell.High ? here : Up(high + Earned(atHigh));
        }

        _seen = Math.Max(_seen, problem.Reduced(column, here, middle));
        var most = Math.Max(problem.Reduced(column, low, cell.Low), problem.Reduced(column, high, cell.High));
        return double.IsNaN(most) ? double.PositiveInfinity : most;
    }
}
