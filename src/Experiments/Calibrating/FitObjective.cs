using Cohilp.Model.Runs;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>A fit's loss at some parameters, with its gradient and a matrix that stands for its Hessian.</summary>
/// <param name="Loss">Minus the log-likelihood, or half the sum of squares.</param>
/// <param name="Gradient">By parameter.</param>
/// <param name="Information">Fisher's, or that of Gauss and Newton.</param>
/// <param name="Weight">The visits, or the number of squares.</param>
/// <param name="Freedom">The number of independent squares.</param>
internal sealed record Assessment(
    double Loss,
    Vector<double> Gradient,
    Matrix<double> Information,
    double Weight,
    double Freedom
);

/// <summary>What some parameters predict of the observations.</summary>
/// <param name="ByStore">Visits or revenue.</param>
/// <param name="Error">The sum of the errors.</param>
/// <param name="Weight">What that sum is divided by.</param>
internal sealed record Prediction(double[] ByStore, double Error, double Weight);

/// <summary>
/// One of the ways to measure how well parameters explain the observations. A <i>unit</i> is what is left out whole: a
/// customer or a store.
/// </summary>
internal abstract class FitObjective(StoreSet stores, Parameters parameters, RunClock clock)
{
    // A fixed number, so that sums are the same on any number of threads.
    private const int Chunks = 16;

    /// <summary>The units that have observations.</summary>
    public abstract int Units { get; }

    /// <summary>By store; NaN where nothing was observed.</summary>
    public abstract double[] Observed { get; }

    protected StoreSet Stores => stores;

    protected int Count => parameters.Keys.Length;

    protected Parameters Parameters => parameters;

    public abstract Assessment Assess(double[] numbers, Func<int, bool> takesUnit);

    /// <summary>The sum over customers of each one's gradient times its transpose; null where there is no such thing.</summary>
    public virtual Matrix<double>? ScoreProducts(double[] numbers) => null;

    /// <summary>Null numbers stand for the instance as it was given.</summary>
    public abstract Prediction Predict(double[]? numbers, Func<int, bool> takesUnit);

    /// <summary>Goes through the rows in parallel, and returns the tally of each run of them, in order.</summary>
    public T[] Tally<T>(double[]? numbers, Func<T> start, Action<RowModel, int, T> visit, double[]? shifts = null)
    {
        var rows = stores.Market.Demand.Length;
        var tallies = new T[Math.Min(Chunks, rows)];
        clock.ForEach(tallies.Length, (chunk, _) =>
        {
            var model = new RowModel(stores, parameters, numbers, shifts);
            tallies[chunk] = start();
            for (
                var row = (int)((long)rows * chunk / tallies.Length);
                row < (long)rows * (chunk + 1) / tallies.Length;
                row++
            )
            {
                clock.ThrowIfStopped();
                visit(model, row, tallies[chunk]);
            }
        });
        return tallies;
    }
}
