using Cohilp.Model.Support;

namespace Cohilp.Model.Sizes;

/// <summary>A phase's budget, as a layout's sizes see it.</summary>
/// <param name="UnitInvestments">By variable, what each unit of it takes.</param>
/// <param name="Spendable">What the sizes may take in all.</param>
internal sealed record PhaseBudget(double[] UnitInvestments, double Spendable)
{
    public double Investment(double[] sizes) => UnitInvestments.Zip(sizes, (unit, size) => unit * size).Sum();
}

/// <summary>
/// The best sizes within the budgets of several phases, by Dantzig and Wolfe's method. At any prices on those budgets, the best
/// sizes under all other limits give a bound. By concavity a mixture of such choices earns at least their mean, so the best
/// mixture that keeps the budgets is a plan, and its multipliers are the next prices. It stops when plan and bound meet.
/// </summary>
/// <param name="budgets">The budgets.</param>
/// <param name="ascent">It scores sizes.</param>
internal sealed class PhaseBudgets(PhaseBudget[] budgets, SizeAscent ascent)
{
    private const int MostRounds = 400;

    // The mixture's prices lose half of their digits as the choices draw together.
    private const double FinestPrecision = 1e-11;

    /// <summary>The variables with the prices added to their costs.</summary>
    public SizeVariable[] Charged(SizeVariable[] variables, double[] prices) =>
        [
            .. variables.Select(
                (variable, n) =>
                    variable with
                    {
                        UnitCost =
                            variable.UnitCost
                            + budgets.Zip(prices, (budget, price) => price * budget.UnitInvestments[n]).Sum(),
                    }
            ),
        ];

    /// <summary>What the budgets are worth at some prices.</summary>
    public double Worth(double[] prices) => budgets.Zip(prices, (budget, price) => price * budget.Spendable).Sum();

    /// <param name="variables">Their least sizes keep every budget.</param>
    /// <param name="bestFrom">The best sizes of such variables under all other limits, from some start.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="precision">A share of revenue.</param>
    /// <returns>The best sizes, and the choice and the prices that gave the lowest bound.</returns>
    public (SizeChoice Best, SizeChoice Priced, double[] Prices) Solve(
        SizeVariable[] variables,
        Func<SizeVariable[], double[], SizeChoice> bestFrom,
        double[] start,
        double precision
    )
    {
        var lowest = (Choice: bestFrom(variables, start), Prices: new double[budgets.Length]);
        if (Array.TrueForAll(budgets, budget => budget.Investment(lowest.Choice.Sizes) <= budget.Spendable))
        {
            return (lowest.Choice, lowest.Choice, lowest.Prices);
        }

        var bound = lowest.Choice.Earnings;
        var least = Array.ConvertAll(variables, variable => variable.Least);
        List<(double[] Sizes, double Earnings)> choices =
        [
            (least, ascent.Earnings(variables, least)),
            (lowest.Choice.Sizes, bound),
        ];
        var mixture = Mix(choices);
        for (var round = 0; round < MostRounds && !ascent.WasCutShort; round++)
        {
            if (bound - mixture.Earnings <= Math.Max(precision, FinestPrecision) * Math.Abs(bound))
            {
                break;
            }

            var choice = bestFrom(Charged(variables, mixture.Prices), mixture.Sizes);
            var itsBound = choice.Earnings + Worth(mixture.Prices);
            if (itsBound < bound)
            {
                (bound, lowest) = (itsBound, (choice, mixture.Prices));
            }

            // Prices that have not moved would only give the same choice again.
            var before = mixture.Prices;
            choices.Add((choice.Sizes, ascent.Earnings(variables, choice.Sizes)));
            mixture = Mix(choices);
            if (mixture.Prices.SequenceEqual(before))
            {
                break;
            }
        }

        double[] sizes =
        [
            .. Affordable(mixture.Sizes, least).Zip(variables, (size, variable) => Math.Min(size, variable.Most)),
        ];
        return (
            lowest.Choice with
            {
                Sizes = sizes,
                Earnings = ascent.Earnings(variables, sizes),
            },
            lowest.Choice,
            lowest.Prices
        );
    }

    // The first choice has the least sizes, and takes whatever weight the others leave.
    private (double[] Sizes, double Earnings, double[] Prices) Mix(List<(double[] Sizes, double Earnings)> choices)
    {
        var (least, leastEarnings) = choices[0];
        var others = choices[1..];
        var money = others.Max(choice => Math.Abs(choice.Earnings - leastEarnings)) + double.Epsilon;
        var added = Array.ConvertAll(budgets, budget =>
            others.Select(choice => budget.Investment(choice.Sizes) - budget.Investment(least)).ToArray()
        );
        var spare = Array.ConvertAll(budgets, budget => Math.Max(0, budget.Spendable - budget.Investment(least)));
        double[] scales = [.. added.Zip(spare, (amounts, own) => own > 0 ? own : amounts.Max() + double.Epsilon)];
        var (weights, prices) = PackingLp.Maximise(
            [.. others.Select(choice => (choice.Earnings - leastEarnings) / money)],
            [
                .. added.Zip(scales, (amounts, scale) => Array.ConvertAll(amounts, amount => amount / scale)),
                [.. others.Select(_ => 1.0)],
            ],
            [.. spare.Zip(scales, (own, scale) => own / scale), 1]
        );
        var total = Math.Max(1, weights.Sum());
        double Mean(double ofLeast, Func<(double[] Sizes, double Earnings), double> of) =>
            ofLeast + others.Zip(weights, (choice, weight) => weight * (of(choice) - ofLeast)).Sum() / total;
        return (
            [.. least.Select((size, n) => Mean(size, choice => choice.Sizes[n]))],
            Mean(leastEarnings, choice => choice.Earnings),
            [.. scales.Zip(prices, (scale, price) => price > 0 ? price * money / scale : 0)]
        );
    }

    // Rounding may leave a mixture a shade past a budget, so it is drawn toward the least sizes.
    private double[] Affordable(double[] sizes, double[] least)
    {
        var kept = budgets
            .Select(budget =>
                Math.Max(0, budget.Spendable - budget.Investment(least))
                / (budget.Investment(sizes) - budget.Investment(least))
            )
            .Aggregate(1.0, double.MinNumber);
        return kept < 1 ? [.. sizes.Zip(least, (size, floor) => floor + kept * (size - floor))] : sizes;
    }
}
