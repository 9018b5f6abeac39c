namespace Cohilp.Tests;

/// <summary>The rules of docs/model.md read as plainly as possible, sharing no code with the product.</summary>
internal static class PlainModel
{
    /// <summary>0 is closed.</summary>
    public static int[] Choices(Instance instance, Site site) =>
        site.Open is { } open
            ? (site.MayClose || instance.Sites.Any(other => other.Replaces == site.Id) ? [0, open] : [open])
            : [0, .. site.Levels ?? [.. Enumerable.Range(1, instance.Levels.Length)]];

    /// <summary>Also every other rule, at their least attractiveness.</summary>
    public static bool MeetsCounts(Instance instance, int[] levels)
    {
        bool Fits(Level level, int count) => count >= level.MinOpen && !(count > level.MaxOpen);
        var stores = levels
            .Index()
            .Where(site => site.Item > 0)
            .Select(site => new Store(
                site.Index,
                site.Item,
                instance.Sites[site.Index].Attractiveness ?? instance.Levels[site.Item - 1].MinAttractiveness
            ))
            .ToArray();
        return instance.Levels.Index().All(level => Fits(level.Item, levels.Count(open => open == level.Index + 1)))
            && !(stores.Count(store => instance.Sites[store.Site] is { Open: null, Replaces: null }) > instance.MaxNew)
            && !(Investment(instance, stores) > instance.Budget)
            && PlainRules.AreKept(instance, stores);
    }

    public static Plan ToPlan(Instance instance, int[] levels) =>
        new(
            instance
                .Sites.Zip(levels, (site, level) => new Facility(site.Id, level))
                .Where(facility => facility.Level > 0)
        );

    public static Store[] Stores(Instance instance, Evaluation plan) =>
        [
            .. plan.Facilities.Select(facility => new Store(
                IndexOf(instance, facility.Site),
                facility.Level,
                facility.Attractiveness
            )),
        ];

    public static double Profit(
        Instance instance,
        IEnumerable<Facility> facilities,
        IReadOnlyList<double?> attractiveness
    ) =>
        Profit(
            instance,
            [
                .. facilities.Select(facility => new Store(
                    IndexOf(instance, facility.Site),
                    facility.Level,
                    attractiveness[facility.Level - 1]!.Value
                )),
            ]
        );

    public static double Profit(Instance instance, Store[] stores) =>
        Revenues(instance, stores).Sum()
        - stores.Sum(store => Cost(instance, store))
        - PlainRules.Closed(instance, stores).Sum(site => site.ClosingCost);

    public static double Cost(Instance instance, Store store)
    {
        var site = instance.Sites[store.Site];
        var level = instance.Levels[store.Level - 1];
        return (site.FixedCost?[store.Level - 1] ?? level.FixedCost)
            + (site.AttractivenessCost?[store.Level - 1] ?? level.AttractivenessCost) * store.Size;
    }

    public static double Investment(Instance instance, Store[] stores) =>
        stores
            .Where(store => instance.Sites[store.Site].Open is null)
            .Sum(store =>
                (instance.Sites[store.Site].Investment?[store.Level - 1] ?? instance.Levels[store.Level - 1].Investment)
                + instance.Levels[store.Level - 1].AttractivenessInvestment * store.Size
            );

    /// <summary>By store.</summary>
    public static double[] Revenues(Instance instance, Store[] stores)
    {
        var revenues = new double[stores.Length];
        foreach (var (j, customer) in instance.Customers.Index())
        {
            for (var service = 1; service <= instance.Levels.Length; service++)
            {
                foreach (var (store, share) in Shares(instance, stores, j, service))
                {
                    revenues[store] += customer.Demand[service - 1] * share;
                }
            }
        }

        return revenues;
    }

    /// <summary>The optimum over every allowed plan, or null if there is none.</summary>
    public static double? BruteForce(Instance instance, Func<int[], bool>? keep = null) => Best(instance, keep)?.Profit;

    public static Optimum? Best(Instance instance, Func<int[], bool>? keep = null)
    {
        var evaluator = new Evaluator(instance);
        return Layouts(instance)
            .Where(levels => keep?.Invoke(levels) != false)
            .Select(levels => new Optimum(
                instance,
                levels,
                evaluator.BestProfit([.. levels.Select(level => level - 1)])
            ))
            .MaxBy(plan => plan.Profit);
    }

    public static IEnumerable<int[]> Layouts(Instance instance) =>
        instance
            .Sites.Aggregate(Enumerable.Repeat<int[]>([], 1), (plans, site) =>
                plans.SelectMany(plan => Choices(instance, site).Select(level => (int[])[.. plan, level]))
            )
            .Where(levels => MeetsCounts(instance, levels));

    private static int IndexOf(Instance instance, string id) =>
        instance.Sites.ToList().FindIndex(site => site.Id == id);

