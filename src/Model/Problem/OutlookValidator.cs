using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>The rules that futures and years meet.</summary>
internal static class OutlookValidator
{
    public static void Check(Instance instance)
    {
        var names = CheckFutures(instance);
        if (instance.Horizon is { } horizon)
        {
            CheckHorizon(horizon);
        }

        foreach (var (number, customer) in instance.Customers.Index())
        {
            var at = new DataPlace("customers", number, customer.Id);
            CheckPresence(at, customer.Futures, customer.Opens, names);
            CheckGrowth(at, customer.Growth ?? 0);
        }

        foreach (var (number, rival) in instance.Competitors.Index())
        {
            CheckPresence(new DataPlace("competitors", number, rival.Id), rival.Futures, rival.Opens, names);
        }

        foreach (var (number, site) in instance.Sites.Index())
        {
            foreach (var year in site.Years ?? [])
            {
                CheckYear(new DataPlace("sites", number, site.Id), "years", year);
            }
        }

        if (ModelRuleBook.UsedBy(instance, ModelRuleBook.Outlook) is var outlook and not ModelRules.None)
        {
            RefuseBeside(outlook, "reaction", instance.Reaction is not null);
            RefuseBeside(outlook, "maxLoss", instance.MaxLoss is not null);
            CheckSize(instance);
        }
    }

    private static HashSet<string> CheckFutures(Instance instance)
    {
        InstanceValidator.CheckCount("futures", instance.Futures.Length, 0, Limits.Futures);
        if (!Enum.IsDefined(instance.Objective))
        {
            throw new DataPlace("objective").Fault(null, "it is not one of the known kinds");
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (number, future) in instance.Futures.Index())
        {
            var at = new DataPlace("futures", number);
            at.OwnName("future", future.Name, names);
            at.Positive("probability", future.Probability);
            at.Amount("decayExponent", future.DecayExponent ?? 0);
            at.Positive("attractivenessExponent", future.AttractivenessExponent ?? 1);
            at.Amount("outside", future.Outside ?? 0);
            at.Amount("demandFactor", future.DemandFactor);
        }

        return names;
    }

    private static void CheckHorizon(Horizon horizon)
    {
        var at = new DataPlace("horizon");
        if (horizon.Years is < 1 or > Limits.Years)
        {
            throw at.Fault(
                "years",
                Invariant($"must be from 1 to the limit of {Limits.Years}, but is {horizon.Years}")
            );
        }

        if (horizon.DiscountRate is not (>= 0 and <= 1))
        {
            throw at.Fault(
                "discountRate",
                Invariant($"must be from 0 to 1, such as 0.08 for 8% a year, but is {horizon.DiscountRate}")
            );
        }

        CheckGrowth(at, horizon.Growth);
        if (horizon.Phases.Length > horizon.Years)
        {
            throw at.Fault(
                "years",
                $"each phase is one year, but there are {horizon.Phases.Length} phases and {Wording.Count(horizon.Years, "year")}"
            );
        }

        foreach (var (number, phase) in horizon.Phases.Index())
        {
            new DataPlace("phases", number).Amount("maxNew", phase.MaxNew ?? 0);
            new DataPlace("phases", number).Amount("budget", phase.Budget ?? 0);
        }
    }

    private static void CheckGrowth(DataPlace at, double growth)
    {
        if (growth is not (>= -1 and <= 1))
        {
            throw at.Fault("growth", Invariant($"must be from -1 to 1, such as 0.02 for 2% a year, but is {growth}"));
        }
    }

    private static void CheckPresence(DataPlace at, ImmutableArray<string>? futures, int opens, HashSet<string> names)
    {
        CheckYear(at, "opens", opens);

        foreach (var name in futures ?? [])
        {
            if (!names.Contains(name))
            {
                throw at.Unknown("futures", "future", name, names);
            }
        }
    }

    // A year of the calendar would silently leave a place out of every year of the horizon.
    private static void CheckYear(DataPlace at, string key, int year)
    {
        if (year is < 1 or > Limits.Years)
        {
            throw at.Fault(
                key,
                Invariant($"years count from 1 for the plan's first, up to {Limits.Years}, but this is {year}")
            );
        }
    }

    private static void RefuseBeside(ModelRules outlook, string key, bool isGiven)
    {
        if (isGiven)
        {
            throw new DataPlace(key).Fault(null, $"it cannot be used together with {ModelRuleBook.Describe(outlook)}");
        }
    }

    private static void CheckSize(Instance instance)
    {
        var demands = (long)instance.Customers.Length * instance.Levels.Length * Period.Cases(instance);
        if (demands > Limits.Demands)
        {
            throw new DataPlace(instance.Futures.IsEmpty ? "horizon" : "futures").Fault(
                null,
                Invariant(
                    $"customers, times services, times futures, times the years in which stores open, make {demands:N0} demands, "
                ) + Invariant($"which is past the limit of {Limits.Demands:N0}")
            );
        }
    }
}
