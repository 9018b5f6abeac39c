using Cohilp.Model.Constraints;
using Cohilp.Model.Geometry;
using Cohilp.Model.Problem;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// An instance as solvers see it: demands, and columns that pull on them. Each customer has one demand in each
/// <see cref="Segment"/>, and a <i>row</i> is one segment of a block of customers. A <i>column</i> is a site at a level, and a
/// site opens at most one. Levels and segments count from 0. It is safe to share between threads.
/// </summary>
public sealed class Market
{
    // The rules that change how customers choose, or which sizes are best, or that ask for each store's own revenue.
    private const ModelRules BeyondTheThesis =
        ModelRules.AnyChoice
        | ModelRules.Together
        | ModelRules.OwnDecay
        | ModelRules.Attributes
        | ModelRules.OwnAttractiveness
        | ModelRules.PerStoreSizing
        | ModelRules.Budget
        | ModelRules.MaxLoss
        | ModelRules.Reaction
        | ModelRules.Futures
        | ModelRules.Years;

    private readonly Segment[] _segments;
    private readonly int[][] _offeringLevels;
    private readonly int[] _offerMasks;

    private readonly Lazy<Pulls> _pulls;
    private readonly Lazy<ReplyGame> _game;
    private readonly Lazy<Market[]> _inEachFuture;
    private readonly int[] _opens;
    private bool? _isCentroid;
    private double[] _fixedCost;
    private double[] _unitCost;

    /// <param name="instance">The instance.</param>
    /// <param name="threads">The most that one pass over a large market may use; null for all cores.</param>
    /// <param name="rules">Null for the instance's own.</param>
    /// <param name="segments">Null for one for each service, future and period.</param>
    public Market(Instance instance, int? threads = null, PlanRules? rules = null, Segment[]? segments = null)
        : this(instance, threads ?? Environment.ProcessorCount, rules, segments ?? Segment.AllOf(instance), like: null)
    {
        TakesWorstFuture = instance is { Objective: PlanObjective.Worst, Futures.IsEmpty: false };
    }

    // It shares its customers' blocks and its distances with any market that it is like.
    private Market(Instance instance, int threads, PlanRules? rules, Segment[] segments, Market? like)
    {
        Threads = threads;
        Stated = instance;
        instance = instance.InBlueprints;
        Instance = instance;
        Levels = instance.Levels.Length;
        SiteCount = instance.Sites.Length;
        Columns = new ColumnNumbers(SiteCount, Levels);
        _segments = segments;
        Segments = _segments.Length;
        _offeringLevels = Array.ConvertAll(_segments, segment => segment.OfferingLevels(instance));
        _offerMasks = Array.ConvertAll(_offeringLevels, levels => levels.Sum(level => 1 << level));
        _opens = like?._opens ?? [.. instance.Sites.Select(site => site.Opens)];
        Blocks = like?.Blocks ?? new CustomerBlocks(instance);
        Rules = rules ?? RulesOf(instance, Threads);
        Closing = like?.Closing ?? new ClosingCosts(instance, Rules.Sites);
        (Sites, Competitors) = like is null ? PlacesOf.Locate(instance, Blocks) : (like.Sites, like.Competitors);
        Sales = GatherDemand();
        Demand = instance.Margin == 1 ? Sales : Array.ConvertAll(Sales, sales => sales * instance.Margin);
        TotalDemand = Enumerable
            .Range(0, Segments)
            .Sum(segment => Enumerable.Range(0, Blocks.Count).Sum(block => Vector512.Sum(Demand[Row(block, segment)])));
        (_fixedCost, _unitCost) = like is null ? StoreCosts.ByColumn(instance) : (like._fixedCost, like._unitCost);
        Sizes = new SizeRules(instance, _segments);
        IsNearest = (instance.Rules & BeyondTheThesis) == ModelRules.None;
        _pulls = new Lazy<Pulls>(() => instance.Reaction is null ? new Pulls(this) : Game.Unanswered.Pulls);
        _game = new Lazy<ReplyGame>(() => new ReplyGame(this));
        _inEachFuture = like?._inEachFuture ?? new Lazy<Market[]>(() => [.. instance.Futures.Select(Alone)]);
    }