    private static IEnumerable<(int Store, double Share)> Shares(Instance instance, Store[] stores, int j, int service)
    {
        var own = instance.Customers[j];
        var choice = own.Choice;
        var decay = instance.Decay with { Exponent = own.DecayExponent ?? instance.Decay.Exponent };
        var together = choice.Together ?? instance.Choice.Together;
        var usualCount = together is null ? 1 : ChoiceRule.All;
        bool IsInReach(double distance) =>
            double.IsFinite(distance) && !(distance > (choice.MaxDistance ?? instance.Choice.MaxDistance));
        bool Offers(int level) => level == service || (level > service && instance.Hierarchy == Hierarchy.Inclusive);
        var ours = (
            from store in stores.Index()
            let site = instance.Sites[store.Item.Site]
            let distance = Distance(instance, j, site.Location, instance.Distances.ToSites, store.Item.Site)
            where Offers(store.Item.Level) && IsInReach(distance)
            orderby distance, store.Item.Level descending, store.Item.Site
            select new Seen(store.Index, site.Appeal, store.Item.Size, LogReach(decay, distance), (distance, 1))
        )
            .Take(choice.Ours ?? instance.Choice.StatedOurs ?? usualCount)
            .ToArray();
        var theirs = (
            from rival in instance.Competitors.Index()
            let distance = Distance(instance, j, rival.Item.Location, instance.Distances.ToCompetitors, rival.Index)
            where Offers(rival.Item.Level) && IsInReach(distance)
            orderby distance, rival.Item.Attractiveness descending
            select new Seen(
                rival.Index,
                rival.Item.Appeal,
                rival.Item.Attractiveness,
                LogReach(decay, distance),
                (distance, rival.Item.Id.StartsWith("reply ", StringComparison.Ordinal) ? 2 : 0)
            )
        )
            .Take(choice.Theirs ?? instance.Choice.StatedTheirs ?? usualCount)
            .ToArray();

        var weighed = ours.Concat(theirs).OrderBy(seen => seen.Order).Take(together ?? ChoiceRule.All).ToArray();
        ours = Array.FindAll(weighed, seen => seen.Order.Side == 1);
        theirs = Array.FindAll(weighed, seen => seen.Order.Side != 1);
        var outside = choice.Outside ?? instance.Choice.Outside;
        if (ours.Concat(theirs).Any(seen => double.IsInfinity(seen.LogReach)))
        {
            static Seen[] OnTheSpot(Seen[] all) =>
                [.. all.Where(seen => double.IsInfinity(seen.LogReach)).Select(seen => seen with { LogReach = 0 })];
            ours = OnTheSpot(ours);
            theirs = OnTheSpot(theirs);
            outside = 0;
        }

        // Pulls are kept as logarithms, which a steep decay cannot underflow.
        double LogPull(Seen seen) =>
            Math.Log(seen.Appeal * Math.Pow(seen.Size, instance.Choice.AttractivenessExponent)) + seen.LogReach;
        var ourPull = LogOfSum(ours.Select(LogPull));
        var others = LogOfSum(theirs.Select(LogPull).Append(Math.Log(outside)));
        var share = double.IsInfinity(others) ? 1 : 1 / (1 + Math.Exp(others - ourPull));
        double PartOf(Seen seen) => double.IsInfinity(ourPull) ? 1.0 / ours.Length : Math.Exp(LogPull(seen) - ourPull);
        var parts = ours.Sum(PartOf);
        return ours.Select(seen => (seen.Number, share * PartOf(seen) / parts));
    }

    private static double LogOfSum(IEnumerable<double> logs)
    {
        var largest = logs.Append(double.NegativeInfinity).Max();
        return double.IsInfinity(largest) ? largest : largest + Math.Log(logs.Sum(log => Math.Exp(log - largest)));
    }

    private static double LogReach(Decay decay, double distance) =>
        decay.Function == DecayFunction.Exponential ? -decay.Exponent * distance
        : distance + decay.Offset == 0 ? double.PositiveInfinity
        : -decay.Exponent * Math.Log(distance + decay.Offset);

    private static double Distance(
        Instance instance,
        int customer,
        Point? place,
        ImmutableArray<ImmutableArray<double>> matrix,
        int column
    )
    {
        var a = instance.Customers[customer].Location.GetValueOrDefault();
        var b = place.GetValueOrDefault();
        static double Haversine(double degrees) => Math.Pow(Math.Sin(degrees * Math.PI / 360), 2);
        return instance.Distances.Metric switch
        {
            Metric.Matrix => matrix[customer][column],
            Metric.Euclidean => Math.Sqrt((a.X - b.X) * (a.X - b.X) + (a.Y - b.Y) * (a.Y - b.Y)),
            _ => 2
                * 6371.0088
                * Math.Asin(
                    Math.Sqrt(
                        Haversine(a.Y - b.Y)
                            + Math.Cos(a.Y * Math.PI / 180) * Math.Cos(b.Y * Math.PI / 180) * Haversine(a.X - b.X)
                    )
                ),
        };
    }

    /// <summary>A site's index, a level from 1, and an attractiveness.</summary>
    public sealed record Store(int Site, int Level, double Size);

    /// <summary>The best plan that brute force has found, by each site's level.</summary>
    public sealed record Optimum(Instance Instance, int[] Levels, double Profit)
    {
        public Plan Plan => ToPlan(Instance, Levels);

        /// <summary>Its stores at their best sizes, where those have been kept.</summary>
        public Store[]? Stores { get; init; }
    }

    // At one distance the competitor's of today come first, then ours, and then the reply's.
    private sealed record Seen(
        int Number,
        double Appeal,
        double Size,
        double LogReach,
        (double Distance, int Side) Order
    );
}
