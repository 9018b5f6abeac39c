using Cohilp.Model.Constraints;
using Cohilp.Model.Geometry;
using Cohilp.Model.Support;

namespace Cohilp.Model.Markets;

/// <summary>
/// An instance as solvers see it: who offers what, at what cost, and how far away. Levels and services count from 0
/// here. A <i>row</i> is one service of one
/// customer block. Safe to share between threads.
/// </summary>
internal sealed class Market
{
    // The rules that change how customers choose, or which sizes are best, or that ask for each store's own revenue.
    private const ModelRules BeyondTheThesis =
        ModelRules.AnyChoice
        | ModelRules.Together
        | ModelRules.OwnDecay
        | ModelRules.OwnAttractiveness
        | ModelRules.PerStoreSizing
        | ModelRules.Budget
        | ModelRules.MaxLoss
        | ModelRules.Reaction;

    private readonly double[] _fixedCost;
    private readonly double[] _unitCost;
    private readonly bool _isInclusive;

    private readonly Lazy<Pulls> _pulls;
    private readonly Lazy<ReplyGame> _game;

    /// <param name="instance">The instance.</param>
    /// <param name="threads">The most that one pass over a large market may use; null for all cores.</param>
    /// <param name="rules">Null for the instance's own.</param>
    public Market(Instance instance, int? threads = null, PlanRules? rules = null)
    {
        Threads = threads ?? Environment.ProcessorCount;
        Instance = instance;
        Levels = instance.Levels.Length;
        SiteCount = instance.Sites.Length;
        Columns = new ColumnNumbers(SiteCount, Levels);
        _isInclusive = instance.Hierarchy == Hierarchy.Inclusive;
        Blocks = new CustomerBlocks(instance);
        Rules = rules ?? RulesOf(instance, Threads);
        Closing = new ClosingCosts(instance, Rules.Sites);
        (Sites, Competitors) = Locate(instance, Blocks);
        if (instance.Rules.HasFlag(ModelRules.MaxDistance))
        {
            var limits = Blocks.Gather(customer => instance.MaxDistanceOf(instance.Customers[customer]));
            Sites = new PlacesInReach(Sites, limits);
            Competitors = new PlacesInReach(Competitors, limits);
        }

        Demand = GatherDemand();
        TotalDemand = SumDemand();
        _fixedCost = ByColumn(site => site.FixedCost, level => level.FixedCost);
        _unitCost = ByColumn(site => site.AttractivenessCost, level => level.AttractivenessCost);
        Sizes = new SizeRules(instance);
        IsNearest = (instance.Rules & BeyondTheThesis) == ModelRules.None;

        _pulls = new Lazy<Pulls>(() => instance.Reaction is null ? new Pulls(this) : Game.Unanswered.Pulls);
        _game = new Lazy<ReplyGame>(() => new ReplyGame(this));
    }

    public Instance Instance { get; }

    public int Threads { get; }

    public int Levels { get; }

    public int SiteCount { get; }

    public ColumnNumbers Columns { get; }

    public CustomerBlocks Blocks { get; }

    public PlanRules Rules { get; }

    public Places Sites { get; }

    public Places Competitors { get; }

    /// <summary>By row; zero in padding lanes.</summary>
    public Lanes[] Demand { get; }

    public double TotalDemand { get; }

    /// <summary>What our stores are up against.</summary>
    public Pulls Pulls => _pulls.Value;

    /// <summary>Only where the competitor replies. Everything else here is before its reply.</summary>
    public ReplyGame Game => _game.Value;

    /// <summary>
    /// Whether customers choose, and stores are sized, as in the thesis. That case has quicker code of its own.
    /// </summary>
    public bool IsNearest { get; }

    public SizeRules Sizes { get; }

    public BudgetLimit Budget => Rules.Budget;

    public ClosingCosts Closing { get; }

    /// <summary>All of an instance's constraints, with those that depend on how its customers choose.</summary>
    public static PlanRules RulesOf(Instance instance, int? threads = null)
    {
        if (instance.MaxLoss is not { } maxLoss)
        {
            return new PlanRules(instance);
        }

        var unruled = new Instance(instance.Parts.WithoutConstraints() with { Reaction = null, IsDerived = true });
        return new PlanRules(instance, _ => [new LossLimit(new Market(unruled, threads), maxLoss)]);
    }

    public int Row(int block, int service) => block * Levels + service;

    public int BlockOf(int row) => row / Levels;

    public int ServiceOf(int row) => row % Levels;

    public bool Offers(int level, int service) => _isInclusive ? level >= service : level == service;

    public double FixedCost(int site, int level) => _fixedCost[Columns.Of(site, level)];

    public double UnitCost(int site, int level) => _unitCost[Columns.Of(site, level)];

    public double Cost(int site, int level, double attractiveness) =>
        FixedCost(site, level) + UnitCost(site, level) * attractiveness;

    private static (Places Sites, Places Competitors) Locate(Instance instance, CustomerBlocks blocks)
    {
        if (instance.Distances.Metric == Metric.Matrix)
        {
            return (
                new MatrixPlaces(blocks, instance.Distances.ToSites, instance.Sites.Length),
                new MatrixPlaces(blocks, instance.Distances.ToCompetitors, instance.Competitors.Length)
            );
        }

        var balls = new BlockBalls(instance, blocks);
        return (
            new CoordinatePlaces(balls, [.. instance.Sites.Select(site => site.Location.GetValueOrDefault())]),
            new CoordinatePlaces(balls, [.. instance.Competitors.Select(rival => rival.Location.GetValueOrDefault())])
        );
    }

    private double[] ByColumn(Func<Site, ImmutableArray<double>?> own, Func<Level, double> usual)
    {
        var values = new double[Columns.Count];
        for (var number = 0; number < values.Length; number++)
        {
            var (site, level) = Columns[number];
            values[number] = own(Instance.Sites[site])?[level] ?? usual(Instance.Levels[level]);
        }

        return values;
    }

    private Lanes[] GatherDemand()
    {
        var rows = new Lanes[Blocks.Count * Levels];
        var demand = rows.AsDoubles();
        for (var slot = 0; slot < Instance.Customers.Length; slot++)
        {
            var (block, lane) = Math.DivRem(slot, Simd.Width);
            var customer = Instance.Customers[Blocks.Customer(block, lane)];
            for (var service = 0; service < Levels; service++)
            {
                demand[Row(block, service) * Simd.Width + lane] = customer.Demand[service];
            }
        }

        return rows;
    }

    private double SumDemand()
    {
        var total = 0.0;
        for (var service = 0; service < Levels; service++)
        {
            for (var block = 0; block < Blocks.Count; block++)
            {
                total += Vector512.Sum(Demand[Row(block, service)]);
            }
        }

        return total;
    }
}
