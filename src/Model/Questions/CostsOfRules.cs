using Cohilp.Model.Markets;

namespace Cohilp.Model.Questions;

/// <summary>Solves again without each rule in turn. Where no plan is allowed, that shows which rule stands in the way.</summary>
internal static class CostsOfRules
{
    public static IEnumerable<RuleCost> Of(SolveResult best, Reruns again)
    {
        foreach (var constraint in Market.RulesOf(again.Instance).Constraints)
        {
            if (constraint.Lift(again.Instance.Parts) is not { } parts)
            {
                continue;
            }

            if (WithOptimum(parts) is not { } lifted)
            {
                yield return new RuleCost(constraint.Name, null, null);
            }
            else if (again.Solve($"without {constraint.Name}", lifted, best.Best?.Plan) is { } without)
            {
                yield return new RuleCost(constraint.Name, without, ProfitLoss.Between(without, best));
            }
        }
    }

    // A budget may be all that limits the stores' sizes.
    private static Instance? WithOptimum(InstanceParts parts)
    {
        try
        {
            return new Instance(parts);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
