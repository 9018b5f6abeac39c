using Cohilp.Model;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>
/// The two fits to visits. Both compare each customer's slopes, weighted by what was seen, with their mean, and take
/// the slopes' covariance as information. The likelihood weighs stores by their predicted part. The log-centred
/// regression weighs them equally, and has logarithms in place of visits and parts.
/// </summary>
/// <param name="stores">The stores.</param>
/// <param name="parameters">What is fitted.</param>
/// <param name="clock">The threads.</param>
/// <param name="visits">What was seen.</param>
/// <param name="zeroCorrection">Null for the likelihood.</param>
internal sealed class VisitObjective(
    StoreSet stores,
    Parameters parameters,
    RunClock clock,
    VisitTable visits,
    double? zeroCorrection
) : FitObjective(stores, parameters, clock)
{
    public override int Units => visits.Customers;

    public override double[] Observed => visits.ByStore;

    public override Assessment Assess(double[] numbers, Func<int, bool> takesUnit)
    {
        var tallies = Tally(
            numbers,
            () => new Sums(Count, Stores.Stores.Length),
            (model, row, sums) =>
            {
                var totals = visits.Spread(row, takesUnit, sums.Visits);
                if (totals == Lanes.Zero)
                {
                    return;
                }

                model.MoveTo(row);
                if (zeroCorrection is { } correction)
                {
                    AddSquares(model, row, Vector512.GreaterThan(totals, Lanes.Zero), correction, sums);
                }
                else
                {
                    AddLikelihood(model, totals, sums);
                }
            }
        );
        double Total(Func<Sums, Lanes> part) => tallies.Sum(sums => Vector512.Sum(part(sums)));
        return new Assessment(
            Total(sums => sums.Loss),
            CreateVector.Dense(Count, k => Total(sums => sums.Gradient[k])),
            CreateMatrix.Dense(Count, Count, (k, l) =>
                Total(sums => sums.Information[Math.Max(k, l) * Count + Math.Min(k, l)])
            ),
            Total(sums => sums.Weight),
            Total(sums => sums.Freedom)
        );
    }

    public override Matrix<double>? ScoreProducts(double[] numbers)
    {
        if (zeroCorrection is not null)
        {
            return null;
        }

        var byRow = new Lanes[]?[Stores.Market.Demand.Length];
        Tally(
            numbers,
            () => new Sums(Count, Stores.Stores.Length),
            (model, row, sums) =>
            {
                var totals = visits.Spread(row, Estimator.All, sums.Visits);
                if (totals != Lanes.Zero)
                {
                    model.MoveTo(row);
                    Array.Clear(sums.Gradient);
                    AddLikelihood(model, totals, sums);
                    byRow[row] = [.. sums.Gradient];
                }
            }
        );

        // A customer's services are in different rows of one block.
        var products = CreateMatrix.Dense<double>(Count, Count);
        foreach (var rows in Enumerable.Range(0, byRow.Length).GroupBy(Stores.Market.BlockOf))
        {
            Lanes Score(int k) => rows.Aggregate(Lanes.Zero, (sum, row) => sum + (byRow[row]?[k] ?? Lanes.Zero));
            products += CreateMatrix.Dense(Count, Count, (k, l) => Vector512.Sum(Score(k) * Score(l)));
        }

        return products;
    }

    public override Prediction Predict(double[]? numbers, Func<int, bool> takesUnit)
    {
        var stores = Stores.Stores.Length;
        var tallies = Tally(
            numbers,
            () => (Sums: new Sums(0, stores), ByStore: new double[stores]),
            (model, row, tally) =>
            {
                var totals = visits.Spread(row, takesUnit, tally.Sums.Visits);
                if (totals != Lanes.Zero)
                {
                    model.MoveTo(row);
                    tally.Sums.Weight += totals;
                    for (var n = 0; n < model.Count; n++)
                    {
                        tally.ByStore[model.Store(n)] += Vector512.Sum(totals * model.Part(n));
                        tally.Sums.Loss += Vector512.MaxNative(
                            tally.Sums.Visits[model.Position(n)] - totals * model.Part(n),
                            Lanes.Zero
                        );
                    }
                }
            }
        );
        return new Prediction(
            [.. Enumerable.Range(0, stores).Select(store => tallies.Sum(tally => tally.ByStore[store]))],
            tallies.Sum(tally => Vector512.Sum(tally.Sums.Loss)),
            tallies.Sum(tally => Vector512.Sum(tally.Sums.Weight))
        );
    }

    private static void AddLikelihood(RowModel model, Lanes totals, Sums sums)
    {
        sums.BeginRow();
        for (var n = 0; n < model.Count; n++)
        {
            model.Slopes(n, sums.Slopes);
            var part = model.Part(n);
            sums.Add(part, totals * part - sums.Visits[model.Position(n)]);
            if (sums.Visits[model.Position(n)] != Lanes.Zero)
            {
                sums.Loss -=
                    Vector512.GreaterThan(sums.Visits[model.Position(n)], Lanes.Zero)
                    & (sums.Visits[model.Position(n)] * (model.LogPull(n) - model.LogTotal));
            }
        }

        sums.EndRow(totals);
        sums.Weight += totals;
    }

    private void AddSquares(RowModel model, int row, Lanes isObserved, double correction, Sums sums)
    {
        // The visits make way for the errors, not yet centred.
        var errors = sums.Visits;
        var stores = Lanes.Zero;
        var total = Lanes.Zero;
        for (var n = 0; n < model.Count; n++)
        {
            var counts = isObserved & model.Pulls(n);
            var seen = errors[model.Position(n)] + Simd.All(correction);
            foreach (var lane in Simd.Each(counts & Vector512.Equals(seen, Lanes.Zero)))
            {
                throw NoLogarithm(row, lane, model.Store(n));
            }

            errors[model.Position(n)] = counts & (model.LogPull(n) - Vector512.Log(seen));
            stores += counts & Lanes.One;
            total += errors[model.Position(n)];
        }

        var each = Lanes.One / Vector512.MaxNative(stores, Lanes.One);
        sums.BeginRow();
        for (var n = 0; n < model.Count; n++)
        {
            var counts = isObserved & model.Pulls(n);
            var error = counts & (errors[model.Position(n)] - total * each);
            model.Slopes(n, sums.Slopes);
            sums.Add(counts & each, error);
            sums.Loss += error * error / 2;
        }

        sums.EndRow(stores);
        sums.Weight += stores;
        sums.Freedom += Vector512.MaxNative(stores - Lanes.One, Lanes.Zero);
    }

    private InputException NoLogarithm(int row, int lane, int store)
    {
        var customer = Stores.Instance.Customers[Stores.Market.Blocks.Customer(Stores.Market.BlockOf(row), lane)];
        return new InputException(
            $"{Wording.Quote(customer.Id)} never visits {Wording.Quote(Stores.Stores[store].Id)}, "
                + "and the log-centred method takes logarithms. "
                + "Add --zero-correction 0.1, or use the likelihood"
        );
    }

    private sealed class Sums(int parameters, int stores)
    {
        private readonly Lanes[] _means = new Lanes[parameters];
        private readonly Lanes[] _products = new Lanes[parameters * parameters];

        public Lanes[] Visits { get; } = new Lanes[stores];

        public Lanes[] Slopes { get; } = new Lanes[parameters];

        public Lanes[] Gradient { get; } = new Lanes[parameters];

        /// <summary>The lower triangle.</summary>
        public Lanes[] Information { get; } = new Lanes[parameters * parameters];

        public Lanes Loss { get; set; }

        public Lanes Weight { get; set; }

        public Lanes Freedom { get; set; }

        public void BeginRow()
        {
            Array.Clear(_means);
            Array.Clear(_products);
        }

        /// <summary>Takes in <see cref="Slopes"/>, for a store with this part of its row and this error.</summary>
        public void Add(Lanes part, Lanes error)
        {
            var slopes = Slopes;
            for (var k = 0; k < slopes.Length; k++)
            {
                var weighted = part * slopes[k];
                Gradient[k] += error * slopes[k];
                _means[k] += weighted;
                for (var l = 0; l <= k; l++)
                {
                    _products[k * slopes.Length + l] += weighted * slopes[l];
                }
            }
        }

        public void EndRow(Lanes weight)
        {
            for (var k = 0; k < parameters; k++)
            {
                for (var l = 0; l <= k; l++)
                {
                    Information[k * parameters + l] += weight * (_products[k * parameters + l] - _means[k] * _means[l]);
                }
            }
        }
    }
}
