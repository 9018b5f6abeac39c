using Cohilp.Model.Runs;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Where anchoring ended.</summary>
/// <param name="Shifts">By store, what is added to the logarithm of its appeal.</param>
/// <param name="UsualAppeal">The factor on the appeal of our stores that have no sales, new ones too.</param>
/// <param name="Scale">The factor on all demand.</param>
/// <param name="Revenues">By store, in the unit of sales. Only ours, and those with sales, have one.</param>
/// <param name="Missed">The store that is farthest from its sales, unless all have met theirs.</param>
internal sealed record Anchors(double[] Shifts, double UsualAppeal, double Scale, double[] Revenues, int? Missed);

/// <summary>
/// Finds the appeals at which stores earn exactly their sales. Berry's iteration multiplies each appeal by the store's sales over
/// its revenue, and squared extrapolation (Varadhan and Roland) takes many such steps at once.
/// </summary>
internal sealed class Anchoring(StoreSet stores, RevenueObjective sales, double? statedScale, RunClock clock)
{
    // A chain's appeal is seldom off by more. Sales that are farther from the model's are taken to be in another unit.
    private const double WidestUsualGap = 2.5;

    private const double Precision = 1e-8;
    private const int MostRounds = 150;

    // No appeal changes by a larger power of e. A store that needs more has sales that its customers cannot make.
    private const double LongestShift = 20;

    private readonly PullTable _table = new(
        stores,
        [
            .. Enumerable
                .Range(0, stores.Stores.Length)
                .Where(store => stores.Keys[store].IsOurs || !double.IsNaN(sales.Observed[store])),
        ],
        clock
    );

    /// <param name="numbers">The parameters.</param>
    /// <param name="leftOut">Stores of ours to treat as new ones, whose sales it never looks at.</param>
    public Anchors Run(double[] numbers, int[] leftOut)
    {
        _table.Fill(sales, numbers);
        var problem = new Problem(stores, sales.Observed, _table, leftOut);
        var gap = problem.FirstGap();
        var mayKeepScale = statedScale is not null || (!_table.IsClosed && Math.Abs(gap) < Math.Log(WidestUsualGap));
        var kept = mayKeepScale ? Solve(problem, statedScale ?? 1) : null;
        return kept is not null && (kept.Missed is null || statedScale is not null)
            ? kept
            : Solve(problem, scale: null);
    }

    private static Anchors Solve(Problem problem, double? scale)
    {
        var shifts = CreateVector.Dense<double>(problem.Count);
        for (var round = 1; ; round++)
        {
            var (first, anchors) = problem.Step(shifts, scale);
            if (anchors.Missed is null || round == MostRounds || !(shifts.InfinityNorm() < LongestShift))
            {
                return anchors;
            }

            var second = problem.Step(shifts + first, scale).Step;
            var bend = second - first;
            var length = Math.Clamp(first.L2Norm() / (bend.L2Norm() + double.Epsilon), 1, 1 + 1 / first.InfinityNorm());
            var leap = shifts + 2 * length * first + length * length * bend;
            var third = problem.Step(leap, scale).Step;
            shifts = third.L2Norm() < 2 * first.L2Norm() ? leap + third : shifts + first + second;
        }
    }

    /// <summary>The stores that are anchored, and those that follow them.</summary>
    private sealed class Problem(StoreSet stores, double[] observed, PullTable table, int[] leftOut)
    {
        private readonly int[] _anchored = Array.FindAll(table.Listed, store =>
            !double.IsNaN(observed[store]) && !leftOut.Contains(store)
        );

        public int Count => _anchored.Length;

        /// <summary>The mean logarithm of sales over revenue, before any shift.</summary>
        public double FirstGap() => Math.Log(Step(CreateVector.Dense<double>(Count), scale: null).Anchors.Scale);

        /// <summary>One step of Berry's. Without a scale, the mean of the step goes into that.</summary>
        public (Vector<double> Step, Anchors Anchors) Step(Vector<double> ofAnchored, double? scale)
        {
            var (shifts, usual) = AllShifts(ofAnchored);
            var revenues = new double[shifts.Length];
            foreach (
                var (store, revenue) in table.Listed.Zip(
                    table.Revenues(Array.ConvertAll(table.Listed, store => shifts[store]))
                )
            )
            {
                revenues[store] = revenue;
            }

            var gaps = CreateVector.Dense(Count, n =>
                Math.Log(observed[_anchored[n]] / (revenues[_anchored[n]] + double.Epsilon))
            );
            var factor = scale ?? Math.Exp(gaps.DefaultIfEmpty().Average());
            var step = gaps - Math.Log(factor);
            int? missed = step.All(gap => Math.Abs(gap) <= Precision) ? null : _anchored[step.AbsoluteMaximumIndex()];
            return (
                step,
                new Anchors(
                    shifts,
                    Math.Exp(usual),
                    factor,
                    Array.ConvertAll(revenues, revenue => factor * revenue),
                    missed
                )
            );
        }

        // Our other stores follow the geometric mean of ours that are anchored.
        private (double[] Shifts, double Usual) AllShifts(Vector<double> ofAnchored)
        {
            var usual = _anchored
                .Zip(ofAnchored)
                .Where(store => stores.Keys[store.First].IsOurs)
                .Select(store => stores.LogOwnAppeal(store.First) + store.Second)
                .DefaultIfEmpty()
                .Average();
            var shifts = Array.ConvertAll(stores.Keys, key => key.IsOurs ? usual : 0);
            Array.ForEach(leftOut, store => shifts[store] -= stores.LogOwnAppeal(store));
            foreach (var (store, shift) in _anchored.Zip(ofAnchored))
            {
                shifts[store] = shift;
            }

            return (shifts, usual);
        }
    }
}