    /// <summary>Its sites are <see cref="Blueprints"/>, so they may be more than those of <see cref="Stated"/>.</summary>
    public Instance Instance { get; }

    /// <summary>The instance that it was given.</summary>
    public Instance Stated { get; }

    internal int Threads { get; }

    public int Levels { get; }

    /// <summary>How many demands each customer has.</summary>
    public int Segments { get; }

    public int SiteCount { get; }

    public int CustomerCount => Instance.Customers.Length;

    public int CompetitorCount => Instance.Competitors.Length;

    /// <summary>Whether some customer weighs the nearest few stores of both chains together.</summary>
    public bool IsJoint => Instance.Rules.HasFlag(ModelRules.Together);

    /// <summary>Whether customers weigh no store beyond some distance.</summary>
    public bool LimitsDistance => Instance.Rules.HasFlag(ModelRules.MaxDistance);

    public ColumnNumbers Columns { get; }

    public CustomerBlocks Blocks { get; }

    public PlanRules Rules { get; }

    public Places Sites { get; }

    public Places Competitors { get; }

    /// <summary>By row, what we would keep of its demand. It is zero in padding lanes.</summary>
    public Lanes[] Demand { get; }

    /// <summary>By row, its demand before the margin, for reports.</summary>
    public Lanes[] Sales { get; }

    public Appeals SiteAppeals => field ??= Appeals.OfSites(this);

    public Appeals CompetitorAppeals => field ??= Appeals.OfCompetitors(this);

    public double TotalDemand { get; }

    /// <summary>What our stores are up against.</summary>
    public Pulls Pulls => _pulls.Value;

    /// <summary>Whether the competitor replies to a plan.</summary>
    public bool HasReply => Instance.Reaction is not null;

    /// <summary>Whether the competitor replies, there is one level, and each customer gives all to the nearest store of either chain.</summary>
    public bool IsCentroid =>
        _isCentroid ??=
            HasReply
            && Levels == 1
            && Instance.Customers.All(customer =>
                Instance.TogetherOf(customer) == 1 && Instance.OutsideOf(customer) == 0
            );

    /// <summary>Only where the competitor replies. Everything else here is before its reply.</summary>
    public ReplyGame Game => _game.Value;

    /// <summary>
    /// Whether customers choose, and stores are sized, as in the thesis. That case has quicker code of its own.
    /// </summary>
    public bool IsNearest { get; }

    /// <summary>
    /// Whether a plan earns only its profit in the worst future. The demands are then a mixture of the futures, in which no plan earns
    /// less, so every bound holds as it stands.
    /// </summary>
    public bool TakesWorstFuture { get; private init; }

    /// <summary>By future, the market if that one is certain.</summary>
    public Market[] InEachFuture => _inEachFuture.Value;

    public SizeRules Sizes { get; }

    public BudgetLimit Budget => Rules.Budget;

    public ClosingCosts Closing { get; }

    /// <summary>All of an instance's constraints, with those that depend on how its customers choose, and any that are added.</summary>
    internal static PlanRules RulesOf(Instance instance, int? threads = null, params PlanConstraint[] added)
    {
        instance = instance.InBlueprints;
        if (instance.MaxLoss is not { } maxLoss)
        {
            return new PlanRules(instance, _ => added);
        }

        var unruled = new Instance(instance.Parts.WithoutConstraints() with { Reaction = null, IsDerived = true });
        return new PlanRules(instance, _ => [new LossLimit(new Market(unruled, threads), maxLoss), .. added]);
    }

