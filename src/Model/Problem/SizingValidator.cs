using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>The rules that give every plan a best attractiveness, and a budget something to limit.</summary>
internal static class SizingValidator
{
    // Pull must stay well inside the range of a double.
    private const double LargestStrength = 1e100;

    public static void Check(Instance instance)
    {
        if (!Enum.IsDefined(instance.Sizing))
        {
            throw new DataPlace("sizing").Fault(null, "it is not one of the known kinds");
        }

        new DataPlace("maxNew").Amount(null, instance.MaxNew ?? 0);
        CheckBudget(instance);
        for (var level = 0; level < instance.Levels.Length; level++)
        {
            CheckBounded(instance, level);
            CheckConcave(instance, level);
        }

        CheckStrengths(instance);
    }

    private static void CheckBudget(Instance instance)
    {
        const string Idle =
            "nothing takes from it; give the levels an investment or an attractivenessInvestment, or the sites an investment";
        var at = new DataPlace("budget");
        at.Amount(null, instance.Budget ?? 0);
        var hasInvestment =
            instance.Levels.Any(level => level.Investment > 0 || level.AttractivenessInvestment > 0)
            || instance.Designs.Any(design => design.Investment > 0)
            || instance.Sites.Any(site => site.Investment?.Any(amount => amount > 0) == true);
        if (instance.Budget is not null && !hasInvestment)
        {
            throw at.Fault(null, Idle);
        }

        foreach (
            var (number, _) in instance.Phases.Index().Where(phase => phase.Item.Budget is not null && !hasInvestment)
        )
        {
            throw new DataPlace("phases", number).Fault("budget", Idle);
        }
    }

    private static void CheckBounded(Instance instance, int index)
    {
        var level = instance.Levels[index];
        if (double.IsFinite(level.MaxAttractiveness))
        {
            return;
        }

        // Under a horizon, investment is a cost.
        var budgetLimitsIt =
            (instance.Budget is not null || instance.Horizon is not null) && !IsNothing(level.AttractivenessInvestment);
        var allStateTheirSize =
            instance.Sites.Length > 0
            && !ToBeSized(instance, index).Any()
            && (
                instance.Sites.Any(site => site.Attractiveness is not null)
                || instance.Designs.Any(design => design.Attractiveness is not null)
            );
        if (IsNothing(level.AttractivenessCost) && !budgetLimitsIt && !allStateTheirSize)
        {
            throw new DataPlace("levels", index).Fault("attractivenessCost", Unbounded("give it a cost"));
        }

        foreach (var (number, site) in ToBeSized(instance, index))
        {
            var isFree = IsNothing(site.AttractivenessCost?[index] ?? level.AttractivenessCost);
            if (isFree && site.Open is not null && budgetLimitsIt)
            {
                var remedy = "the budget does not limit a store that is open, so state its attractiveness";
                throw new DataPlace("sites", number, site.Id).Fault("attractiveness", Unbounded(remedy));
            }

            if (isFree && !budgetLimitsIt)
            {
                throw new DataPlace("sites", number, site.Id).Fault("attractivenessCost", Unbounded("give it a cost"));
            }
        }
    }

    private static void CheckConcave(Instance instance, int index)
    {
        var level = instance.Levels[index];
        var isChosen = level.MinAttractiveness < level.MaxAttractiveness && ToBeSized(instance, index).Any();
        var remedy =
            $"every attractiveness of ours must be fixed. Give {instance.LevelName(index + 1)} a minimum equal to its maximum, "
            + "or its sites their own attractiveness";
        if (isChosen && LargestExponent(instance) is { Exponent: > 1, At: var at })
        {
            throw at.Fault("attractivenessExponent", $"above 1 profit is not concave, so {remedy}");
        }

        if (isChosen && instance is { Objective: PlanObjective.Worst, Futures.IsEmpty: false })
        {
            throw new DataPlace("objective").Fault(null, $"for the worst future, {remedy}");
        }
    }

    private static void CheckStrengths(Instance instance)
    {
        var largest = instance
            .Levels.Select(level => level.MinAttractiveness)
            .Concat(instance.Sites.Select(site => site.Attractiveness ?? 0))
            .Concat(instance.Designs.Select(design => design.Attractiveness ?? 0))
            .Concat(instance.Competitors.Select(rival => rival.Attractiveness))
            .Append(instance.Reaction?.Attractiveness ?? 0)
            .Max();
        var (exponent, at) = LargestExponent(instance);
        if (Math.Pow(largest, exponent) > LargestStrength)
        {
            throw at.Fault(
                "attractivenessExponent",
                Invariant($"it raises the attractiveness {largest} past the limit of 1e100")
            );
        }
    }

    private static IEnumerable<(int Index, Site Item)> ToBeSized(Instance instance, int level) =>
        instance.Sites.Index().Where(site => Blueprints.MayBeSized(instance, site.Item, level + 1));

    private static (double Exponent, DataPlace At) LargestExponent(Instance instance) =>
        instance
            .Futures.Select(
                (future, number) => (Exponent: future.AttractivenessExponent ?? 0, new DataPlace("futures", number))
            )
            .Prepend((Exponent: instance.Choice.AttractivenessExponent, new DataPlace("choice")))
            .MaxBy(stated => stated.Exponent);

    private static bool IsNothing(double amount) => amount < 1 / Limits.Magnitude;

    private static string Unbounded(string remedy) =>
        $"attractiveness that is free and unbounded has no optimum; {remedy}, "
        + "or give the level a maximum attractiveness";
}
