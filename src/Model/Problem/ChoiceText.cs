namespace Cohilp.Model.Problem;

/// <summary>The rule of choice and the decay in words. They decide every share, so each summary states them.</summary>
internal static class ChoiceText
{
    public static string Of(Instance instance) => $"{Weighing(instance)}. {Pull(instance)}.";

    private static string Weighing(Instance instance)
    {
        var (ours, theirs, outside, _) = instance.Choice;
        var together = instance.Choice.Together ?? ChoiceRule.All;
        var stores = (ours, theirs) switch
        {
            _ when together == 1 => "only the nearest store of either chain",
            (ChoiceRule.All, ChoiceRule.All) when together < ChoiceRule.All => Invariant(
                $"the {together} nearest stores of either chain"
            ),
            _ when together < ChoiceRule.All => Invariant(
                $"the {together} nearest among {Stores(ours)} of ours and {Stores(theirs)} of the competitor's"
            ),
            (1, 1) => "the nearest store of each chain (the nearest rule)",
            (ChoiceRule.All, ChoiceRule.All) =>
                $"every store ({(instance.Decay.Function == DecayFunction.Power ? "Huff" : "logit")} choice)",
            _ => $"{Stores(ours)} of ours and {Stores(theirs)} of the competitor's",
        };
        var own = instance.Customers.Count(customer =>
            customer.Choice != default || customer.DecayExponent is not null
        );
        return $"Customers weigh {stores}"
            + (
                instance.Choice.MaxDistance is { } reach
                    ? Invariant($", within a distance of {reach:G6} {instance.Distances.Unit}").TrimEnd()
                    : ""
            )
            + (outside > 0 ? Invariant($", and an outside option of {outside:G6}") : "")
            + (own > 0 ? Invariant($"; {own:N0} of them {(own == 1 ? "has" : "have")} a rule of their own") : "");
    }

    private static string Stores(int count) =>
        count switch
        {
            ChoiceRule.All => "all",
            1 => "the nearest",
            _ => Invariant($"the {count} nearest"),
        };

    private static string Pull(Instance instance)
    {
        var (function, exponent, offset) = instance.Decay;
        var power = instance.Choice.AttractivenessExponent;
        var size = power == 1 ? "attractiveness" : Invariant($"attractiveness^{power:G6}");
        var distance = instance.Distances.Unit ?? "distance";
        return function == DecayFunction.Power
            ? Invariant($"Pull is {size} / ({distance} + {offset:G6})^{exponent:G6} (power decay)")
            : Invariant($"Pull is {size} * exp(-{exponent:G6} * {distance}) (exponential decay)");
    }
}
