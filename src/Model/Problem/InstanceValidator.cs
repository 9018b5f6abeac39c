using Cohilp.Model.Support;

namespace Cohilp.Model.Problem;

/// <summary>The rules that every <see cref="Instance"/> meets.</summary>
public static class InstanceValidator
{
    internal static void Check(Instance instance)
    {
        CheckSizes(instance);
        ChoiceValidator.Check(instance);
        CheckReaction(instance);
        for (var h = 0; h < instance.Levels.Length; h++)
        {
            CheckLevel(instance, h);
        }

        CheckEach(
            "customers",
            instance.Customers,
            c => (c.Id, c.Location),
            instance,
            (at, customer) => CheckCustomer(at, customer, instance)
        );

        // First, since a replacement that names no store has been given no place.
        RuleValidator.CheckSites(instance);
        CheckEach(
            "sites",
            instance.Sites,
            s => (s.Id, s.Location),
            instance,
            (at, site) => CheckSite(at, site, instance)
        );
        CheckEach(
            "competitors",
            instance.Competitors,
            c => (c.Id, c.Location),
            instance,
            (at, competitor) =>
            {
                at.LevelNumber("level", competitor.Level, instance);
                at.Amount("attractiveness", competitor.Attractiveness);
                at.Positive("appeal", competitor.Appeal);
            }
        );
        OutlookValidator.Check(instance);
        DesignValidator.Check(instance);
        SizingValidator.Check(instance);
        RuleValidator.Check(instance);

        if (instance.Distances.Metric == Metric.Matrix)
        {
            CheckMatrix("sites", instance.Distances.ToSites, instance.Customers.Length, instance.Sites.Length);
            CheckMatrix(
                "competitors",
                instance.Distances.ToCompetitors,
                instance.Customers.Length,
                instance.Competitors.Length
            );
        }
    }

