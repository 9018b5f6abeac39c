using Cohilp.Model.Markets;
using Cohilp.Model.Plans;

namespace Cohilp.Model.Questions;

/// <summary>Solves again for each future, as if that one were certain.</summary>
internal static class RegretsOfFutures
{
    public static FutureComparison? Of(SolveResult best, Reruns again)
    {
        if (best.Best is not { } plan)
        {
            return null;
        }

        var instance = again.Instance;
        var market = new Market(instance);
        var inTime = new PlanInTime(market, plan);
        var regrets = new List<FutureRegret>();
        foreach (var future in instance.Futures)
        {
            var certain = new Instance(
                instance.Parts.WithOnlyFutures([future.Name]) with
                {
                    Objective = PlanObjective.Expected,
                    IsDerived = true,
                }
            );
            if (again.Solve($"the future {future.Name}", certain, plan.Plan) is { } own)
            {
                regrets.Add(new FutureRegret(future.Name, own, Loss(own, inTime.ProfitIn(future))));
            }
        }

        var likeliest = instance.Futures.MaxBy(future => future.Probability)?.Name ?? "";
        var forLikeliest = regrets.Find(regret => regret.Future == likeliest)?.Best.Best?.Plan;
        var gain = forLikeliest is null
            ? (double?)null
            : plan.Profit - new Evaluator(market).Evaluate(forLikeliest).Profit;
        bool IsInEvery(Site site) =>
            site.Open is null
            && regrets.Count == instance.Futures.Length
            && regrets.TrueForAll(regret => regret.Best.Best?.Facilities.Any(store => store.Site == site.Id) == true);
        return new FutureComparison(
            [.. regrets],
            likeliest,
            gain,
            [.. instance.Sites.Where(IsInEvery).Select(site => site.Id)]
        );
    }

    // The plan's own profit in the future is exact, so only the other run's gap is in doubt.
    private static ProfitLoss? Loss(SolveResult own, double earned) =>
        own.Profit - earned is { } amount
            ? new ProfitLoss(Math.Max(0, amount), Math.Max(0, amount), own.Bound - earned)
            : null;
}
