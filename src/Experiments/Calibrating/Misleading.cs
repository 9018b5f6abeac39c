using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model.Runs;
using MathNet.Numerics.Distributions;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Notices observations that a plain fit would explain by bending its parameters.</summary>
internal static class Misleading
{
    // That none of this many expected answers names a store has a chance of less than 1%.
    private const double LeastExpectedAnswers = 5;

    private const double Confidence = 0.99;

    // Estimates of demand are seldom closer than this, and a fit bears it.
    public const double ToleratedScale = 1.25;

    /// <summary>The stores that the visits never name, though many would have gone there.</summary>
    public static StoreKey[] Unsurveyed(IEnumerable<StoreFit> stores, Observations observed)
    {
        // A customer's visits to one store are a habit, so they count as one answer.
        var visitsInAnswer = observed
            .Visits.Select(visits => visits.Count)
            .Where(count => count > 0)
            .DefaultIfEmpty(double.NaN)
            .Average();
        HashSet<StoreKey> named = [.. observed.Visits.Select(visits => visits.Store)];
        return
        [
            .. stores
                .Where(store =>
                    !named.Contains(store.Store) && store.Predicted >= LeastExpectedAnswers * visitsInAnswer
                )
                .Select(store => store.Store),
        ];
    }

    public static string[] Describe(StoreSet stores) =>
        stores.Unsurveyed.Length == 0
            ? []
            :
            [
                $"The visits never name {Account.SomeQuoted(stores.Stores.Where((_, n) => stores.Unsurveyed.Contains(stores.Keys[n])).Select(store => store.Id))}, "
                    + "where many would go, so the fit is of the choice among the other stores. If nobody truly goes there, add --stores all.",
            ];

    /// <summary>Why sales seem to be in another unit or period than demand; null if they do not.</summary>
    /// <param name="stores">The stores.</param>
    /// <param name="parameters">What is fitted.</param>
    /// <param name="clock">Stops the fit.</param>
    /// <param name="observed">The sales.</param>
    /// <param name="plainLoss">The loss of the fit that takes them as they stand.</param>
    public static string? Scale(
        StoreSet stores,
        Parameters parameters,
        RunClock clock,
        Observations observed,
        double plainLoss
    )
    {
        var freedom = observed.Sales.Length - parameters.Keys.Length - 1;
        if (freedom < 1)
        {
            return null;
        }

        var objective = new RevenueObjective(stores, parameters, clock, observed) { Scale = null };
        var end = new Estimator(
            objective,
            parameters,
            StartingPoint.Of(stores, parameters),
            CalibrationMethod.Revenue
        ).End;
        var scale = objective.BestScale(objective.RevenuesAt(end.Numbers), objective.ObservedStores);

        // An F-test of the one further parameter.
        var gain = (plainLoss - end.At.Loss) / (end.At.Loss / freedom);
        var isOtherScale =
            Math.Max(scale, 1 / scale) > ToleratedScale && gain > FisherSnedecor.InvCDF(1, freedom, Confidence);
        return isOtherScale
            ? Invariant(
                $"the sales are {scale:G2} times what the market's demand would give, which the exponents cannot explain. "
            )
                + Invariant(
                    $"If they are in another unit, or for another period, add --sales-scale {scale:G2}, or the exact factor. "
                )
                + "If they are comparable, add --sales-scale 1"
            : null;
    }
}
