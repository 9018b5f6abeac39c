using Cohilp.Model.Markets;

namespace Cohilp.Model.Sizes;

/// <summary>
/// Bounds what a layout earns at any sizes, so that a proof need not trust the search for the best ones. Revenue is
/// concave in the strengths, so it lies under its tangent. With the budget priced, the sizes then separate, but for the
/// order of levels.
/// </summary>
internal sealed class SizeCeiling(Market market, SizeAscent ascent)
{
    // A slope that is a shade above its cost would be followed to the end of a range that may be huge. Flattening the
    // tangent by a share e avoids that, and it stays above the revenue once e^2 of all demand is added.
    private static readonly double[] Flattenings = [0, 1e-13, 1e-11, 1e-9, 1e-7, 1e-5];

    /// <summary>A limit on revenue less the cost of the sizes.</summary>
    /// <param name="variables">With finite limits. Shared sizes come lowest level first.</param>
    /// <param name="found">Where the tangent is taken. Any choice gives a valid limit.</param>
    /// <param name="spendable">What the sizes may take from the budget.</param>
    public double Of(SizeVariable[] variables, SizeChoice found, double spendable) =>
        Best(variables, found, spendable).Limit;

    /// <summary>What that limit rests on, by variable. An order price is the multiplier of being no larger than the next.</summary>
    public SizeDual Dual(SizeVariable[] variables, SizeChoice found, double spendable)
    {
        var best = Best(variables, found, spendable);
        var orderPrices = market.Sizes.AreShared ? OrderPrices(best.Terms, best.Peaks) : new double[variables.Length];
        return new SizeDual(best.Sizes, best.Flattening, best.BudgetPrice, orderPrices);
    }

    // Among levels of one size, one that would rise pushes on the next, and one that would fall pulls on the one before.
    // A level's own limit takes that force where the size sits on it.
    private double[] OrderPrices(Term[] terms, double[] sizes)
    {
        var exponent = market.Sizes.Exponent;
        double Slope(int n) =>
            (terms[n].Slope > 0 ? terms[n].Slope * exponent * Math.Pow(sizes[n], exponent - 1) : 0) - terms[n].Cost;

        var prices = new double[terms.Length];
        var push = 0.0;
        for (var n = 0; n + 1 < terms.Length; n++)
        {
            push = sizes[n] == sizes[n + 1] && sizes[n] < terms[n].Most ? Math.Max(0, push + Slope(n)) : 0;
            prices[n] = push;
        }

        var pull = 0.0;
        for (var n = terms.Length - 1; n > 0; n--)
        {
            pull = sizes[n] == sizes[n - 1] && sizes[n] > terms[n].Least ? Math.Max(0, pull - Slope(n)) : 0;
            prices[n - 1] = Math.Max(prices[n - 1], pull);
        }

        // At a size of 0 a slope can be infinite. The sizes then have no room, and need no multiplier.
        return Array.ConvertAll(prices, price => double.IsFinite(price) ? price : 0);
    }

    private Ceiling Best(SizeVariable[] variables, SizeChoice found, double spendable)
    {
        var tangent = ascent.Tangent(variables, found.SizesAtPrice);
        var usual = At(variables, found.SizesAtPrice, tangent, found.BudgetPrice, spendable);
        if (!market.Sizes.AreShared || !market.Budget.IsLimited)
        {
            return usual;
        }

        // Where the budget runs out just as a pool meets a limit, the price that was found may suit only that pool.
        tangent = ascent.Tangent(variables, found.Sizes);
        return BreakEvenPrices(variables, found.Sizes, tangent.Slopes)
            .Select(price => At(variables, found.Sizes, tangent, price, spendable))
            .Where(ceiling => ceiling.Limit < usual.Limit)
            .Append(usual)
            .MinBy(ceiling => ceiling.Limit);
    }

    // For each run of levels, this is the price of the budget at which it would neither grow nor shrink.
    private IEnumerable<double> BreakEvenPrices(SizeVariable[] variables, double[] sizes, double[] slopes)
    {
        var exponent = market.Sizes.Exponent;
        for (var first = 0; first < variables.Length; first++)
        {
            var gain = 0.0;
            var investment = 0.0;
            for (var n = first; n < variables.Length; n++)
            {
                gain += slopes[n] * exponent * Math.Pow(sizes[n], exponent - 1) - variables[n].UnitCost;
                investment += variables[n].UnitInvestment;
                if (gain / investment is > 0 and < double.PositiveInfinity and var price)
                {
                    yield return price;
                }
            }
        }
    }

    private Ceiling At(
        SizeVariable[] variables,
        double[] sizes,
        (double Revenue, double[] Slopes) tangent,
        double price,
        double spendable
    )
    {
        var (revenue, slopes) = tangent;
        double[] costs = [.. variables.Select(variable => variable.UnitCost + price * variable.UnitInvestment)];
        var here = revenue - costs.Zip(sizes, (cost, size) => cost * size).Sum() + (price > 0 ? price * spendable : 0);

        Ceiling With(double flattening)
        {
            Term[] terms =
            [
                .. variables.Select(
                    (variable, n) => new Term((1 - flattening) * slopes[n], costs[n], variable.Least, variable.Most)
                ),
            ];
            var peaks = market.Sizes.AreShared ? PeaksInOrder(terms) : Array.ConvertAll(terms, Peak);
            var gain =
                flattening * flattening * market.TotalDemand
                + terms.Select((term, n) => Change(term, sizes[n], peaks[n])).Sum();
            return new Ceiling(here + gain, sizes, price, flattening, terms, peaks);
        }

        return Flattenings.Select(With).MinBy(ceiling => ceiling.Limit);
    }

    private double Change(Term term, double from, double to) =>
        term.Slope * (market.Sizes.Strength(to) - market.Sizes.Strength(from)) - term.Cost * (to - from);

    private double Peak(Term term)
    {
        var exponent = market.Sizes.Exponent;
        if (exponent >= 1 || term.Slope == 0)
        {
            return term.Slope > term.Cost ? term.Most : term.Least;
        }

        return Math.Clamp(Math.Pow(exponent * term.Slope / term.Cost, 1 / (1 - exponent)), term.Least, term.Most);
    }

    private double[] PeaksInOrder(Term[] terms)
    {
        var peaks = new double[terms.Length];
        AdjacentViolators.Pool(peaks, (first, last) =>
            Peak(terms[first..(last + 1)].Aggregate((sum, term) => sum.Plus(term)))
        );
        return peaks;
    }

    private readonly record struct Ceiling(
        double Limit,
        double[] Sizes,
        double BudgetPrice,
        double Flattening,
        Term[] Terms,
        double[] Peaks
    );

    /// <summary>Slope times strength less cost times size, between two limits.</summary>
    private readonly record struct Term(double Slope, double Cost, double Least, double Most)
    {
        public Term Plus(Term other) =>
            new(Slope + other.Slope, Cost + other.Cost, Math.Max(Least, other.Least), Math.Min(Most, other.Most));
    }
}
