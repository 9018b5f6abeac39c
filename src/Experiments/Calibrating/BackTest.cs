using Cohilp.Experiments.Calibrating;
using Cohilp.Formats;
using Cohilp.Model.Support;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Cohilp.Experiments;

/// <summary>One of our stores, forecast as if it were new.</summary>
/// <param name="Store">Its id.</param>
/// <param name="Observed">Its sales.</param>
/// <param name="Predicted">The forecast of a fit that did not see those.</param>
/// <param name="Naive">Its size times our other stores' sales for each unit of size; null if no other has sales.</param>
public sealed record TestedStore(string Store, double Observed, double Predicted, double? Naive);

/// <summary>How well the market forecasts stores whose sales it has not seen.</summary>
public sealed class BackTest
{
    private const double Coverage = 0.8;

    // The spread of fewer errors says next to nothing.
    private const int LeastStoresForRange = 3;

    // Each fit takes a few passes over all pairs of a demand and a store. Beyond this many pairs in all, stores share a fit.
    private const double MostPairs = 3e8;
    private const int LeastFits = 5;

    private BackTest(ImmutableArray<TestedStore> stores, int fits)
    {
        Stores = stores;
        Fits = fits;
        Error = stores.Average(store => Math.Abs(store.Predicted / store.Observed - 1));
        NaiveError = stores.Average(store =>
            store.Naive is { } naive ? Math.Abs(naive / store.Observed - 1) : (double?)null
        );
        Range = RangeOf([.. stores.Select(store => Math.Log(store.Observed / store.Predicted))]);
    }

    /// <summary>Each of our stores that has sales.</summary>
    public ImmutableArray<TestedStore> Stores { get; }

    /// <summary>There is one for each store, unless the market is so large that several are left out at once.</summary>
    public int Fits { get; }

    /// <summary>The mean relative error of a store.</summary>
    public double Error { get; }

    /// <summary>The same for the naive forecast.</summary>
    public double? NaiveError { get; }

    /// <summary>The 80% range of a new store's revenue; null with fewer than three stores.</summary>
    public ForecastRange? Range { get; }

    /// <summary>Null if none of our stores has sales.</summary>
    /// <param name="stores">The stores.</param>
    /// <param name="sales">Their sales.</param>
    /// <param name="estimator">The fit to them all.</param>
    /// <param name="anchoring">Null for a market that is not anchored.</param>
    internal static BackTest? Run(StoreSet stores, RevenueObjective sales, Estimator estimator, Anchoring? anchoring)
    {
        int[] ours = [.. sales.ObservedStores.Where(store => stores.Keys[store].IsOurs)];
        var pairs = (double)stores.Market.Demand.Length * Simd.Width * stores.Stores.Length;
        var fits = (int)Math.Min(ours.Length, Math.Max(LeastFits, MostPairs / pairs));
        var predicted = new double[stores.Stores.Length];
        for (var fit = 0; fit < fits; fit++)
        {
            int[] leftOut = [.. ours.Where((_, n) => n % fits == fit)];
            var numbers = estimator.FitTo(unit => !leftOut.Contains(sales.ObservedStores[unit]));
            var revenues = anchoring?.Run(numbers, leftOut).Revenues ?? AsNew(stores, sales, numbers, leftOut);
            Array.ForEach(leftOut, store => predicted[store] = revenues[store]);
        }

        TestedStore Tested(int store)
        {
            var others = Array.FindAll(ours, other => other != store);
            var perSize =
                others.Sum(other => sales.Observed[other]) / others.Sum(other => stores.Stores[other].Attractiveness);
            var naive = others.Length == 0 ? (double?)null : perSize * stores.Stores[store].Attractiveness;
            return new TestedStore(stores.Stores[store].Id, sales.Observed[store], predicted[store], naive);
        }

        return ours.Length == 0 ? null : new BackTest([.. ours.Select(Tested)], fits);
    }

    private static double[] AsNew(StoreSet stores, RevenueObjective sales, double[] numbers, int[] leftOut)
    {
        var shifts = new double[stores.Stores.Length];
        Array.ForEach(leftOut, store => shifts[store] = -stores.LogOwnAppeal(store));
        return Array.ConvertAll(sales.RevenuesAt(numbers, shifts), revenue => revenue * (sales.Scale ?? 1));
    }

    // It is Student's prediction interval for one more logarithm of sales over forecast.
    private static ForecastRange? RangeOf(double[] errors)
    {
        if (errors.Length < LeastStoresForRange || !errors.All(double.IsFinite))
        {
            return null;
        }

        var (mean, deviation) = errors.MeanStandardDeviation();
        var quantile = StudentT.InvCDF(0, 1, errors.Length - 1, (1 + Coverage) / 2);
        var margin = quantile * deviation * Math.Sqrt(1 + 1.0 / errors.Length);
        return mean + margin < Math.Log(Limits.Magnitude)
            ? new ForecastRange(Math.Exp(mean - margin), Math.Exp(mean + margin), errors.Length)
            : null;
    }
}