    /// <summary>The market of a changed instance, with the same segments.</summary>
    /// <param name="parts">The changed instance.</param>
    /// <param name="threads">The most that one pass may use.</param>
    /// <param name="rules">Null for the changed instance's own.</param>
    internal Market With(InstanceParts parts, int threads, PlanRules? rules) =>
        new(new Instance(parts), threads, rules, _segments);

    /// <summary>The same market with its demands in another mixture of the futures.</summary>
    /// <param name="weights">By future. None is negative, and one is positive.</param>
    public Market Mixing(double[] weights) =>
        new(Stated, Threads, Rules, Segment.AllOf(Instance, weights), like: this)
        {
            TakesWorstFuture = TakesWorstFuture,
        };

    /// <summary>The market if a future of this name is certain. Without a name it is this one.</summary>
    internal Market InFuture(string? name) =>
        name is not null ? InEachFuture[Instance.Futures.Select(future => future.Name).ToList().IndexOf(name)] : this;

    /// <summary>The same market in one year alone, with that year's own demand in place of present values.</summary>
    internal Market InYear(int year)
    {
        var discount = Instance.Horizon?.Discount(year) ?? 1;
        var segments = _segments
            .Where(segment => segment.Period.Has(year))
            .Select(segment => segment with { Weight = segment.Weight / discount, Period = new Period(year, year) });
        return new Market(Stated, Threads, Rules, [.. segments], like: this);
    }

    /// <summary>What a future counts for in the demands.</summary>
    public double WeightOf(Future future) => Array.Find(_segments, segment => segment.Future == future)?.Weight ?? 0;

    /// <summary>This market at other costs by column, with all else shared. Its instance keeps the old costs.</summary>
    public Market WithCosts(double[] fixedCost, double[] unitCost)
    {
        var copy = (Market)MemberwiseClone();
        copy._fixedCost = fixedCost;
        copy._unitCost = unitCost;
        return copy;
    }

    /// <summary>Whether every plan's profit is a whole number, as in covering, so that a bound may be rounded down.</summary>
    public bool HasWholeProfits()
    {
        // Sums of whole numbers are exact far beyond this.
        const double Largest = 1e9;
        var isUncontested = Instance.Competitors.IsEmpty && !HasReply;
        bool GivesAllOrNothing(Customer customer) =>
            Instance.OutsideOf(customer) == 0 && (isUncontested || Instance.TogetherOf(customer) == 1);

        double[] PartsOfCost(Column column) =>
            UnitCost(column.Site, column.Level) is > 0 and var unit
                ? [FixedCost(column.Site, column.Level), unit, Sizes.Least(column.Site, column.Level)]
                : [FixedCost(column.Site, column.Level)];

        var amounts = Demand
            .SelectMany(row => Enumerable.Range(0, Simd.Width).Select(lane => row[lane]))
            .Concat(Rules.Sites.AllowedColumns.SelectMany(PartsOfCost))
            .Concat(Instance.Sites.Select(site => site.ClosingCost));
        return Sizes.AllAreFixed
            && !Instance.HasOutlook
            && Instance.Customers.All(GivesAllOrNothing)
            && amounts.All(amount => double.IsInteger(amount) && amount < Largest);
    }

    /// <summary>By place, one of its blueprints. A competitor who replies chooses among these.</summary>
    public int[] ReplySites => field ??= Array.ConvertAll(Rules.Sites.Places, blueprints => blueprints[0]);

    /// <summary>The number that a site has in the user's own list.</summary>
    public int PlaceOf(int site) => Rules.Sites.PlaceOf[site];

    public int Row(int block, int segment) => block * Segments + segment;

    public int BlockOf(int row) => row / Segments;

    public int SegmentOf(int row) => row % Segments;

    /// <summary>The service that a row demands, for reports. No solver needs it.</summary>
    public int ServiceOf(int row) => _segments[SegmentOf(row)].Service;

    public bool Offers(int level, int segment) => (_offerMasks[segment] >> level & 1) != 0;

