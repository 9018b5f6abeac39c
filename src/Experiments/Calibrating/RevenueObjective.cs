using Cohilp.Formats;
using Cohilp.Model;
using Cohilp.Model.Markets;
using Cohilp.Model.Runs;
using Cohilp.Model.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Cohilp.Experiments.Calibrating;

/// <summary>The fit to stores' sales: least squares on the logarithm of predicted over observed revenue.</summary>
internal sealed class RevenueObjective : FitObjective
{
    private readonly int[] _observedStores;

    public RevenueObjective(StoreSet stores, Parameters parameters, RunClock clock, Observations observed)
        : base(stores, parameters, clock)
    {
        Observed = [.. stores.Stores.Select(_ => double.NaN)];
        _observedStores = [.. observed.Sales.Select((sales, index) => Check(sales, observed.Place(index)))];

        // Without decay, nothing underflows, and only a store that nobody can reach earns nothing.
        var flat = parameters.AsGiven();
        if (parameters.IndexOf(Parameters.Exponent) is >= 0 and var exponent)
        {
            flat[exponent] = 0;
        }

        var possible = Revenues(flat, withSlopes: false);
        var lost = Array.FindIndex(_observedStores, store => !(possible[store][0] > 0));
        if (lost >= 0)
        {
            throw new InputException(
                $"{observed.Place(lost)}: {Wording.Quote(stores.Stores[_observedStores[lost]].Id)} has "
                    + "revenue, but no customer with demand can be drawn to it"
            );
        }
    }

    /// <summary>The sales that one unit of demand makes. Null takes the factor that fits best.</summary>
    public required double? Scale { get; init; }

    /// <summary>By unit, its store.</summary>
    public int[] ObservedStores => _observedStores;

    public override int Units => _observedStores.Length;

    public override double[] Observed { get; }

    public override Assessment Assess(double[] numbers, Func<int, bool> takesUnit)
    {
        var revenues = Revenues(numbers, withSlopes: true);
        int[] stores = [.. _observedStores.Where((_, unit) => takesUnit(unit))];
        var errors = CreateVector.Dense(stores.Length, n => Math.Log(revenues[stores[n]][0] / Observed[stores[n]]));
        var slopes = CreateMatrix.Dense(stores.Length, Count, (n, k) =>
            revenues[stores[n]][1 + k] / revenues[stores[n]][0]
        );
        errors += Math.Log(Scale ?? 1);
        if (Scale is null)
        {
            // The best factor leaves errors whose mean is 0, whatever the parameters.
            errors -= errors.Average();
            var means = slopes.ColumnSums() / stores.Length;
            slopes = slopes.MapIndexed((_, k, slope) => slope - means[k]);
        }

        return new Assessment(
            errors * errors / 2,
            errors * slopes,
            slopes.TransposeThisAndMultiply(slopes),
            stores.Length,
            stores.Length - (Scale is null ? 1 : 0)
        );
    }

    public override Prediction Predict(double[]? numbers, Func<int, bool> takesUnit)
    {
        var modelled = RevenuesAt(numbers);
        int[] stores = [.. _observedStores.Where((_, unit) => takesUnit(unit))];

        // Stores that were left out of a fit have no say in its scale.
        var fittedOn = stores.Length < Units ? _observedStores.Except(stores) : stores;
        var scale = Scale ?? (numbers is null ? 1 : BestScale(modelled, fittedOn));
        var revenues = Array.ConvertAll(modelled, revenue => scale * revenue);
        return new Prediction(
            revenues,
            stores.Sum(store => Math.Abs(revenues[store] / Observed[store] - 1)),
            stores.Length
        );
    }

    /// <summary>By store, its revenue in the unit of demand.</summary>
    /// <param name="numbers">Null for the instance as it was given.</param>
    /// <param name="shifts">By store, anything to add to the logarithm of its appeal.</param>
    public double[] RevenuesAt(double[]? numbers, double[]? shifts = null) =>
        Array.ConvertAll(Revenues(numbers, withSlopes: false, shifts), store => store[0]);

    /// <summary>The geometric mean of some stores' sales over their revenues.</summary>
    public double BestScale(double[] revenues, IEnumerable<int> stores) =>
        Math.Exp(
            stores
                .Select(store => Math.Log(Observed[store] / revenues[store]))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average()
        );

    private int Check(Sales sales, string place)
    {
        var store = Stores.NumberOf(sales.Store)
            ?? throw new InputException($"{place}: its store is not one of the market's today");
        if (sales.Revenue is not (> 0 and <= Limits.Magnitude))
        {
            throw new InputException(
                Invariant($"{place}: revenue must be positive, but is {sales.Revenue}; ")
                    + "leave out a store whose sales are not known"
            );
        }

        Observed[store] = double.IsNaN(Observed[store])
            ? sales.Revenue
            : throw new InputException($"{place}: {Wording.Quote(Stores.Stores[store].Id)} is listed twice");
        return store;
    }

    // By store: its revenue, and then the slope of that in each parameter.
    private double[][] Revenues(double[]? numbers, bool withSlopes, double[]? shifts = null)
    {
        var stores = Stores.Stores.Length;
        var width = withSlopes ? 1 + Count : 1;
        var tallies = Tally(
            numbers,
            () => (Sums: new Lanes[stores * width], Slopes: new Lanes[stores * (width - 1)]),
            (model, row, tally) =>
            {
                model.MoveTo(row);
                AddRow(model, row, width, tally.Sums, tally.Slopes);
            },
            shifts
        );
        double[] OfStore(int store) =>
            [.. Enumerable.Range(store * width, width).Select(n => tallies.Sum(tally => Vector512.Sum(tally.Sums[n])))];
        return [.. Enumerable.Range(0, stores).Select(OfStore)];
    }

    private void AddRow(RowModel model, int row, int width, Lanes[] sums, Lanes[] slopes)
    {
        var followsMarket = Vector512.IsNaN(Stores.OwnOutside[Stores.Market.BlockOf(row)]);
        var inside = Response.Rest(model.RelativeOutside);
        var count = width - 1;

        // A share's logarithm rises by its own slope, less the mean slope of everything that pulls.
        Span<Lanes> means = new Lanes[count];
        for (var n = 0; n < model.Count && count > 0; n++)
        {
            var itsSlopes = slopes.AsSpan(n * count, count);
            model.Slopes(n, itsSlopes);
            for (var k = 0; k < count; k++)
            {
                means[k] += inside * model.Part(n) * itsSlopes[k];
            }
        }

        if (count > 0 && Parameters.IndexOf(Parameters.Outside) is >= 0 and var outsideIndex)
        {
            means[outsideIndex] = followsMarket & (Lanes.One - inside);
        }

        for (var n = 0; n < model.Count; n++)
        {
            var revenue = Stores.Market.Demand[row] * inside * model.Part(n);
            sums[model.Store(n) * width] += revenue;
            for (var k = 0; k < count; k++)
            {
                sums[model.Store(n) * width + 1 + k] += revenue * (slopes[n * count + k] - means[k]);
            }
        }
    }
}
