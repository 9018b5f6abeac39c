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
    public static bool MeetsCounts(Instance instance, int[] levels, Way[]? ways = null)
    {
        bool Fits(Level level, int count) => count >= level.MinOpen && !(count > level.MaxOpen);
        var stores = LeastStores(instance, levels, ways);
        return instance.Levels.Index().All(level => Fits(level.Item, levels.Count(open => open == level.Index + 1)))
            && !(stores.Count(store => instance.Sites[store.Site] is { Open: null, Replaces: null }) > instance.MaxNew)
            && !(Investment(instance, stores) > instance.Budget)
            && PlainRules.AreKept(instance, stores)
            && PlainOutlook.KeepsPhases(instance, stores);
    }

    public static Store[] LeastStores(Instance instance, int[] levels, Way[]? ways = null) =>
        [
            .. from site in levels.Index()
            where site.Item > 0
            let way = ways?[site.Index] ?? default
            let size = instance.Sites[site.Index].Attractiveness
                ?? way.Design?.Attractiveness
                ?? instance.Levels[site.Item - 1].MinAttractiveness
            select new Store(site.Index, site.Item, size) { Way = way },
        ];

    public static Plan ToPlan(Instance instance, int[] levels, Way[]? ways = null) =>
        new(
            LeastStores(instance, levels, ways)
                .Select(store => store.Way.Facility(instance.Sites[store.Site].Id, store.Level))
        );

    public static Store[] Stores(Instance instance, Evaluation plan) =>
        [
            .. plan.Facilities.Select(facility => new Store(
                IndexOf(instance, facility.Site),
                facility.Level,
                facility.Attractiveness
            )
            {
                Way = Way.Of(instance, facility.ToFacility()),
            }),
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
        instance.HasOutlook
            ? PlainOutlook.Profit(instance, stores)
            : instance.Margin * Revenues(instance, stores).Sum()
                - stores.Sum(store => Cost(instance, store))
                - PlainRules.Closed(instance, stores).Sum(site => site.ClosingCost);

    public static double Cost(Instance instance, Store store)
    {
        var site = instance.Sites[store.Site];
        var level = instance.Levels[store.Level - 1];
        return (site.FixedCost?[store.Level - 1] ?? level.FixedCost)
            + (store.Way.Design?.FixedCost ?? 0)
            + (site.AttractivenessCost?[store.Level - 1] ?? level.AttractivenessCost) * store.Size;
    }

    public static double Investment(Instance instance, Store[] stores) =>
        stores
            .Where(store => instance.Sites[store.Site].Open is null)
            .Sum(store =>
                (instance.Sites[store.Site].Investment?[store.Level - 1] ?? instance.Levels[store.Level - 1].Investment)
                + (store.Way.Design?.Investment ?? 0)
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
        return Plans(instance)
            .Where(plan => keep?.Invoke(plan.Levels) != false)
            .Select(plan => plan with { Profit = evaluator.BestProfit(evaluator.Plans.Layout(plan.Plan)) })
            .MaxBy(plan => plan.Profit);
    }

    /// <summary>Every allowed plan, not yet scored.</summary>
    public static IEnumerable<Optimum> Plans(Instance instance) =>
        from levels in Product(instance.Sites.Select(site => Choices(instance, site)))
        from ways in Product(instance.Sites.Zip(levels, (site, level) => Way.All(instance, site, level)))
        where MeetsCounts(instance, levels, ways)
        select new Optimum(instance, levels, double.NaN) { Ways = ways };

    public static IEnumerable<int[]> Layouts(Instance instance) => Plans(instance).Select(plan => plan.Levels);

    private static IEnumerable<T[]> Product<T>(IEnumerable<T[]> choices) =>
        choices.Aggregate(Enumerable.Repeat<T[]>([], 1), (picks, choice) =>
            picks.SelectMany(pick => choice.Select(one => (T[])[.. pick, one]))
        );

    private static double AppealOf(Instance instance, Customer customer, Store store)
    {
        var site = instance.Sites[store.Site];
        var level = instance.Levels[store.Level - 1];
        var replaced = instance.Sites.FirstOrDefault(other => other.Id == site.Replaces);
        var appeal = site.StatedAppeal ?? replaced?.StatedAppeal ?? level.Appeal;
        return appeal
            * Effect(
                instance,
                customer,
                site.Attributes,
                store.Way.Design?.Attributes ?? [],
                replaced?.Attributes ?? [],
                level.Attributes
            );
    }

    // Each attribute has the first value that is stated.
    private static double Effect(
        Instance instance,
        Customer customer,
        params ImmutableDictionary<string, double>[] stated
    )
    {
        double WeightOf(string name) =>
            customer.AttributeWeights.GetValueOrDefault(name, instance.AttributeWeights.GetValueOrDefault(name));
        return Math.Exp(
            stated
                .SelectMany(values => values)
                .DistinctBy(value => value.Key)
                .Sum(value => WeightOf(value.Key) * value.Value)
        );
    }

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
            select new Seen(
                store.Index,
                AppealOf(instance, own, store.Item),
                store.Item.Size,
                LogReach(decay, distance),
                (distance, 1)
            )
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
                rival.Item.Appeal * Effect(instance, own, rival.Item.Attributes),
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
    public sealed record Store(int Site, int Level, double Size)
    {
        public Way Way { get; init; }
    }

    /// <summary>The best plan that brute force has found, by each site's level.</summary>
    public sealed record Optimum(Instance Instance, int[] Levels, double Profit)
    {
        /// <summary>By site; null where no store has a choice.</summary>
        public Way[]? Ways { get; init; }

        public Plan Plan => ToPlan(Instance, Levels, Ways);

        public bool Is(Evaluation other) =>
            Plan.Facilities.SequenceEqual(other.Facilities.Select(store => store.ToFacility()));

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
