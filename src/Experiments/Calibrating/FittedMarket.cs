using Cohilp.Formats;
using Cohilp.Formats.Messages;
using Cohilp.Model;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Experiments.Calibrating;

/// <summary>Says whether estimates make a market that can be solved, and what to know before solving it.</summary>
internal static class FittedMarket
{
    public static (Instance? Fitted, string? Obstacle) Of(
        Instance given,
        InstanceParts parts,
        ImmutableArray<FittedParameter> estimates,
        List<string> unbounded
    )
    {
        if (unbounded.Count > 0)
        {
            return (null, $"{unbounded[0]} has no finite estimate. Add observations, or leave it out of the fit");
        }

        if (estimates.FirstOrDefault(HasWrongSign) is { } wrong)
        {
            return (
                null,
                $"{wrong.Key} has the wrong sign. Leave it out of --fit and give it a value with --set, "
                    + "or add the attributes that it stands in for"
            );
        }

        if (estimates.FirstOrDefault(estimate => IsUndecided(estimate, given)) is { } vague)
        {
            return (
                null,
                $"the interval of {vague.Key} holds 0, so the observations do not show that it matters at all. "
                    + "Add observations, or leave it out of --fit to keep the market's value"
            );
        }

        try
        {
            return (new Instance(parts), null);
        }
        catch (InstanceException error)
        {
            var remedy = error.Key switch
            {
                "attractivenessExponent" => ". Or hold it at 1, with --fit decay.exponent",
                "attributes" => ". Or subtract a typical value from that attribute",
                _ => "",
            };
            return (null, error.Message + remedy);
        }
    }

    public static IEnumerable<string> Doubts(
        StoreSet stores,
        CalibrationOptions options,
        ImmutableArray<FittedParameter> estimates
    )
    {
        foreach (var wrong in estimates.Where(HasWrongSign))
        {
            var preferred = wrong.Key == Parameters.Exponent ? "farther" : "less attractive";
            yield return $"{wrong.Key} has the wrong sign: customers seem to prefer {preferred} stores.";
        }

        var instance = stores.Instance;
        var ours = stores.Keys.Count(key => key.IsOurs);
        if (
            instance.Customers.Any(customer =>
                instance.OursOf(customer) < Math.Min(ours, instance.TogetherOf(customer))
                || instance.TheirsOf(customer) < Math.Min(instance.Competitors.Length, instance.TogetherOf(customer))
            )
        )
        {
            yield return "The fit has every customer weigh every store, but the instance does not. "
                + (
                    options.Anchor
                        ? "The anchored market has choice.ours and choice.theirs at all."
                        : "To solve the model that was fitted, set choice.ours and choice.theirs to all."
                );
        }

        if (instance.Customers.Count(customer => customer.DecayExponent is not null) is > 0 and var own)
        {
            yield return $"The decayExponent of {Wording.Count(own, "customer")} is their own, and is not fitted.";
        }

        if (options.Attributes is not { } attributes)
        {
            yield break;
        }

        var everyPlace = instance
            .Sites.Select((site, n) => (site.Id, Key: new StoreKey(true, n)))
            .Concat(instance.Competitors.Select((rival, n) => (rival.Id, Key: new StoreKey(false, n))));
        string[] unlisted =
        [
            .. everyPlace.Where(place => !attributes.Values.ContainsKey(place.Key)).Select(place => place.Id),
        ];
        if (unlisted.Length > 0)
        {
            yield return $"The attributes do not list {Account.SomeQuoted(unlisted)}. "
                + "A store of today counts as having 0 of each, and a candidate as having the mean of our stores.";
        }
    }

    // Data that rule out the market's own decay have shown something, even if distance may then not matter.
    private static bool IsUndecided(FittedParameter estimate, Instance given) =>
        estimate.Low <= 0
        && (
            estimate.Key == Parameters.SizeExponent
            || (estimate.Key == Parameters.Exponent && estimate.High >= given.Decay.Exponent)
        );

    private static bool HasWrongSign(FittedParameter estimate) =>
        estimate is { Key: Parameters.Exponent, Value: < 0 } or { Key: Parameters.SizeExponent, Value: <= 0 };
}
