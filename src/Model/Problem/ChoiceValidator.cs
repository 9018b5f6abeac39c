using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>The rules that the decay and the rule of choice meet, for the market and for each customer.</summary>
internal static class ChoiceValidator
{
    public static void Check(Instance instance)
    {
        var decay = new DataPlace("decay");
        decay.Amount("exponent", instance.Decay.Exponent);
        decay.Amount("offset", instance.Decay.Offset);
        if (!Enum.IsDefined(instance.Decay.Function) || !Enum.IsDefined(instance.Hierarchy))
        {
            throw new InputException("the decay function or the hierarchy is not one of the known kinds");
        }

        var choice = new DataPlace("choice");
        choice.StoreCount("ours", instance.Choice.Ours);
        choice.StoreCount("theirs", instance.Choice.Theirs);
        choice.StoreCount("together", instance.Choice.Together);
        choice.Amount("maxDistance", instance.Choice.MaxDistance ?? 0);
        choice.Amount("outside", instance.Choice.Outside);
        choice.Positive("attractivenessExponent", instance.Choice.AttractivenessExponent);
        CheckJointPlaces(instance, choice);
    }

    public static void Check(DataPlace at, Customer customer)
    {
        at.StoreCount("choice.ours", customer.Choice.Ours);
        at.StoreCount("choice.theirs", customer.Choice.Theirs);
        at.StoreCount("choice.together", customer.Choice.Together);
        at.Amount("choice.maxDistance", customer.Choice.MaxDistance ?? 0);
        at.Amount("choice.outside", customer.Choice.Outside ?? 0);
        at.Amount("decayExponent", customer.DecayExponent ?? 0);
    }

    private static void CheckJointPlaces(Instance instance, DataPlace at)
    {
        var places = instance
            .Customers.Where(customer => instance.TogetherOf(customer) < ChoiceRule.All)
            .Sum(customer => (long)Math.Min(instance.OursOf(customer), instance.Sites.Length) * instance.Levels.Length);
        if (places > Limits.JointPlaces)
        {
            throw at.Fault(
                "together",
                Invariant(
                    $"summed over customers and services it is {places:N0}, past the limit of {Limits.JointPlaces:N0}"
                )
            );
        }
    }
}