    public static void CheckIds(string list, IEnumerable<string> ids)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var id in ids)
        {
            if (string.IsNullOrWhiteSpace(id) || !seen.Add(id))
            {
                throw new DataPlace(list, seen.Count).Fault(
                    "id",
                    string.IsNullOrWhiteSpace(id)
                        ? "the id is empty"
                        : $"duplicate id {Wording.Quote(id)}; ids must be unique among {list}"
                );
            }
        }
    }

    private static void CheckSizes(Instance instance)
    {
        CheckCount("levels", instance.Levels.Length, 1, Limits.Levels);
        CheckCount("customers", instance.Customers.Length, 1, Limits.Customers);
        CheckCount(
            "sites",
            instance.Sites.Length,
            0,
            Limits.Sites,
            instance.SitesAreCustomers ? " (without a list of sites, every customer is one)" : ""
        );
        CheckCount("competitors", instance.Competitors.Length, 0, Limits.Competitors);
        var cells = (long)instance.Customers.Length * (instance.Sites.Length + instance.Competitors.Length);
        var mostCells = instance.Distances.Router is null ? Limits.MatrixCells : Limits.RoadCells;
        if (instance.Distances.Metric == Metric.Matrix && cells > mostCells)
        {
            throw new DataPlace("distance").Fault(
                null,
                Invariant($"a matrix of {cells:N0} cells is past the limit of {mostCells:N0}")
            );
        }
    }

    internal static void CheckCount(string list, int count, int least, int most, string hint = "")
    {
        if (count < least || count > most)
        {
            throw new DataPlace(list).Fault(
                null,
                count < least
                    ? "there must be at least one"
                    : Invariant($"{count:N0} is past the limit of {most:N0}{hint}")
            );
        }
    }

    private static void CheckReaction(Instance instance)
    {
        if (instance.Reaction is { } reaction)
        {
            var at = new DataPlace("reaction");
            at.Amount("stores", reaction.Stores);
            at.LevelNumber("level", reaction.Level, instance);
            at.Amount("attractiveness", reaction.Attractiveness);
        }
    }

    private static void CheckCustomer(DataPlace at, Customer customer, Instance instance)
    {
        at.PerLevel("demand", customer.Demand, instance);
        ChoiceValidator.Check(at, customer);
    }

    private static void CheckLevel(Instance instance, int index)
    {
        var level = instance.Levels[index];
        var at = new DataPlace("levels", index);
        at.Amount("fixedCost", level.FixedCost);
        at.Amount("attractivenessCost", level.AttractivenessCost);
        at.Amount("minAttractiveness", level.MinAttractiveness);
        at.Amount(
            "maxAttractiveness",
            double.IsPositiveInfinity(level.MaxAttractiveness) ? 0 : level.MaxAttractiveness
        );
        at.Amount("minOpen", level.MinOpen);
        at.Amount("maxOpen", level.MaxOpen ?? 0);
        at.Positive("appeal", level.Appeal);
        at.Amount("investment", level.Investment);
        at.Amount("attractivenessInvestment", level.AttractivenessInvestment);
        if (level.MaxAttractiveness < level.MinAttractiveness)
        {
            throw at.Fault(
                "maxAttractiveness",
                Invariant($"{level.MaxAttractiveness} is below the minimum, {level.MinAttractiveness}")
            );
        }

        if (level.MaxOpen < level.MinOpen)
        {
            throw at.Fault("maxOpen", $"{level.MaxOpen} is below the minimum, {level.MinOpen}");
        }

        if (index > 0)
        {
            at.NotFalling("minAttractiveness", instance.Levels[index - 1].MinAttractiveness, level.MinAttractiveness);

            // A level with no maximum may stand below one that has one: it is then held down only while both are in
            // use.
            at.NotFalling(
                "maxAttractiveness",
                instance
                    .Levels.Take(index)
                    .Max(below => double.IsFinite(below.MaxAttractiveness) ? below.MaxAttractiveness : 0),
                level.MaxAttractiveness
            );
        }
    }

    private static void CheckSite(DataPlace at, Site site, Instance instance)
    {
        if (site.FixedCost is { } fixedCosts)
        {
            at.PerLevel("fixedCost", fixedCosts, instance);
        }

        foreach (var level in site.Levels ?? [])
        {
            at.LevelNumber("levels", level, instance);
        }

        if (site.Open is { } open)
        {
            at.LevelNumber("open", open, instance);
            if (site.Levels?.Contains(open) == false)
            {
                throw at.Fault(
                    "open",
                    $"the site is open at level {open}, which its own list of levels does not allow"
                );
            }
        }

        if (site.AttractivenessCost is { } unitCosts)
        {
            at.PerLevel("attractivenessCost", unitCosts, instance);
        }

        if (site.Investment is { } investments)
        {
            at.PerLevel("investment", investments, instance);
        }

        at.Amount("attractiveness", site.Attractiveness ?? 0);
        at.Positive("appeal", site.Appeal);
    }

    private static void CheckEach<T>(
        string list,
        ImmutableArray<T> items,
        Func<T, (string Id, Point? Location)> place,
        Instance instance,
        Action<DataPlace, T> check
    )
    {
        CheckIds(list, items.Select(item => place(item).Id));
        for (var i = 0; i < items.Length; i++)
        {
            var (id, location) = place(items[i]);
            var at = new DataPlace(list, i, id);
            CheckLocation(at, location, instance.Distances);
            check(at, items[i]);
        }
    }

    private static void CheckLocation(DataPlace at, Point? location, Distances distances)
    {
        if (location is not var (x, y))
        {
            if (distances.Metric != Metric.Matrix)
            {
                throw at.Fault("x", "coordinates are missing; only a distance matrix makes them optional");
            }

            return;
        }

        at.Finite("x", x);
        at.Finite("y", y);
        if (distances.IsGeographic && Math.Abs(y) > 90)
        {
            var hint = Math.Abs(x) <= 90 && Math.Abs(y) <= 180 ? "; are longitude and latitude swapped?" : "";
            throw at.Fault("y", Invariant($"a latitude lies between -90 and 90, but this is {y}{hint}"));
        }

        if (distances.IsGeographic && Math.Abs(x) > 180)
        {
            throw at.Fault("x", Invariant($"a longitude lies between -180 and 180, but this is {x}"));
        }
    }

    private static void CheckMatrix(
        string group,
        ImmutableArray<ImmutableArray<double>> rows,
        int customers,
        int columns
    )
    {
        var list = $"distance.{group}";
        if (rows.Length != customers && !(columns == 0 && rows.IsEmpty))
        {
            throw new DataPlace(list).Fault(
                null,
                $"has {rows.Length} rows, but needs one for each of the {customers} customers"
            );
        }

        for (var j = 0; j < rows.Length; j++)
        {
            if (rows[j].Length != columns)
            {
                throw new DataPlace(list, j).Fault(
                    null,
                    $"has {rows[j].Length} distances, but there are {columns} {group}"
                );
            }

            for (var i = 0; i < columns; i++)
            {
                if (rows[j][i] is not ((>= 0 and <= Limits.Magnitude) or double.PositiveInfinity))
                {
                    new DataPlace($"{list}[{j}]", i).Amount(null, rows[j][i]);
                }
            }
        }
    }
}