    /// <summary>Whether a column's store offers a segment's service, and stands in its years.</summary>
    public bool Offers(Column column, int segment) => Offers(column.Level, segment) && Stands(column.Site, segment);

    /// <summary>By service, a customer's demand in all segments, before the margin.</summary>
    internal ImmutableArray<double> SalesOf(Customer customer) =>
        Instance.HasOutlook
            ?
            [
                .. customer.Demand.Select(
                    (_, service) =>
                        _segments
                            .Where(segment => segment.Service == service)
                            .Sum(segment => segment.DemandOf(customer, Instance.Horizon))
                ),
            ]
            : customer.Demand;

    /// <summary>The year that a result gives a site's store. It is null for one of today's, and without a horizon.</summary>
    internal int? OpeningYear(int site) => Instance.Horizon is not null && Rules.IsNew(site) ? _opens[site] : null;

    internal bool Stands(int site, int segment) => _opens[site] <= _segments[segment].Period.FirstYear;

    internal Segment SegmentAt(int segment) => _segments[segment];

    /// <summary>Makes something for each segment, but only once for those that have the same key.</summary>
    /// <param name="keyOf">Gives the key.</param>
    /// <param name="make">Takes the first segment that has a key, and its number.</param>
    internal T[] Shared<TKey, T>(Func<Segment, TKey> keyOf, Func<Segment, int, T> make)
        where TKey : notnull
    {
        var firstWith = new Dictionary<TKey, int>();
        var made = new T[_segments.Length];
        for (var segment = 0; segment < made.Length; segment++)
        {
            var key = keyOf(_segments[segment]);
            made[segment] = firstWith.TryAdd(key, segment) ? make(_segments[segment], segment) : made[firstWith[key]];
        }

        return made;
    }

    /// <summary>The levels whose stores can serve a segment, lowest first.</summary>
    internal int[] LevelsOffering(int segment) => _offeringLevels[segment];

    /// <summary>What a store of a level costs at a site that states no costs of its own.</summary>
    public (double Fixed, double Unit) UsualCosts(int level) => StoreCosts.Of(Instance, new Site("", null), level);

    /// <summary>The first so many customers in the order of their blocks, and then the sites; null under a matrix of distances.</summary>
    public PointCloud? PointsInSpace(int customers)
    {
        var homes = Enumerable
            .Range(0, customers)
            .Select(slot => Instance.Customers[Blocks.Customer(slot / Simd.Width, slot % Simd.Width)].Location);
        Point[] places =
        [
            .. homes.Concat(Instance.Sites.Select(site => site.Location)).Select(place => place.GetValueOrDefault()),
        ];
        return Instance.Distances.Metric == Metric.Matrix
            ? null
            : PointCloud.Of(places, Instance.Distances.Metric == Metric.GreatCircle);
    }

    public double FixedCost(int site, int level) => _fixedCost[Columns.Of(site, level)];

    public double UnitCost(int site, int level) => _unitCost[Columns.Of(site, level)];

    public double Cost(int site, int level, double attractiveness) =>
        FixedCost(site, level) + UnitCost(site, level) * attractiveness;

    private Market Alone(Future future) =>
        new(
            Stated,
            Threads,
            Rules,
            Segment.AllOf(Instance, [.. Instance.Futures.Select(other => other == future ? 1.0 : 0)]),
            like: this
        );

    private Lanes[] GatherDemand()
    {
        var rows = new Lanes[Blocks.Count * Segments];
        var demand = rows.AsDoubles();
        for (var slot = 0; slot < Instance.Customers.Length; slot++)
        {
            var (block, lane) = Math.DivRem(slot, Simd.Width);
            var customer = Instance.Customers[Blocks.Customer(block, lane)];
            for (var segment = 0; segment < Segments; segment++)
            {
                demand[Row(block, segment) * Simd.Width + lane] = _segments[segment]
                    .DemandOf(customer, Instance.Horizon);
            }
        }

        return rows;
    }
}
