using Cohilp.Checker.Arithmetic;

namespace Cohilp.Checker.Markets;

/// <summary>One future, in a run of years in which no store opens but in the first. Each customer has its demands in each.</summary>
/// <param name="Future">Null in a market without futures.</param>
/// <param name="Weight">What that future counts for.</param>
/// <param name="FirstYear">Counted from 1.</param>
/// <param name="LastYear">Without a horizon there is only year 1.</param>
internal sealed record Case(Future? Future, Interval Weight, int FirstYear, int LastYear)
{
    /// <summary>Future by future, and within a future in the order of years. A future without weight is left out.</summary>
    /// <param name="instance">The instance.</param>
    /// <param name="weights">By future, and null for their probabilities. They are divided by their sum.</param>
    public static Case[] AllOf(Instance instance, double[]? weights)
    {
        weights ??= [.. instance.Futures.Select(future => future.Probability).DefaultIfEmpty(1)];
        var total = weights.Aggregate((Interval)0, (sum, weight) => sum + weight);
        var years = instance.Horizon?.Years ?? 1;
        int[] firsts =
        [
            .. Enumerable
                .Range(1, years)
                .Where(year =>
                    year == 1
                    || year <= instance.Horizon?.Phases.Length
                    || instance.Competitors.Any(rival => rival.Opens == year)
                ),
        ];
        return
        [
            .. from future in weights.Index()
            where future.Item > 0
            from period in firsts.Zip([.. firsts.Skip(1), years + 1])
            select new Case(
                instance.Futures.ElementAtOrDefault(future.Index),
                weights.Length == 1 ? 1 : future.Item / total,
                period.First,
                period.Second - 1
            ),
        ];
    }

    /// <summary>What 1 at the end of a year is worth today.</summary>
    public static Interval Discount(Horizon horizon, int year) =>
        (1 / Interval.Between(horizon.DiscountRate, -1)).Pow(year);

    /// <summary>What a yearly amount is worth today, if it is 1 in year 1 and grows, and is paid only in a run of years.</summary>
    public static Interval Annuity(Horizon horizon, int firstYear, int lastYear, double growth = 0) =>
        Enumerable
            .Range(firstYear, Math.Max(0, lastYear - firstYear + 1))
            .Aggregate((Interval)0, (sum, year) =>
                sum + Discount(horizon, year) * Interval.Between(growth, -1).Pow(year - 1)
            );

    public bool Has(Competitor rival) => rival.Opens <= FirstYear && Has(rival.Futures);

    /// <summary>What an amount of a customer's stated demand is worth here.</summary>
    public Interval Worth(Instance instance, Customer customer, Interval stated)
    {
        var firstYear = Math.Max(FirstYear, customer.Opens);
        if (firstYear > LastYear || !Has(customer.Futures))
        {
            return 0;
        }

        var inFuture = Future is null ? stated : stated * Weight * Future.DemandFactor;
        return instance.Horizon is { } horizon
            ? inFuture * Annuity(horizon, firstYear, LastYear, customer.Growth ?? horizon.Growth)
            : inFuture;
    }

    private bool Has(ImmutableArray<string>? futures) => Future is null || futures?.Contains(Future.Name) != false;
}
