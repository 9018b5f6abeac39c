using Cohilp.Model;

namespace Cohilp.Experiments;

/// <summary>One plan of a <see cref="Sweep"/>, scored as it is under every value.</summary>
/// <param name="Value">The first value that it was found for.</param>
/// <param name="Plan">Its stores and their attractiveness.</param>
/// <param name="Profits">By value; null where that value does not allow the plan.</param>
/// <param name="Regrets">By value, how far it falls short of the best plan known there, measured as a gap is.</param>
public sealed record SweptPlan(
    string Value,
    Plan Plan,
    ImmutableArray<double?> Profits,
    ImmutableArray<double?> Regrets
)
{
    /// <summary>Its largest regret; null if some value that allows a plan does not allow this one.</summary>
    public double? WorstRegret { get; init; }

    /// <summary>Empty if the sweep is cancelled first.</summary>
    internal static ImmutableArray<SweptPlan> Score(
        (SweepPoint Point, Instance Variant)[] runs,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        static string Key(Evaluation plan) =>
            string.Join(
                '\n',
                plan.Facilities.Select(store => Invariant($"{store.Level} {store.Attractiveness:G6} {store.Site}"))
            );

        var plans = runs.SelectMany(run =>
                run.Point.Result.Best is { } best
                    ? [(run.Point.Value, Best: best)]
                    : Array.Empty<(string Value, Evaluation Best)>()
            )
            .DistinctBy(plan => Key(plan.Best))
            .ToArray();
        var profits = Array.ConvertAll(runs, run =>
        {
            var evaluator = new Evaluator(run.Variant);
            return Array.ConvertAll(plans, plan => ProfitOf(evaluator, plan.Best.Plan, options, cancellation));
        });
        var bestKnown = runs.Select((run, value) => profits[value].Append(run.Point.Result.Profit).Max()).ToArray();
        SweptPlan Of((string Value, Evaluation Best) plan, int number)
        {
            ImmutableArray<double?> own = [.. profits.Select(byPlan => byPlan[number])];
            ImmutableArray<double?> regrets =
            [
                .. runs.Select((run, value) => run.Point.Result.Scale.Between(bestKnown[value], own[value])),
            ];
            var isAlwaysAllowed = own.Zip(bestKnown).All(pair => pair.First is not null || pair.Second is null);
            return new SweptPlan(plan.Value, plan.Best.Plan, own, regrets)
            {
                WorstRegret = isAlwaysAllowed ? regrets.Max() : null,
            };
        }

        return cancellation.IsCancellationRequested ? [] : [.. plans.Select(Of)];
    }

    private static double? ProfitOf(
        Evaluator evaluator,
        Plan plan,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        try
        {
            return cancellation.IsCancellationRequested
                ? null
                : evaluator.Evaluate(plan, options, cancellation).SureProfit;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
